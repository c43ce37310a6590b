import { expect, test } from "vitest";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const FILES = { "in.cast": castOf([[0, "o", "a"]]), "two.cast": castOf([[1, "o", "a"]]) };

test.each([
  ["render in.cast out.svg --max-size 1MB", /to fit a size, so that is ignored for out.svg\n/],
  ["render two.cast out.gif --key-style emacs", /no keys are shown, so their style has no effect/],
  ["render two.cast out.gif --embed --loop-offset 50", /the cast in out.gif starts at the loop offset too/],
  ["render in.cast out.txt --cast-version 3", /has a version, so that is ignored for out.txt\n/],
  ["render in.cast out.cast --loop-offset 50", /loop to offset, so that is ignored for out.cast\n/],
  ["render in.cast out.cast --last-frame-duration 9", /--last-frame-duration are ignored/],
  [
    "edit in.cast -o out.cast --window-bar Rings",
    /a window or a crop, so those flags are ignored for out.cast;/,
  ],
  ["edit in.cast -o out.cast --speed 2 --speed 0=1", /multiplied by the whole film's.*--speed 0-=2\n/],
  ["edit in.cast -o out.cast --no-loop", /loops, so that is ignored for out.cast\n/],
  ["edit in.cast -o out.cast --embed", /embed its cast, so that is ignored for out.cast\n/],
])("`%s` warns of the flag that does nothing", async (line, warning) => {
  expect((await scratchFolder(FILES).stopmoOrThrow(line)).stderr).toMatch(warning);
});

test("a flag that one of several outputs heeds gets no warning", async () => {
  const line = "render in.cast out.gif -o out.cast --max-size 1MB --embed --cast-version 3 --fit";
  expect((await scratchFolder(FILES).stopmoOrThrow(line)).stderr).not.toContain("warning");
});

testNeeding("bash")("a flag on a tape's one Output is judged by that output alone", async () => {
  const { stopmoOrThrow } = scratchFolder({ "t.tape": "Output a.gif\nOutput a.svg --max-size 1MB\nType a" });
  expect((await stopmoOrThrow("t.tape")).stderr).toContain("ignored for a.svg\n");
});

test("a theme for a cast gets no warning", async () => {
  const { stderr } = await scratchFolder(FILES).stopmoOrThrow("render in.cast out.cast --theme nord");
  expect(stderr).not.toContain("warning");
});

testNeeding("bash")("a run's look flags get a warning where nothing is drawn", async () => {
  const { stopmoOrThrow } = scratchFolder({ "t.tape": "Set WindowBar Rings\nType a" });
  const warns = async (flags) =>
    (await stopmoOrThrow(`t.tape -o a.cast ${flags}`)).stderr.includes("at most size");
  expect([
    await warns("--shadow"),
    await warns("--shadow -o a.svg"),
    await warns("--theme nord --window-title Hi"),
  ]).toEqual([true, false, false]);
});
