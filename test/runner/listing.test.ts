import { existsSync } from "node:fs";
import { expect } from "vitest";
import { run } from "../../src/index.js";
import { LINUX, testNeeding } from "../support/needs.js";
import { runTape, sourceInPage } from "./running.js";

const shown = ({ lines }) => lines.slice(1).map(({ number, text }) => `${number} ${text}`);

testNeeding("bash")(
  "a page shows the tape without what is hidden or masked, and each frame's line",
  async () => {
    const tape = `Output DIR/t.html Env A "private"
    Mask /tok_[A-Z]+/ "tok_x"
    Hide
    # private
    Type "clear" Enter
    Show
    # A comment.
    Type "a"
    Source more.tape
    Hide Type " " Show
    Type "tok_A"
    Type "BC"
    Type "; read -s" Enter
    Type "private" Enter
    # Env B "private"`.replace(/^ +/gm, "");
    const { pathOf } = await runTape(tape, { files: { "more.tape": '\n\nType "b"' } });
    const source = sourceInPage(pathOf("t.html"));
    expect(shown(source)).toEqual([
      "4 Hide",
      "7 Show",
      "8 # A comment.",
      '9 Type "a"',
      "10 Source more.tape",
      '12 Type "tok_x"',
      '14 Type "; read -s" Enter',
    ]);
    expect(source.frameLines.slice(0, 3)).toEqual([undefined, 9, 10]);
  },
);

testNeeding("bash")(
  "a failure leaves a GIF and a page beside the tape, and a pass removes them",
  async () => {
    const { error, pathOf, writeFile } = await runTape('Type "a"\nExpect /nope/\nType "b"');
    expect(error).toMatchObject({ recordingPath: pathOf("t.failed.gif"), pagePath: pathOf("t.failed.html") });
    expect(sourceInPage(error.pagePath).failure).toEqual({ line: 3, message: error.message.split("\n")[0] });
    writeFile("t.tape", 'Type "a"');
    await run(pathOf("t.tape"), { outputs: [pathOf("t.txt")] });
    expect([error.recordingPath, error.pagePath].filter(existsSync)).toEqual([]);
  },
);

testNeeding("bash")("the page of a hidden step's failure says only where it was", async () => {
  const { error } = await runTape('Type "a"\nHide\nExpect /private/');
  const source = sourceInPage(error.pagePath);
  expect(shown(source)).toEqual(['2 Type "a"', "3 Hide", "4 (hidden)"]);
  expect(source.failure).toEqual({ line: 4, message: "a hidden step failed" });
});

testNeeding("env", "cat")("a page leaves out a Launch that gives its program a value", async () => {
  const { pathOf } = await runTape('Output DIR/t.html\nLaunch "env TOKEN=private cat"\nType "a"');
  expect(shown(sourceInPage(pathOf("t.html")))).toEqual([expect.stringContaining("2 Output"), '4 Type "a"']);
});

for (const [name, script] of [
  ["shows as squares, with no cursor", `printf '\\e[?25l│ '; while read -sn1; do printf ▪; done`],
  ["is half typed before it is asked for", "sleep 0.4; read -sp 'Password: '; read"],
]) {
  testNeeding("bash", LINUX)(`a page leaves out a password that ${name}`, async () => {
    const tape = 'Output DIR/t.html Launch "bash DIR/ask"\nType "swordfish99"\nEnter';
    const { pathOf } = await runTape(tape, { files: { ask: script } });
    expect(shown(sourceInPage(pathOf("t.html"))).slice(1)).toEqual(["4 Enter"]);
  });
}

testNeeding("bash")("a password that runs over lines of the tape is left out whole", async () => {
  const tape = 'Output DIR/t.html\nType "read -s" Enter\nType\n  "sword"\n  "fish" Enter\nType "ls"';
  const { pathOf } = await runTape(tape);
  expect(sourceInPage(pathOf("t.html")).lines.map(({ number }) => number)).toEqual([1, 2, 3, 7]);
});

testNeeding("bash")("a failure's page leaves out the text that was yet to be typed", async () => {
  const { pathOf } = await runTape('Type "login" Enter\nWait /Password/\nType "swordfish" Enter\nSleep 1s');
  expect(sourceInPage(pathOf("t.failed.html")).lines.map(({ number }) => number)).toEqual([1, 2, 3, 5]);
});

testNeeding("sh")("a page leaves out a Launch with a flag for a secret", async () => {
  const { pathOf } = await runTape('Output DIR/t.html\nLaunch "sh -c cat --api-key private"\nType "a"');
  expect(sourceInPage(pathOf("t.html")).lines.map(({ number }) => number)).toEqual([1, 2, 4]);
});

