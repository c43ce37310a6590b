import { inspect } from "node:util";
import { expect, test } from "vitest";
import { launchShell, validate } from "../../src/index.js";
import { screenText } from "../../src/model/screen.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { runTape } from "./running.js";

const MASK = 'Mask /tok_[A-Z]+/ "tok_x"';

testNeeding("bash")("the output of a Setup or a Teardown that fails is masked", async () => {
  for (const command of ["Setup", "Teardown"]) {
    const { error } = await runTape(`${command} "echo bad tok_SECRET >&2; false"\nType x\n${MASK}`);
    expect(error.message).toContain("bad tok_x");
    expect(inspect(error)).not.toContain("SECRET");
  }
});

testNeeding("bash")(
  "a failure and the report of each step are masked, with the lines that they quote",
  async () => {
    const reports = [];
    const { error } = await runTape(`${MASK}\nType@0 "echo tok_SECRET" Enter\nExpect "tok_SECRET!"`, {
      onStep: (report) => reports.push(report),
    });
    expect(screenText(error.screen).trim()).toBe("> echo tok_x\ntok_x\n>");
    expect(reports.at(-1)).toMatchObject({ text: 'Expect "tok_x!"', at: { source: 'Expect "tok_x!"' } });
    expect(inspect([error, reports], { depth: 9 })).not.toContain("SECRET");
  },
);

test("mistakes and warnings are masked, by a Mask further down too", async () => {
  const { pathOf } = scratchFolder({
    "t.tape": `Sleep tok_SECRET\nEnter\nSet WindowTitle tok_SECRET\n${MASK}`,
  });
  const warnings = [];
  const error = await validate(pathOf("t.tape"), { onWarning: (...told) => warnings.push(told) }).catch(
    (e) => e,
  );
  expect(error.message).toBe("expected a time, like 500ms or 2s, not tok_x");
  expect(warnings).toMatchObject([[expect.any(String), { source: "Set WindowTitle tok_x" }]]);
  expect(inspect(error)).not.toContain("SECRET");
});

testNeeding("bash")("the window's title is masked, and a mask that matches nowhere is named", async () => {
  const { readText, warnings } = await runTape(`Output DIR/t.svg Set WindowTitle "hunter2's shell"
Mask "hunter2" "someone"
Mask /ghp_\\W+/ "ghp_…"
Type@0 "echo ghp_abc" Enter Screenshot DIR/still.svg`);
  for (const name of ["t.svg", "still.svg"])
    expect(readText(name).match(/hunter2|someone/g)).toContain("someone");
  expect(readText("t.svg") + readText("still.svg") + readText("t.cast")).not.toContain("hunter2");
  expect(warnings).toEqual(["4: this Mask matches in no line, so it hides nothing in the film"]);
});

testNeeding("bash")(
  "a replacement that pushes text off its row is warned of, in a tape and in an edit",
  async () => {
    const tape = (text) => `Set Columns 20 Launch "echo bob has ${text}"\nMask "bob" "robert"`;
    expect((await runTape(tape("123456789"))).warnings).toEqual([]);
    expect((await runTape(tape("1234567890"))).warnings).toEqual([
      expect.stringMatching(/^3: .*pushes text off/),
    ]);
    const { stopmoOrThrow } = scratchFolder({ "t.tape": 'Set Columns 20 Launch "echo bob has 1234567890"' });
    await stopmoOrThrow("t.tape -o t.cast");
    expect((await stopmoOrThrow("edit t.cast -o e.cast --replace bob=robert")).stderr).toContain(
      "pushes text off",
    );
  },
);

testNeeding("bash")("an edit's shorter replacement does not break up a longer one", async () => {
  const { stopmoOrThrow, framesOfFile } = scratchFolder({ "t.tape": 'Launch "echo ghp_Ab4821Ef 4821"' });
  await stopmoOrThrow("t.tape -o t.cast");
  await stopmoOrThrow("edit t.cast -o e.cast --replace 4821=N --replace-pattern ghp_[A-Za-z0-9]+ --with X");
  expect((await framesOfFile("e.cast")).at(-1).text.trim()).toBe("X N");
});

testNeeding("bash")(
  "the library warns once of a mask that hides nothing, and quotes no malformed one",
  async () => {
    const { pathOf } = scratchFolder();
    const warnings = [];
    await using shell = await launchShell({ sandbox: true, onWarning: (text) => warnings.push(text) });
    shell.mask(/tok_\w+/, "x");
    shell.mask(/tko_\w+/, "x");
    await shell.type("tok_A");
    for (const name of ["a.cast", "b.cast"]) await shell.save(pathOf(name));
    expect(warnings).toEqual(["a mask matches in no line, so it hides nothing in the film"]);
    await expect(launchShell({ masks: ["tok_A"] })).rejects.toThrow(/replacement \}$/);
  },
);

const TOKEN = "ghp_Zq81xKp02LmN7aBcD93eFgHt55";

