import { existsSync } from "node:fs";
import { expect } from "vitest";
import { launch, launchShell, screenText } from "../../src/index.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

testNeeding("vim")("a launched program's last frame is its last screen", async () => {
  const { stopmoOrThrow, framesOfFile } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Launch "vim --clean"\nType "ikept" Escape Type ":q!" Enter Sleep 1 Expect+Exit 0`,
  });
  await stopmoOrThrow("t.tape -o out.cast");
  expect((await framesOfFile("out.cast")).at(-1).text).toMatch(/^kept\n[^]*:q!/);
});

for (const [before, after, last] of [
  ["", "", "Pick one"],
  ["echo intro;", "echo", "Pick one"],
  ["", "echo [exited]", "Pick one"],
  ["", "echo Chose $key", "Chose a"],
  ["echo intro;", "echo Chose $key; sleep 1", "intro\nChose a"],
])
  testNeeding("bash")(
    `a full-screen program between "${before}" and "${after}" ends on the right screen`,
    async () => {
      const picker = String.raw`printf '\e[?1049h\e[HPick one'; read -rsn1 key; printf '\e[?1049l';`;
      await using session = await launch("bash", ["-c", `${before} ${picker} ${after}`]);
      await session.press("a");
      await session.waitForPrompt();
      expect([session.text.trim(), screenText(session.frames.at(-1).screen).trim()]).toEqual([last, last]);
    },
  );

testNeeding("bash")("hidden steps and masked text are in no output", async () => {
  const tape = `${SMALL_LOOK}Set ShowKeys true\nMask /tok-\\d{4}/ "tok-XXXX"\nHide Type "echo hush; clear" Enter Show\nType "echo tok-9876" Screenshot shot.png Enter Hide Type "bye" Enter`;
  const { stopmoOrThrow, readText, framesOfFile, pathOf } = scratchFolder({ "t.tape": tape });
  await stopmoOrThrow("t.tape -o out.cast -o out.txt -o out.svg");
  const visible = (await framesOfFile("out.cast")).map((frame) => frame.text);
  expect(visible.at(-1).trim()).toBe("> echo tok-XXXX\ntok-XXXX\n>");
  expect(
    visible.join() +
      readText("out.txt") +
      readText("out.cast")
        .match(/"k", .*/g)
        .join(),
  ).not.toMatch(/hush|bye|[6-9]/);
  expect(existsSync(pathOf("shot.png"))).toBe(true);
});

for (const [flag, keys] of [
  ["", "b"],
  ["--show-keys", "ab"],
  ["--no-show-keys", ""],
]) {
  testNeeding("bash")(`a tape that shows only its second key shows "${keys}" with "${flag}"`, async () => {
    const tape = `${SMALL_LOOK}Type "a" Set ShowKeys true Type "b" Set ShowKeys false Type "c"`;
    const { stopmoOrThrow, readText } = scratchFolder({ "t.tape": tape });
    await stopmoOrThrow(`t.tape -o out.cast ${flag}`.trim());
    const strips = Array.from(readText("out.cast").matchAll(/"k", (.*)/g), ([, strip]) => strip);
    expect([..."abc"].filter((key) => strips.join().includes(key)).join("")).toBe(keys);
  });
}

const TOKEN = "tok_Zq81xKp02LmN7aB";
for (const [source, start] of [
  ["a variable", `Env T "${TOKEN}"`],
  ["a hidden step", `Hide Type "T=${TOKEN}; clear" Enter Show`],
]) {
  testNeeding("bash")(`a token that is only shown cut short is known from ${source}`, async () => {
    const { stopmoOrThrow, readText } = scratchFolder({
      "t.tape": `Mask /tok_\\w{15}/ "***"\n${start}\nType "echo \${T:0:13}..." Enter`,
    });
    await stopmoOrThrow("t.tape -o out.txt");
    expect(readText("out.txt")).toMatch(/^\*\*\*\.\.\.$/m);
  });
}

testNeeding("bash")("a mask warns of each file that was written too soon for it", async () => {
  const { pathOf } = scratchFolder();
  const warnings = [];
  await using shell = await launchShell({ typingSpeedMs: 0, onWarning: (text) => warnings.push(text) });
  await shell.screenshot(pathOf("clean.svg"));
  await shell.type(`echo ${TOKEN}\n`);
  await shell.screenshot(pathOf("a.svg"));
  await shell.save(pathOf("b.cast"));
  await shell.snapshot(pathOf("c.txt"), { update: "all" });
  warnings.length = 0;
  shell.mask(TOKEN, "***");
  expect(warnings).toEqual(
    ["a.svg", "b.cast", "c.txt"].map(
      (name) => `${pathOf(name)} was written before this mask, and shows what it hides`,
    ),
  );
});

testNeeding("bash")("saving in the middle of a command is warned of", async () => {
  const { pathOf } = scratchFolder();
  const warnings = [];
  await using shell = await launchShell({ typingSpeedMs: 0, onWarning: (text) => warnings.push(text) });
  await shell.type("sleep 9\n");
  await shell.save(pathOf("a.cast"));
  expect(warnings).toEqual([expect.stringMatching(/still running.*waitForPrompt/)]);
});

testNeeding("bash")("hidden text that a launched program uncovers as it exits gets a warning", async () => {
  const app = String.raw`read -p "Token: "; printf '\e[?1049h\e[HMenu'; read -rsn1; printf '\e[?1049l'; echo Bye`;
  const warningsOf = async (isHidden) => {
    const warnings = [];
    await using session = await launch("bash", ["-c", app], { onWarning: (text) => warnings.push(text) });
    if (isHidden) await session.hide();
    await session.type("abc\n");
    await session.show();
    await session.press("q");
    await session.waitForPrompt();
    return warnings;
  };
  expect(await warningsOf(true)).toEqual([expect.stringContaining("uncovers text from the hidden steps")]);
  expect(await warningsOf(false)).toEqual([]);
});

testNeeding("bash")("keys() warns of a name that it types as text", async () => {
  const warnings = [];
  await using shell = await launchShell({ typingSpeedMs: 0, onWarning: (text) => warnings.push(text) });
  for (const notation of ["Enter", "hi<Esc>", "C-u"]) await shell.keys(notation);
  expect(warnings).toEqual(
    ["Enter", "<Esc>"].map((name) => expect.stringContaining(`keys() types ${name} letter`)),
  );
});

testNeeding("bash")("a snapshot that differs gives the library's own remedy", async () => {
  const path = scratchFolder().pathOf("a.snap");
  await using small = await launchShell({ cols: 40, rows: 4 });
  await using large = await launchShell({ cols: 50, rows: 4 });
  await small.snapshot(path, { update: "all" });
  await small.type("a");
  await expect(small.snapshot(path)).rejects.toThrow('({ update: "all" } rewrites it)');
  await expect(large.snapshot(path)).rejects.toThrow(
    'as cols and rows, or rewrite it with { update: "all" }',
  );
});
