import { expect, test } from "vitest";
import { launch, launchShell } from "../../src/index.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

testNeeding("bash")("keys typed at a password prompt are not shown", async () => {
  await using session = await launchShell({ showKeys: true, typingSpeedMs: 0 });
  await session.type("read -s\n");
  await session.type("QQQ\nok", { delayMs: 50 });
  expect(session.frames.at(-1).keys).toMatch(/-s RET ×2 ok$/);
});

const FIELDS = [
  ["bullets after a bare prompt", "> ", "•", ""],
  ["a placeholder, a border and no cursor", "\\x1b[?25l│ ", "*", " │"],
  ["squares", "\\x1b[?25l│ ", "▪", "█"],
];

for (const [name, start, mark, end] of FIELDS) {
  test(`keys are not shown at a field with ${name}, which is drawn late`, async () => {
    const code = `let count = 0;
      const draw = () => process.stdout.write("\\r\\x1b[K${start}" + ("${mark}".repeat(count) || "${end && "Your key"}") + "${end}");
      process.stdin.setRawMode(true).on("data", (key) => setTimeout(draw, 16, (count += key[0] === 127 ? -1 : 1)));
      draw()`;
    await using session = await launch(process.execPath, ["-e", code], { showKeys: true });
    await session.type("QQ");
    await session.press("Backspace");
    await session.type(" *Q");
    await session.expect(mark.repeat(4));
    expect(session.frames.flatMap(({ keys }) => keys || [])).toEqual([]);
  });
}

testNeeding("vim")("keys that bring an asterisk into view are shown", async () => {
  const { pathOf } = scratchFolder({ "a.c": "/*\n a*\n */\n" });
  await using session = await launch("vim", ["--clean", "-n", pathOf("a.c")], { showKeys: true });
  await session.type("j^xo*");
  await session.expect("/*\n *\n * *\n */");
  expect(session.frames.at(-1).keys).toBe("j^xo*");
});

testNeeding("bash")(
  "keys are not shown at a question that a program draws itself, unless it shows them",
  async () => {
    const script = `read -sn4 -p "Passwort für 'https://me@example.com': "; echo; read -ep "token: "; read`;
    await using session = await launch("bash", ["-c", script], { showKeys: true });
    await session.type("QQQQshown");
    expect(session.frames.at(-1).keys).toBe("shown");
  },
);

/** A program that draws a line for the count of keys that it has read, and takes no notice of Enter. */
const asking = (line) =>
  `let n = 0; const draw = () => process.stdout.write("\\r\\x1b[K" + ${line});
   process.stdin.setRawMode(true).on("data", (key) => draw((n += key[0] === 13 ? 0 : key[0] === 127 ? -1 : 1))); draw()`;

const PROMPTS = {
  "Inquirer's question": '"\\x1b[?25l? Token [input is masked]"',
  "a blank row": '""',
  "bullets with a count after them": '`${"•".repeat(n)} (${n} chars)`',
  "a box that fills up, with a count": '`Key [${"*".repeat(Math.min(n, 6)).padEnd(6)}] ${n} chars`',
  "a full field, with a count below and the cursor parked":
    '`\\x1b[?25l\\x1b[H\\x1b[KKey: ${"*".repeat(Math.min(n, 4))}\\r\\n\\x1b[K${n} characters\\x1b[9;1H`',
  "a row that a clock changes once": '`Paste it \\x1b7\\x1b[3;1H${n < 3 ? "10:00" : "10:01"}\\x1b8`',
};

for (const [name, line] of Object.entries(PROMPTS)) {
  test(`a password is not shown at ${name}`, async () => {
    await using session = await launch(process.execPath, ["-e", asking(line)], { showKeys: true });
    await session.type("sworx");
    await session.press("Backspace");
    await session.type("dfish\n");
    await session.sleep(100);
    expect(new Set(session.frames.flatMap(({ keys }) => keys || []))).toEqual(new Set(["RET"]));
  });
}

test("a password that is never entered is not shown, and a key that is held to no effect is", async () => {
  await using session = await launch(process.execPath, ["-e", asking('""')], { showKeys: true });
  await session.type("jjjjjj\nsword");
  await session.close();
  expect(session.frames.at(-1).keys).toMatch(/^j.* RET$/);
});