for (const [how, typing] of Object.entries({
  "erased and typed on": `Type "echo ${TOKEN.slice(0, 12)}" Backspace Type "${TOKEN.slice(11)}"`,
  "accepted after a few keys": `Type "echo ${TOKEN.slice(0, 7)}" Right Enter`,
  mistyped: `Type "echo ${TOKEN.slice(0, 11)}!" Backspace Type "${TOKEN.slice(11)}"`,
})) {
  testNeeding("fish")(`the keys of a secret that fish suggests are left out when it is ${how}`, async () => {
    const { readText, error } = await runTape(
      `Set Shell fish Set Columns 60 Set ShowKeys true Mask "${TOKEN}" "x"\nType "echo ${TOKEN}" Enter Sleep 2s ${typing}`,
    );
    expect(error).toBeUndefined();
    const strips = readText("t.cast")
      .split("\n")
      .filter((line) => line.includes('"k"'))
      .join("\n");
    expect(strips).toContain("echo");
    for (let at = 0; at + 3 <= TOKEN.length; at++) expect(strips).not.toContain(TOKEN.slice(at, at + 3));
  });
}

for (const [command, gutter] of [
  ["less -N env.txt", "      1"],
  ["vim --clean -c 'set showbreak=↪' env.txt", "↪"],
  ["vim --clean -c 'set number showbreak=>>\\ ' env.txt", "    >>"],
]) {
  testNeeding(command.split(" ")[0])(`a pattern matches over the gutter of ${command}`, async () => {
    const { lastText } = await runTape(
      `Set Columns 50 Set Rows 5 Mask /ghp_\\w+/ "[tok]" Launch "${command.replace("env.txt", "DIR/env.txt")}" Sleep 1s`,
      { files: { "env.txt": `some words of config here API_TOKEN=${TOKEN} and more\n` } },
    );
    const [first, second] = lastText.split("\n");
    expect(first).toMatch(/API_TOKEN=\[tok\]$/);
    expect(second).toMatch(new RegExp(`^${gutter} +and more$`));
  });
}

for (const [command, steps] of [
  ["less -S -# 40", "Right Sleep 1s Right"],
  ["less -S", "Right 3"],
  ["vim -u NONE -c 'set nowrap'", 'Type "$"'],
]) {
  testNeeding(command.split(" ")[0])(
    `a token stays hidden as ${command} shifts all of a short file`,
    async () => {
      const long = `${TOKEN}r8Zx9Yw8Vu7Ts6Rq5Po4Nm3Lk2Ji1Hg0Fe9Dc8Ba7`;
      const { readText, error } = await runTape(
        `Set Columns 40 Set Rows 8 Mask /ghp_\\w+/ "*" Launch "cd DIR && ${command} cfg" Sleep 1s ${steps} Sleep 1s`,
        { files: { cfg: `${"#".repeat(95)}!\nurl = https://example.com/${long}\n` } },
      );
      expect(error).toBeUndefined();
      expect(readText("t.cast")).toContain("!");
      for (let at = 4; at + 8 <= long.length; at++)
        expect(readText("t.cast")).not.toContain(long.slice(at, at + 8));
    },
  );
}

testNeeding("bash")(
  "the log leaves out a password, and typed text that a mask knows by its place",
  async () => {
    const steps = [];
    await runTape(
      `Mask /(?<=^Email: ).+/ "me"
    Type "read -p 'Email: '; read -s" Enter
    Type "bob@corp.com" Enter
    Type "swordfish" Enter
    Copy "swordfish"`,
      { onStep: (step) => steps.push(step) },
    );
    expect(steps.map(({ text }) => text).filter((text) => text !== "Enter")).toEqual([
      `Type "read -p 'Email: '; read -s"`,
      "Type (not shown)",
      "Type (not shown)",
      "Copy (not shown)",
    ]);
    expect(JSON.stringify(steps)).not.toMatch(/bob|sword/);
  },
);

testNeeding("bash")("a mask that matches only in a hidden screenshot is not called idle", async () => {
  const tape = 'Mask /a{3}/ "b" Hide Type "printf a%.0s 1 2 3" Enter Screenshot DIR/s.svg Ctrl+L Show';
  expect((await runTape(tape)).warnings).toEqual([]);
});

testNeeding("bash")("a failure does not quote a line that has typed a password", async () => {
  const { error } = await runTape('Type "read -s" Enter\nType "swordfish" Enter Expect /nope/');
  expect([error.at.line, error.at.source]).toEqual([3, undefined]);
});

testNeeding("vim")("a token is put together when a short line above it comes into view", async () => {
  const { readText, error } = await runTape(
    `Set Columns 40 Set Rows 8 Mask /ghp_\\w+/ "*" Launch "cd DIR && vim -u NONE -n -c 'set nowrap' -c 'normal! j$' cfg"
    Sleep 1s Type "0" Wait+Screen "url"`,
    { files: { cfg: `# config\nurl = https://example.com/${TOKEN}3p4Q5r6S7t8\n` } },
  );
  expect(error).toBeUndefined();
  expect(readText("t.cast")).not.toContain("4Q5r6S7t");
});
