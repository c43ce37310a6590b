import { expect } from "vitest";
import { launchShell } from "../../src/index.js";
import { runTape } from "../runner/running.js";
import { LINUX, testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

testNeeding("fish")("a hidden command that the shell suggests is warned of, once", async () => {
  const start = 'Set Shell fish\nHide Type "export K=secret" Enter Type "clear" Enter Show\n';
  const { stopmoOrThrow } = scratchFolder({
    "shown.tape": `${start}Type "echo hi" Enter Type "echo ho" Enter`,
    "unseen.tape": `${start}Type "cd ." Enter`,
  });
  const { stderr } = await stopmoOrThrow("shown.tape -o out.cast");
  expect(stderr.match(/.*suggests a hidden command/g)).toEqual([expect.stringMatching(/^shown.tape:3:1: /)]);
  expect((await stopmoOrThrow("unseen.tape -o out.cast")).stderr).not.toContain("suggests");
});

async function warningsOf(play, options = {}) {
  const warnings = [];
  await using shell = await launchShell({ ...options, onWarning: (text) => warnings.push(text) });
  await play(shell);
  return warnings;
}

for (const [keys, count] of [
  ["<up>", 1],
  ["C-r K=", 1],
  ["history RET", 1],
  ["echo SPC M-. M-.", 1],
  ["echo SPC M-.", 0],
  ["export SPC K=secret; SPC clear <left> <left> RET", 0],
]) {
  testNeeding("bash")(
    `${keys} ${count ? "brings back a hidden command, with a warning" : "recalls nothing"}`,
    async () => {
      const warnings = await warningsOf(async (shell) => {
        await shell.hide();
        await shell.type(keys.includes("M-.") ? "export K=secret\nclear\n" : "export K=secret; clear\n");
        await shell.show();
        await shell.keys(keys);
      });
      expect(warnings).toEqual(Array(count).fill(expect.stringContaining("a hidden command")));
    },
  );
}

for (const [name, move] of [
  ["scrolling", (shell) => shell.scroll("up", 20)],
  ["a resize", (shell) => shell.resize(50, 30)],
]) {
  testNeeding("bash")(`${name} that uncovers a hidden command is warned of`, async () => {
    const after = (clear) =>
      warningsOf(
        async (shell) => {
          await shell.hide();
          await shell.type("export K=secret; seq 8\n");
          await shell.keys(clear);
          await shell.show();
          await shell.type("seq 10\n");
          await move(shell);
        },
        { rows: 8 },
      );
    expect(await after("C-l")).toEqual([expect.stringContaining("back from the scrollback")]);
    expect(await after("clear RET")).toEqual([]);
  });
}

const NOT_CLEARED = "the hidden clear has not run";
for (const [typed, expected] of [
  ["export K=secret && cd nowhere && clear\n", ["a hidden command failed", NOT_CLEARED]],
  ["K=secret; sleep 2; clear; cd .\n", [NOT_CLEARED]],
  ["K=secret; clear; sleep 2\n", []],
  ["echo one two\nclear\necho one two three\n", []],
  ["echo nothing to clear\n", []],
  ["read a\nclear\n", ["the command before may have read it"]],
  ["read a\nyes\nclear\n", []],
  ["read a\nclear\ntrue\n", ["the command before may have read it"]],
  ["b() { echo add, clear; }\nclear\nb\n", []],
  ["clear\necho all clear\n", []],
]) {
  testNeeding("bash", LINUX)(
    `${JSON.stringify(typed)} before Show gets ${expected.length} warnings`,
    async () => {
      const warnings = await warningsOf(async (shell) => {
        await shell.hide();
        await shell.type(typed);
        await shell.show();
      });
      expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
    },
  );
}

testNeeding("bash")(
  "a hidden variable that is left on the screen is warned of, unless it is masked",
  async () => {
    const play = async (shell) => {
      await shell.hide();
      await shell.type("export K=secret\n");
      await shell.show();
    };
    expect(await warningsOf(play)).toEqual([expect.stringContaining("enter clear before Show")]);
    expect(await warningsOf(play, { masks: [{ pattern: "secret", replacement: "*" }] })).toEqual([]);
  },
);

testNeeding("fish", "less")("a hidden variable in a title that is followed is warned of", async () => {
  const after = (command, followTitle) =>
    warningsOf(
      async (shell) => {
        await shell.hide();
        await shell.type(`${command}\n`);
        await shell.show();
      },
      { shell: "fish", followTitle },
    );
  expect(await after("K=secret less -f /dev/null", true)).toEqual([
    expect.stringContaining("the window's title"),
  ]);
  expect([await after("K=secret less -f /dev/null", false), await after("less -f /dev/null", true)]).toEqual([
    [],
    [],
  ]);
});

for (const [name, seconds, masks, count] of [
  ["a password that is begun before its question is warned of", 0.2, [], 1],
  ["a password that is entered before its question is warned of", 2, [], 1],
  ["an early password that is masked is not", 2, [{ pattern: "swordfish", replacement: "*" }], 0],
  ["nor is one that comes after its question", 0, [], 0],
]) {
  testNeeding("bash", LINUX)(name, async () => {
    const warnings = await warningsOf(
      async (shell) => {
        await shell.type(`sleep ${seconds}; read -sp 'Password: '; echo\nswordfish\n`);
        await shell.waitForPrompt();
      },
      { masks },
    );
    expect(warnings).toEqual(Array(count).fill(expect.stringContaining("before the program asks")));
  });
}

testNeeding("bash", LINUX)(
  "a password typed ahead of a prompt that takes it at once is warned of",
  async () => {
    const warnings = await warningsOf(async (shell) => {
      await shell.type("sleep 1; read -sp 'Password: '\nswordfish\n");
      await shell.waitForPrompt();
    });
    expect(warnings).toEqual([expect.stringContaining("before the program asks")]);
  },
);

testNeeding("bash")(
  "a hidden command with a secret's flag that is left on the screen is warned of",
  async () => {
    const after = async (line) => (await runTape(`Hide Type@0 "${line}" Enter Show Sleep 1s`)).warnings;
    for (const line of [
      "true login --token abc123",
      "true --password '!Tr0ub4dor'",
      "true login ghp_A1b2C3d4E5f6G7h8I9j0KlMn",
    ])
      expect(await after(line)).toEqual([expect.stringContaining("is given a secret")]);
    for (const line of [
      "true login --token abc123; clear",
      "true login --token $T",
      "true login --tokens 3",
      "true --with-token < /dev/null",
      "true --no-password db",
    ])
      expect(await after(line)).toEqual([]);
  },
);

testNeeding("bash")("a token that a hidden command prints is warned of, unless it is masked", async () => {
  const tape = 'Env T "ghp_A1b2C3d4E5f6G7h8" Hide Type@0 "printenv T" Enter Show Sleep 1s';
  expect((await runTape(tape)).warnings).toEqual([expect.stringContaining("looks like a token")]);
  expect((await runTape(`Mask /ghp_\\w+/ "*" ${tape}`)).warnings).toEqual([]);
});

testNeeding("bash")("a hidden command's token is warned of below one that was filmed", async () => {
  const { warnings } = await runTape(`Env T "ghp_A1b2C3d4E5f6G7h8"
Type@0 "echo id_Z9y8X7w6V5u4T3s2" Enter Sleep 1s
Hide Type@0 "printenv T" Enter Show Sleep 1s`);
  expect(warnings).toEqual([expect.stringContaining("looks like a token")]);
});

testNeeding("bash")("a mask's replacement is not taken for a hidden command's token", async () => {
  const { warnings } = await runTape(`Env T "ghp_A1b2C3d4E5f6G7h8" Mask /ghp_\\w+/ "ghp_EXAMPLE0a1b2c3d4e5f6"
Hide Type@0 "printenv T" Enter Show Sleep 1s`);
  expect(warnings).toEqual([]);
});

testNeeding("bash")("a hidden command's token gets its warning though a mask changes a part", async () => {
  const { warnings } = await runTape(`Env T "aB3xK9mQ2024pL7vN4wR8tY1" Mask "2024" "2025"
Hide Type@0 "printenv T" Enter Show Sleep 1s`);
  expect(warnings).toEqual([expect.stringContaining("looks like a token")]);
});

testNeeding("cat")("a token that a launched program was given while hidden is warned of", async () => {
  const warningsOf = async (line) =>
    (await runTape(`Launch "cat" Hide Type "${line}" Enter Show Type "next" Enter Sleep 1s`)).warnings;
  expect(await warningsOf("login ghp_A1b2C3d4E5f6G7h8")).toEqual([
    expect.stringContaining("is given a secret is still on the screen"),
  ]);
  for (const line of ["import something", "print(1, sep=2)", 'Buy some milk" Enter Type "reset'])
    expect(await warningsOf(line)).toEqual([]);
});

testNeeding("bash")("a secret that is typed while hidden and entered after Show is warned of", async () => {
  const token = "ghp_A1b2C3d4E5f6G7h8";
  for (const [tape, expected] of [
    ['Type "true --token " Hide Type "hunter22"', ["is given a secret"]],
    ['Hide Type "MAX_TOKENS=100 echo key=value"', []],
    ['Hide Type "SECRET_KEY_BASE=hunter22 true"', ["sets a variable"]],
    ['Hide Type "TOKEN_FILE=a.txt true sort_key=name bypass=1"', []],
    ['Hide Type "true aws_secret_access_key=hunter22"', ["sets a variable"]],
    ['Hide Type "Password=hunter22 true"', ["sets a variable"]],
    ['Type "true --token YOUR_TOKEN" Hide Ctrl+C', []],
    ['Hide Type "KEY=hunter22 true"', ["sets a variable"]],
    ['Hide Type "token=hunter22 true"', ["sets a variable"]],
    ['Type "true; " Hide Type "DB_PASSWORD=hunter22 true"', ["sets a variable"]],
    [`Type "read -p Token: t" Enter Hide Type "${token}"`, ["looks like a token"]],
    [`Type "read -p Token: t" Enter Copy "${token}" Hide Paste`, ["looks like a token"]],
    [`Type "read -sp Token: t" Enter Hide Type "${token}"`, []],
    [`Mask "${token}" "X" Type "true --token " Hide Type "${token}"`, []],
    [`Type "true --token ${token}" Hide Sleep 1s`, []],
  ]) {
    const { warnings } = await runTape(`${tape} Show Enter Sleep 1s`);
    expect(warnings, tape).toEqual(expected.map((text) => expect.stringContaining(text)));
  }
});

testNeeding("bash")(
  "a hidden secret that another key than Enter follows is warned of while it stands",
  async () => {
    for (const [steps, expected] of [
      ['Type "export K=hunter22" Ctrl+L', ["sets a variable"]],
      ['Type "export K=hunter22" Ctrl+C', ["sets a variable"]],
      ['Type "export K=hunter22" Backspace Type "3" Enter', ["sets a variable"]],
      ['Type "true ghp_A1b2C3d4E5f6G7h8" Left', ["looks like a token"]],
      ['Type "export K=hunter22" Ctrl+U', []],
      ['Type "export K=hunter22" Left Enter Type "clear" Enter', []],
    ]) {
      const { warnings } = await runTape(`Hide ${steps} Show Sleep 1s`);
      expect(warnings, steps).toEqual(expected.map((text) => expect.stringContaining(text)));
    }
  },
);

testNeeding("bash")("a hidden clear that a filmed question has read is warned of", async () => {
  const { warnings } = await runTape(
    'Type "read a" Enter Hide Type "clear" Enter Type "cd ." Enter Show Sleep 1s',
  );
  expect(warnings).toEqual([expect.stringContaining(NOT_CLEARED)]);
});

const HEX = "3f9a1c7e5b2d48a6c0e1f7b39d5a2c84";
const UUID = "123e4567-e89b-42d3-a456-426614174000";

testNeeding("bash")("a hidden token in a single case is warned of, typed or echoed", async () => {
  for (const token of [HEX, UUID, "k3j9x7q2m8w4z6v1b5n0p7r3", "AKIAIOSFODNN7EXAMPLE"])
    for (const steps of [
      `Type "read -p Name: t" Enter Hide Type "${token}" Enter`,
      `Hide Type@0 "echo ${token}" Enter`,
      `Env T "${token}" Hide Type@0 "printenv T" Enter`,
    ]) {
      const { warnings } = await runTape(`${steps} Show Sleep 1s`);
      expect(warnings, steps).toEqual([expect.stringContaining("looks like a token")]);
    }
});

testNeeding("bash")("a hash that a hidden command prints is a token only after such a label", async () => {
  const { pathOf } = scratchFolder({
    log: `commit ${HEX}\nid: ${UUID}\n12345678901234567890 internationalization getElementByIdOrName\n20250115T090000Z manylinux2014aarch64\n`,
  });
  const warningsOf = async (line) => (await runTape(`Hide Type@0 "${line}" Enter Show Sleep 1s`)).warnings;
  expect(await warningsOf(`cat ${pathOf("log")}`)).toEqual([]);
  expect(await warningsOf(`true git checkout ${HEX}`)).toEqual([]);
  for (const label of ["Your API key: ", "SECRET_KEY=", "Authorization: Bearer "]) {
    const login = scratchFolder({ login: `${label}${HEX}\n` }).pathOf("login");
    expect(await warningsOf(`cat ${login}`), label).toEqual([expect.stringContaining("looks like a token")]);
  }
});

testNeeding("bash")("a hidden answer that a question for a secret shows is warned of", async () => {
  for (const [start, end, expected] of [
    [`Type "read -p 'API key: ' t"`, "Enter", ["a hidden answer"]],
    [`Type "read -p 'Password for me: ' t"`, "", ["a hidden answer"]],
    [`Type "read -sp 'Password: ' t"`, "Enter", []],
    [`Set Columns 20 Type "read -p 'Your password> ' t"`, "Enter", ["a hidden answer"]],
    [`Type "read -p 'Token name: ' t"`, "Enter", []],
    [`Type "read -p 'Max tokens: ' t"`, "Enter", []],
    [`Type "read -p 'Password: ' t"`, 'Enter Type "clear" Enter', []],
    [`Mask "open sesame" "***" Type "read -p 'Password: ' t"`, "Enter", []],
  ]) {
    const { warnings } = await runTape(`${start} Enter Hide Type "open sesame" ${end} Show Enter Sleep 1s`);
    expect(warnings, start).toEqual(expected.map((text) => expect.stringContaining(text)));
  }
});
