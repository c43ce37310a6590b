import { expect, test } from "vitest";
import { firstDifference } from "../../src/timeline/compare.js";

/** A key, then a four-frame spinner whose frames last the given times, then the result. */
function spinning(durationsMs) {
  const spinner = durationsMs.map((durationMs, index) => ({ id: `spinner ${index % 4}`, durationMs }));
  return [{ id: "key", durationMs: 80 }, ...spinner, { id: "result", durationMs: 2000 }];
}

const differs = (old, fresh) =>
  firstDifference(
    old,
    fresh,
    fresh.map(({ awaited }, index) => ({ sampled: index > 0, awaited })),
  ) !== undefined;

const steady = (count, durationMs) => spinning(Array(count).fill(durationMs));

test("an animation in real time may jitter, and stall once", () => {
  const jittery = Array.from({ length: 22 }, (_, index) => (index === 7 ? 240 : [70, 90, 80][index % 3]));
  expect(differs(steady(24, 80), spinning(jittery))).toBe(false);
});

test("an animation of the same length and pictures at another pace is a difference", () => {
  expect(differs(steady(24, 80), steady(16, 120))).toBe(true);
  expect(differs(steady(24, 80), steady(48, 40))).toBe(true);
});

test("a pause in real time may grow or shrink by half, and not double", () => {
  expect([1900, 1200, 3000, 750].map((ms) => differs(spinning([1500]), spinning([ms])))).toEqual([
    false,
    false,
    true,
    true,
  ]);
});

test("a pause after a wait is held to its length, however long the wait", () => {
  const pausing = (waitMs, pauseMs) =>
    spinning([waitMs]).with(-1, { id: "result", durationMs: pauseMs, awaited: true });
  expect(differs(pausing(4000, 2000), pausing(5000, 2100))).toBe(false);
  expect(differs(pausing(4000, 2000), pausing(4000, 1000))).toBe(true);
});
