import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND_NAMES } from "../../src/cli/program.js";
import { packageFile } from "../../src/model/package-file.js";
import { decodeGif, decodePng } from "../support/decoders.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

test.each(COMMAND_NAMES)("%s --help has an example", async (command) => {
  expect((await scratchFolder().stopmoOrThrow([command, "--help"])).stdout).toMatch(
    new RegExp(`Examples?:\n  stopmo ${command} `),
  );
});

test.each([
  ["rnder", /unknown command 'rnder'[^]*Did you mean render/],
  ["run", /missing required argument/],
  ["run a.tape --sped 2", /Did you mean --speed/],
  ["missing.tape", /cannot read missing.tape: no such file/],
  ["publish a.gif", /no hosting/],
  ["check a.tape", /run --check/],
  ["edit a.gif b.gif", /put -o before b.gif/],
  ["edit a.gif -o b.gif --speed 2x", /--speed: expected a number/],
  ["themes drakula", /did you mean "Dracula"/],
])("bad usage exits 2: %s", async (args, message) => {
  expect(await scratchFolder().stopmo(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

testNeeding("bash")("new writes a tape that runs, and never overwrites one", async () => {
  const { stopmoOrThrow, stopmo, pathOf } = scratchFolder();
  await stopmoOrThrow(["new", "my demos/first"]);
  await stopmoOrThrow(["my demos/first.tape"]);
  expect(existsSync(pathOf("my demos/first.gif"))).toBe(true);
  expect((await stopmo(["new", "my demos/first.tape"])).status).toBe(2);
});

test("validate reports every file, and needs nothing that a tape names", async () => {
  const { stopmo } = scratchFolder({
    "good.tape": "Output a.mp4 Require nope Set Shell nu Set FontFamily Nope",
    "launch.tape": 'Launch "nope"',
    "bad.tape": 'Set Theme "Drakula"\nSlep 1',
  });
  expect(await stopmo("validate bad.tape good.tape launch.tape", { env: { PATH: "" } })).toMatchObject({
    status: 2,
    stderr: `bad.tape:1:11: unknown theme "Drakula"; did you mean "Dracula"?
  1 | Set Theme "Drakula"
    |           ^
bad.tape:2:1: unknown command "Slep"; did you mean "Sleep"?
  2 | Slep 1
    | ^
good.tape is valid
launch.tape is valid
`,
  });
});

testNeeding("bash")(
  "a tape has VHS's defaults, however it was saved, and flags override its look",
  async () => {
    const tape = 'Type "echo é"\nEnter\n';
    const { stopmoOrThrow, hashOfFile, readBytes } = scratchFolder({
      "a.tape": tape,
      "b.TAPE": Buffer.from(`\uFEFF${tape.toLowerCase().replaceAll("\n", "\r\n\r\n").trim()}`, "utf16le"),
    });
    await stopmoOrThrow("run a.tape b.TAPE");
    await stopmoOrThrow("-", { input: tape });
    expect([hashOfFile("b.gif"), hashOfFile("out.gif")]).toEqual([hashOfFile("a.gif"), hashOfFile("a.gif")]);
    expect(decodeGif(readBytes("a.gif"))).toMatchObject({ width: 1200, height: 600 });
    await stopmoOrThrow("a.tape -o a.png --theme nord");
    expect(decodePng(readBytes("a.png")).data.readUIntBE(0, 3)).toBe(0x2e3440);
  },
);

test.each([
  ["Set Width 100\nSet Padding 100\nEnter", 2, /^t.tape:2:13: the dimensions leave no room/],
  ["Require nonesuch", 1, /^t.tape:1:9: the required program "nonesuch"/],
  ['Launch "nonesuch -x"', 1, /^t.tape:1:8: cannot run "nonesuch"/],
  ["Set MarginFill none.png", 2, /cannot read the margin's image/],
])("a tape that cannot run says why: %j", async (tape, status, message) => {
  expect(await scratchFolder({ "t.tape": tape }).stopmo("t.tape")).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

test("themes lists names, with swatches where there is colour", async () => {
  const { stopmoOrThrow } = scratchFolder();
  expect((await stopmoOrThrow("themes kanagawa-d", { env: { FORCE_COLOR: "0" } })).stdout).toBe(
    "kanagawa-dragon\n",
  );
  expect((await stopmoOrThrow("themes nord", { env: { FORCE_COLOR: "1" } })).stdout).toContain(
    "\x1b[48;2;46;52;64m",
  );
});

testNeeding("bash")(
  "the specimen gives the same bytes with the system's fonts out of reach, CJK aside",
  async () => {
    const specimen = readFileSync(packageFile("examples/files/specimen.sh"), "utf8").replace(
      /[\p{sc=Han}\p{sc=Hira}\p{sc=Hang}]/gu,
      "",
    );
    const { stopmoOrThrow, hashOfFile } = scratchFolder({
      "s.sh": specimen,
      "t.tape": 'Set FontSize 12 Set Padding 4 Set Columns 72 Set Rows 18 Launch "bash s.sh"',
    });
    const results = [
      await stopmoOrThrow("t.tape -o a.gif"),
      await stopmoOrThrow("t.tape -o b.gif", { env: { STOPMO_FONT_PATH: "" } }),
    ];
    expect(results.map(({ stderr }) => stderr).join()).not.toContain("warning");
    expect(hashOfFile("b.gif")).toBe(hashOfFile("a.gif"));
  },
);

testNeeding("echo")("--var sets a tape's variables, in each tape of a folder", async () => {
  const { stopmoOrThrow, stopmo, readText } = scratchFolder({
    "demos/a.tape": `${SMALL_LOOK}Var say "no"\nOutput a.txt\nLaunch "echo {{say}}"`,
  });
  await stopmoOrThrow("run demos --var say=x=1");
  expect(readText("a.txt")).toMatch(/^x=1$/m);
  expect(await stopmo("validate demos/a --var sya=1")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "say"'),
  });
});

testNeeding("bash")("--log loses no file that it is given by mistake", async () => {
  const tape = `${SMALL_LOOK}Output out.txt Enter`;
  const { stopmo, readText } = scratchFolder({ "a.tape": tape, "b.tape": tape, notes: "mine" });
  const refused = await stopmo("run --log a.tape b.tape");
  expect([refused.status, readText("a.tape")]).toEqual([2, tape]);
  expect((await stopmo("run --log notes b.tape")).stderr).toContain("its old contents are in notes~");
  expect([readText("notes~"), readText("notes")]).toEqual(["mine", expect.stringContaining("Enter => ok")]);
  expect((await stopmo("run --log notes b.tape")).stderr).not.toContain("old contents");
});

test("validate takes a folder, as run does", async () => {
  const { stopmo } = scratchFolder({ "demos/a.tape": "Enter", "demos/b.tape": "Entr" });
  const { status, stderr } = await stopmo("validate demos");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/a\.tape is valid\n.*b\.tape:1:1/)]);
});

test("advice can be pasted for a name with a space, and fits frames that lack their comma", async () => {
  const { stopmo } = scratchFolder();
  expect((await stopmo(["new", "my demo"])).stderr).toContain('stopmo "my demo.tape"');
  expect((await stopmo("edit a.cast -o b.cast --drop 3 7")).stderr).toContain("join frames with commas");
});