testNeeding("vim")("keys that draw nothing until the last of them are shown", async () => {
  await using session = await launch("vim", ["-u", "NONE", "-n", "-i", "NONE"], { showKeys: true });
  await session.type('"ayiwihello\n');
  expect(session.frames.at(-1).keys).toBe('"ayiwihello RET');
});

testNeeding("tmux", "bash")("a line read without echo inside tmux is not shown", async () => {
  const { pathOf } = scratchFolder();
  const args = ["-S", pathOf("socket"), "-f", "/dev/null", "new", "bash -c 'read -s; echo got $REPLY; read'"];
  await using session = await launch("tmux", args, { showKeys: true });
  await session.sleep(500);
  await session.type("sword\n");
  await session.expect("got sword");
  expect(session.frames.at(-1).keys).toBe("RET");
});

for (const [name, prompt] of [
  ["at a question", "-p 'PIN: '"],
  ["with no question", ""],
]) {
  testNeeding("bash")(`no digit is shown of a code that is read ${name}, and needs no Enter`, async () => {
    await using session = await launch("bash", ["-c", `read -sn4 ${prompt}; read -ep "ok "`], {
      showKeys: true,
    });
    await session.type("7395yes");
    expect(session.frames.at(-1).keys).toBe("yes");
  });
}

testNeeding("bash")("keys that are echoed in the hidden style are not shown", async () => {
  await using session = await launch("bash", ["-c", "printf 'key \\e[8m'; read; printf '\\e[m'; read"], {
    showKeys: true,
  });
  await session.type("sword\nok");
  expect(session.frames.at(-1).keys).toBe("RET ok");
});

test.each(["Ctrl+U", "Ctrl+W"])("a blind password that is begun again with %s is not shown", async (key) => {
  await using session = await launch(process.execPath, ["-e", asking('""')], { showKeys: true });
  await session.type("swrod");
  await session.press(key);
  await session.type("sword\n");
  expect(session.frames.at(-1).keys).toBe("RET");
});

testNeeding("vim")("commands that move the cursor are shown, though their counts draw nothing", async () => {
  const { pathOf } = scratchFolder({ "a.txt": "a\n".repeat(20) });
  await using session = await launch("vim", ["-u", "NONE", "-n", "-i", "NONE", pathOf("a.txt")], {
    showKeys: true,
  });
  await session.type("12G3k14G\n");
  expect(session.frames.at(-1).keys).toBe("12G3k14G RET");
});

testNeeding("bash")(
  "a password of fixed length is not shown, though it has no question and no Enter",
  async () => {
    await using session = await launch("bash", ["-c", 'read -sn8; read -ep "ok "'], { showKeys: true });
    await session.type("Zq7wJ9vKyes");
    expect(session.frames.at(-1).keys).toBe("yes");
  },
);

testNeeding("bash")("a blind password is not shown, though a line is printed while it is typed", async () => {
  const script = "echo key; (sleep 0.32; echo connected) & read -rsn 99; read";
  await using session = await launch("bash", ["-c", script], { showKeys: true });
  await session.type("zqxjkvbwymf\n");
  expect(session.frames.at(-1).keys).toBe("RET");
});

test("an asterisk in a password is not shown, though the field's label counts the keys", async () => {
  const code = asking('`Password (${n}/32): ${"*".repeat(n)}`');
  await using session = await launch(process.execPath, ["-e", code], { showKeys: true });
  await session.type("hunt*er*2x\n");
  expect(new Set(session.frames.flatMap(({ keys }) => keys || []))).toEqual(new Set(["RET"]));
});

test("a menu's keys are shown after a code, though the hidden cursor stays on a blank row", async () => {
  const code = asking('`\\x1b[?25l\\x1b[H\\x1b[K${n < 4 ? "PIN: " + "*".repeat(n) : "item " + n}\\x1b[9;1H`');
  await using session = await launch(process.execPath, ["-e", code], { showKeys: true });
  await session.type("4821jkn");
  expect(session.frames.at(-1).keys).toBe("jkn");
});
