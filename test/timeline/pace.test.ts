import { expect, test } from "vitest";
import { totalMs } from "../../src/model/frame.js";
import { firstDifference } from "../../src/timeline/compare.js";
import { showKeys } from "../../src/timeline/key-strip.js";
import { blinkCursor, dropBriefer, rotate, thinSampled } from "../../src/timeline/pace.js";
import { screenOf } from "../support/terminal-output.js";

const frames = (...durations) =>
  durations.map((durationMs, id) => ({ id, durationMs, screen: screenOf(`${id}`) }));
const outline = (list) => Array.from(list, ({ id, durationMs }) => `${id}:${durationMs}`).join(" ");

test("frames too brief to show give way to the next, and no time is lost", () => {
  expect(outline(dropBriefer(frames(10, 10, 50, 5, 100), 20))).toBe("1:20 2:50 4:105");
});

test("thinning spares actions", () => {
  const film = frames(10, 40, 40, 40, 10, 10).map((frame) => ({
    ...frame,
    sampled: [1, 2, 3].includes(frame.id),
  }));
  expect(outline(thinSampled(film, 5))).toBe("0:10 3:120 4:10 5:10");
});

test("a loop offset cuts a frame in two", () => {
  expect(outline(rotate(frames(100, 200, 100), 50))).toBe("1:100 2:100 0:100 1:100");
});

test("a blinking cursor starts lit and keeps the length", () => {
  const blinking = [...blinkCursor(frames(1500))];
  expect(blinking.map(({ screen }) => screen.cursor.visible)).toEqual([true, false, true]);
  expect(totalMs(blinking)).toBe(1500);
});

test("the key strip joins letters, folds repeats and clears after a pause", () => {
  const keys = ["C-x", "C-s", ..."hello", ...Array(5).fill("<down>"), "q"];
  const strips = [...showKeys(keys.map((key, index) => ({ key, durationMs: index === 11 ? 2000 : 50 })))].map(
    (frame) => frame.keys,
  );
  expect(strips.slice(-2)).toEqual(["C-x C-s hello <down> ×5", "q"]);
});

test("films that differ only in the jitter of a real-time stretch are the same", () => {
  const film = (text) => text.split(" ").map((part) => ({ id: part[0], durationMs: Number(part.slice(1)) }));
  const fresh = film("a50 b90 c100 b110 d2000");
  const timing = [false, false, true, true, true].map((sampled) => ({ sampled }));
  expect(firstDifference(film("a50 b100 c80 b90 c40 d1990"), fresh, timing)).toBeUndefined();
  expect(firstDifference(film("a50 b100 c80 x2000"), fresh, timing)).toMatchObject({ index: 4 });
  expect(firstDifference(film("a80 b90 c100 b110 d2000"), fresh, timing)).toMatchObject({ index: 0 });
  expect(firstDifference(film("a50 b90 c3000 b110 d2000"), fresh, timing)).toBeDefined();
});

test("a blinking cursor leaves each marker in one frame, at its own time", () => {
  const frame = { screen: screenOf("a"), durationMs: 1500, markers: [{ name: "late", offsetMs: 700 }] };
  expect(Array.from(blinkCursor([frame]), ({ markers }) => markers)).toEqual([
    undefined,
    [{ name: "late", offsetMs: 100 }],
    undefined,
  ]);
});

test("a loop that starts inside a frame leaves each of its markers once, at its own time", () => {
  const markers = [
    { name: "early", offsetMs: 100 },
    { name: "late", offsetMs: 700 },
  ];
  expect(Array.from(rotate([{ durationMs: 1000, markers }], 50), (frame) => frame.markers)).toEqual([
    [{ name: "late", offsetMs: 200 }],
    [{ name: "early", offsetMs: 100 }],
  ]);
});
