import { chmodSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { render } from "../../src/index.js";
import { testNeeding, UNIX } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const CAST = castOf([
  [0, "o", "a"],
  [1, "o", "b"],
  [2, "m", "Build"],
  [3, "m", "test"],
]);

test("a failure leaves every old output whole, and nothing else behind", async () => {
  const { stopmo, readText, dir } = scratchFolder({
    "in.cast": `${CAST}[15, "o", oops]\n[16, "o", ""]\n`,
    "ok.cast": CAST,
    "a.gif": "old",
    "b.txt": "old",
  });
  for (const [args, message] of [
    ["in.cast", /^in.cast:6:11: this is not valid JSON.*\n {2}6 \| \[15, "o", oops\]\n {4}\| {11}\^\n$/],
    ["ok.cast --font-size 500 --cols 900", /limit of 16384 pixels on a side/],
    ["ok.cast --cols 5000", /limit of 1000 columns/],
    ["ok.cast --select marker:nope", /no marker matches "nope"; the cast has "Build", "test"/],
    ["ok.cast --speed fast", /Expected a number/],
    ["none.cast", /cannot read none.cast: no such file/],
  ]) {
    expect(await stopmo(`render ${args} -o b.txt -o a.gif`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  }
  expect([readText("a.gif"), readText("b.txt"), readdirSync(dir).length]).toEqual(["old", "old", 4]);
});

test("missing folders are made, an unchanged file is not touched, and an input is never overwritten", async () => {
  const { stopmoOrThrow, stopmo, pathOf, readText } = scratchFolder({ "día 1.CAST": CAST });
  const args = ["render", "día 1.CAST", "new földer/a.GIF"];
  await stopmoOrThrow(args);
  const before = statSync(pathOf(args[2]));
  expect((await stopmoOrThrow(args)).stderr).toMatch(/^unchanged/);
  expect(statSync(pathOf(args[2]))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  symlinkSync("día 1.CAST", pathOf("link.cast"));
  expect(await stopmo(["render", "día 1.CAST", "link.cast"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("would overwrite the input"),
  });
  expect(readText("día 1.CAST")).toBe(CAST);
});

test("`render *.cast` keeps the recording that it takes for its output", async () => {
  const other = castOf([[0, "o", "another take"]]);
  const { stopmoOrThrow, readText } = scratchFolder({ "a.cast": CAST, "b.cast": other });
  expect((await stopmoOrThrow("render a.cast b.cast")).stderr).toMatch(/warning: b.cast .* b.cast~\n/);
  expect((await stopmoOrThrow("a.cast b.cast")).stderr).toMatch(/^unchanged/);
  expect(readText("b.cast~")).toBe(other);
  expect(readText("b.cast")).toContain("Build");
});

test("a copy that is kept never replaces an earlier one, nor repeats it", async () => {
  const takes = ["one", "two", "one", "three"].map((text) => castOf([[0, "o", text]]));
  const { stopmoOrThrow, readText, writeFile } = scratchFolder({ "a.cast": CAST });
  const copies = [];
  for (const take of takes) {
    writeFile("b.cast", take);
    copies.push(/are in (\S+)/.exec((await stopmoOrThrow("render a.cast b.cast")).stderr)[1]);
  }
  expect(copies).toEqual(["b.cast~", "b.cast.~2~", "b.cast~", "b.cast.~3~"]);
  expect(copies.map((copy) => readText(copy))).toEqual(takes);
});

testNeeding(UNIX)("a rewritten output keeps its permissions", async () => {
  const { pathOf, readText } = scratchFolder({ "in.cast": CAST, "a.txt": "old", "png/frames.json": "old" });
  const modes = { "a.txt": 0o600, "png/frames.json": 0o664 };
  for (const [name, mode] of Object.entries(modes)) chmodSync(pathOf(name), mode);
  await render(pathOf("in.cast"), [pathOf("a.txt"), pathOf("png/")]);
  for (const [name, mode] of Object.entries(modes)) {
    expect(readText(name)).not.toBe("old");
    expect(statSync(pathOf(name)).mode & 0o777).toBe(mode);
  }
});

test("frames that stopmo did not write are kept when it fills their folder, and its own are not", async () => {
  const { stopmoOrThrow, pathOf, readText } = scratchFolder({
    "in.cast": castOf([[1, "o", "a"]]),
    "out/frame-00042.png": "mine",
  });
  await stopmoOrThrow("render in.cast out/");
  await stopmoOrThrow("render in.cast out/ --select 1..");
  expect(readdirSync(pathOf("out")).sort()).toEqual(["frame-00000.png", "frame-00042.png~", "frames.json"]);
  expect(readText("out/frame-00042.png~")).toBe("mine");
});