testNeeding("bash")("a page leaves out half a secret beside a whole one", async () => {
  const tape =
    'Output DIR/t.html\nMask /\\w+@\\w+\\.org/ "MAIL"\nType "echo bob@corp.org alice@corp"\nType ".org"\nEnter';
  const { pathOf } = await runTape(tape);
  expect(sourceInPage(pathOf("t.html")).lines.map(({ number }) => number)).toEqual([1, 2, 6]);
});

testNeeding("bash", LINUX)(
  "a page leaves out a line that repeats a typed password or a token of Env",
  async () => {
    const { pathOf } = await runTape(`Output DIR/t.html Env T "ghp_aB3dE5fG7hJ9"
Type "read -s" Enter
Type "hunter2" Enter
Expect+Not "hunter2"
Expect+Not "ghp_aB3dE5fG7hJ9"
Expect+Not "other"`);
    expect(shown(sourceInPage(pathOf("t.html")))).toEqual(['3 Type "read -s" Enter', '7 Expect+Not "other"']);
  },
);

for (const [way, typing] of [
  ["hidden", 'Hide Type "hunter2" Show'],
  ["from a variable", 'Var pw "hunter2"\nType "{{pw}}"'],
  ["without quotes", "Type hunter2"],
  ["pasted", 'Copy "hunter2"\nPaste'],
  ["pasted while hidden", 'Copy "hunter2"\nHide Paste Show'],
  ["pasted in brackets", 'Copy "hunter2"\nPaste+Bracketed'],
]) {
  testNeeding("bash", LINUX)(`a page does not repeat a password that is ${way}`, async () => {
    const { error, pathOf } = await runTape(
      `Output DIR/t.html\nType "read -s" Enter\n${typing}\nEnter\n# It is hunter2.\nExpect+Not "hunter2"\n# Kept.`,
    );
    expect(error).toBeUndefined();
    const lines = shown(sourceInPage(pathOf("t.html"))).join("\n");
    expect(lines).toContain("# Kept.");
    expect(lines).not.toContain("hunter2");
  });
}

testNeeding("bash")("a page keeps a paste that is seen", async () => {
  const { pathOf } = await runTape('Output DIR/t.html\nCopy "echo seen"\nPaste\nPaste+Bracketed');
  expect(sourceInPage(pathOf("t.html")).lines.map(({ number }) => number)).toEqual([1, 2, 4, 5]);
});

testNeeding("bash", LINUX)("a page does not repeat a password as it is written", async () => {
  const { pathOf } = await runTape(
    'Output DIR/t.html Var n "42"\nType "read -s" Enter\nType "hunter{{n}}" Enter\nExpect+Not "hunter{{n}}"',
  );
  expect(shown(sourceInPage(pathOf("t.html")))).toEqual(['3 Type "read -s" Enter']);
});

testNeeding("bash", LINUX)("a prompt that a password's line waits for is no secret", async () => {
  const { pathOf } = await runTape(
    'Output DIR/t.html\nType "read -sp Pass:" Enter\nWait+Screen "Pass" Type "hunter22" Enter\nExpect "Pass"',
  );
  expect(sourceInPage(pathOf("t.html")).lines.map(({ number }) => number)).toEqual([1, 2, 3, 5]);
});

testNeeding("bash")("a page leaves out typing that is commented out", async () => {
  const { pathOf } = await runTape(
    `Output DIR/t.html\n#Type "export K=abc" Enter\n# Hide Type 'abc'\n# Type the user's name\nType "a"`,
  );
  expect(shown(sourceInPage(pathOf("t.html"))).slice(-3)).toEqual([
    expect.stringMatching(/^2 Output/),
    "5 # Type the user's name",
    '6 Type "a"',
  ]);
});

testNeeding("bash")("a page leaves out typing anywhere in a comment, and keeps a # in a string", async () => {
  const { pathOf } = await runTape(
    `Output DIR/t.html\n# Wait /Password/ Type "abc"\n# Type abc Enter\nSleep 1s # Type "abc"\nType "#" Type "a" # now type "b"`,
  );
  expect(shown(sourceInPage(pathOf("t.html"))).slice(-2)).toEqual([
    expect.stringMatching(/^2 Output/),
    '6 Type "#" Type "a" # now type "b"',
  ]);
});

testNeeding("bash")("a page leaves out steps in small letters that are commented out", async () => {
  const { pathOf } = await runTape(
    `Output DIR/t.html\n# wait /Password/ type "abc"\n# type abc enter\ntype "a"`,
  );
  expect(shown(sourceInPage(pathOf("t.html"))).slice(-2)).toEqual([
    expect.stringMatching(/^2 Output/),
    '5 type "a"',
  ]);
});
