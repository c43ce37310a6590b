import { expect, test } from "vitest";
import { totalMs } from "../../src/model/frame.js";
import { showPointer } from "../../src/timeline/pointer.js";
import { screenOf } from "../support/terminal-output.js";

/** Frames with a pointer; each step is a time and the gesture that caused it, and its screen shows its number. */
function filmed(...steps) {
  const frames = steps.map(([durationMs], index) => ({ screen: screenOf(`${index}`, 60, 10), durationMs }));
  const shown = [...showPointer(frames, (_, index) => steps[index][1])];
  return { shown, during: (step) => shown.filter(({ screen }) => screen === frames[step].screen) };
}

const click = (col, row) => ({ col, row, button: "click" });

test("the pointer reaches its target before the click's result shows, in the time that there was", () => {
  const { shown, during } = filmed([2000], [2000, click(2, 1)], [1000, click(40, 8)]);
  expect(totalMs(shown)).toBe(5000);
  expect(during(0)[0].pointer).toBeUndefined();
  const cols = during(1).map(({ pointer }) => pointer.col);
  expect(cols).toEqual(cols.toSorted((a, b) => a - b));
  expect(new Set(cols).size).toBeGreaterThan(20);
  expect(
    during(1)
      .slice(-2)
      .map(({ pointer }) => pointer),
  ).toEqual([false, true].map((pressed) => ({ col: 40, row: 8, pressed })));
  expect(during(2).map(({ pointer, durationMs }) => [pointer.pressed, durationMs])).toEqual([
    [true, 160],
    [false, 840],
  ]);
});

test("time is added where there is too little to glide in", () => {
  const { during } = filmed([50, click(0, 0)], [50, click(50, 0)]);
  expect(totalMs(during(0))).toBe(160 + 600 + 200);
});

test("the button stays down through a drag, and the pointer can be hidden", () => {
  const { during } = filmed(
    [900, { col: 1, row: 1, button: "down" }],
    [50, { col: 30, row: 1, button: "up" }],
    [50, "hide"],
  );
  expect(during(0).every(({ pointer }) => pointer.pressed)).toBe(true);
  expect([during(1)[0].pointer.pressed, during(2)[0].pointer]).toEqual([false, undefined]);
});

test("a frame that is cut keeps its key and each marker once", () => {
  const screen = screenOf("");
  const frames = [{ screen, durationMs: 1000, key: "a", markers: [{ name: "m", offsetMs: 500 }] }];
  const shown = [...showPointer(frames, () => click(1, 1))];
  expect(shown.map(({ key, markers }) => [key, markers])).toEqual([
    ["a", undefined],
    [undefined, [{ name: "m", offsetMs: 340 }]],
  ]);
});
