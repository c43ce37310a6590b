import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packageFile } from "../../src/model/package-file.js";
import { decodeGif, decodePng, folder, needing, SMALL } from "../support.js";

test.each(["run", "render", "rec", "play", "frames", "edit", "test", "validate", "new", "themes"])(
  "%s --help has an example",
  async (command) => {
    expect((await folder().ok([command, "--help"])).stdout).toMatch(
      new RegExp(`Examples?:\n  stopmo ${command} `),
    );
  },
);

test.each([
  ["rnder", /unknown command 'rnder'[^]*Did you mean render/],
  ["run", /missing required argument/],
  ["run a.tape --sped 2", /Did you mean --speed/],
  ["missing.tape", /cannot read missing.tape: no such file/],
  ["publish a.gif", /no hosting/],
  ["themes drakula", /did you mean "Dracula"/],
])("bad usage exits 2: %s", async (args, message) => {
  expect(await folder().stopmo(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

needing("bash")("new writes a tape that runs, and never overwrites one", async () => {
  const { ok, stopmo, path } = folder();
  await ok(["new", "my demos/first"]);
  await ok(["my demos/first.tape"]);
  expect(existsSync(path("my demos/first.gif"))).toBe(true);
  expect((await stopmo(["new", "my demos/first.tape"])).status).toBe(2);
});

test("validate reports every file, and needs nothing that a tape names", async () => {
  const { stopmo } = folder({
    "good.tape": 'Output a.mp4 Require nope Set Shell nu Set FontFamily Nope Launch "nope"',
    "bad.tape": 'Set Theme "Drakula"\nSlep 1',
  });
  expect(await stopmo("validate bad.tape good.tape", { env: { PATH: "" } })).toMatchObject({
    status: 2,
    stderr: `bad.tape:1:11: unknown theme "Drakula"; did you mean "Dracula"?
  1 | Set Theme "Drakula"
    |           ^
bad.tape:2:1: unknown command "Slep"; did you mean "Sleep"?
  2 | Slep 1
    | ^
good.tape is valid
`,
  });
});

needing("bash")("a tape has VHS's defaults, however it was saved, and flags override its look", async () => {
  const tape = 'Type "echo é"\nEnter\n';
  const { ok, hash, bytes } = folder({
    "a.tape": tape,
    "b.TAPE": Buffer.from(`\uFEFF${tape.toLowerCase().replaceAll("\n", "\r\n\r\n").trim()}`, "utf16le"),
  });
  await ok("run a.tape b.TAPE");
  await ok("-", { input: tape });
  expect([hash("b.gif"), hash("out.gif")]).toEqual([hash("a.gif"), hash("a.gif")]);
  expect(decodeGif(bytes("a.gif"))).toMatchObject({ width: 1200, height: 600 });
  await ok("a.tape -o a.png --theme nord");
  expect(decodePng(bytes("a.png")).data.readUIntBE(0, 3)).toBe(0x2e3440);
});

test.each([
  ["Set Width 100\nSet Padding 100\nEnter", 2, /^t.tape:2:13: the dimensions leave no room/],
  ["Require nonesuch", 1, /^t.tape:1:9: the required program "nonesuch"/],
  ['Launch "nonesuch -x"', 1, /^t.tape:1:8: cannot run "nonesuch"/],
  ["Set MarginFill none.png", 2, /cannot read the margin's image/],
])("a tape that cannot run says why: %j", async (tape, status, message) => {
  expect(await folder({ "t.tape": tape }).stopmo("t.tape")).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

test("themes lists names, with swatches where there is colour", async () => {
  const { ok } = folder();
  expect((await ok("themes kanagawa-d", { env: { FORCE_COLOR: "0" } })).stdout).toBe("kanagawa-dragon\n");
  expect((await ok("themes nord", { env: { FORCE_COLOR: "1" } })).stdout).toContain("\x1b[48;2;46;52;64m");
});

needing("bash")(
  "the specimen gives the same bytes with the system's fonts out of reach, CJK aside",
  async () => {
    const specimen = readFileSync(packageFile("examples/files/specimen.sh"), "utf8").replace(
      /[\p{sc=Han}\p{sc=Hira}\p{sc=Hang}]/gu,
      "",
    );
    const { ok, hash } = folder({
      "s.sh": specimen,
      "t.tape": `${SMALL}Set Columns 72 Set Rows 18 Launch "bash s.sh"`,
    });
    const results = [
      await ok("t.tape -o a.gif"),
      await ok("t.tape -o b.gif", { env: { STOPMO_FONT_PATH: "" } }),
    ];
    expect(results.map(({ stderr }) => stderr).join()).not.toContain("warning");
    expect(hash("b.gif")).toBe(hash("a.gif"));
  },
);
