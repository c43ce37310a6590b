import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { launch, launchShell } from "../../src/index.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

testNeeding("vim")("a launched program's last frame is its last screen", async () => {
  const { stopmoOrThrow, framesOfFile } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Launch "vim --clean"\nType "ikept" Escape Type ":q!" Enter Sleep 1 Expect+Exit 0`,
  });
  await stopmoOrThrow("t.tape -o out.cast");
  expect((await framesOfFile("out.cast")).at(-1).text).toMatch(/^kept\n[^]*:q!/);
});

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

testNeeding("bash")(
  "keys are not shown at a question that a program draws itself, unless it shows them",
  async () => {
    const script = `read -sn4 -p "Passwort für 'https://me@example.com': "; echo; read -ep "token: "; read`;
    await using session = await launch("bash", ["-c", script], { showKeys: true });
    await session.type("QQQQshown");
    expect(session.frames.at(-1).keys).toBe("shown");
  },
);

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
