import fc from "fast-check";
import { expect, test } from "vitest";
import { totalMs } from "../../src/model/frame.js";
import { applyEdits } from "../../src/timeline/edit.js";

const film = (count) => Array.from({ length: count }, (_, id) => ({ id, durationMs: 100 + id }));

test("edits do what they would to a plain list", () => {
  const edits = fc.integer({ min: 1, max: 12 }).chain((count) => {
    const index = fc.nat(count - 1);
    const range = fc.tuple(index, index).map((ends) => ends.sort((a, b) => a - b));
    const some = (arbitrary) => fc.array(arbitrary, { maxLength: 2 });
    return fc.record({
      count: fc.constant(count),
      drop: some(range),
      keep: some(range),
      delay: some(fc.tuple(index, fc.nat(5000))),
      move: some(fc.tuple(index, index)),
      speed: fc.constantFrom(1, 2, 0.5),
    });
  });
  fc.assert(
    fc.property(edits, ({ count, drop, keep, delay, move, speed }) => {
      let list = film(count).map((frame) => ({ ...frame, durationMs: frame.durationMs / speed }));
      for (const [id, ms] of delay) list[id].durationMs = ms;
      const place = (id) => list.findIndex((frame) => frame.id === id);
      for (const [id, before] of move.filter(([a, b]) => a !== b)) {
        const [frame] = list.splice(place(id), 1);
        list.splice(place(before), 0, frame);
      }
      const within = (ranges, id) => ranges.some(([first, last]) => id >= first && id <= last);
      list = list.filter(({ id }) => !within(drop, id) && (keep.length === 0 || within(keep, id)));
      const edit = () =>
        applyEdits(film(count), {
          drop: drop.map((range) => range.join("-")),
          keep: keep.map((range) => range.join("-")),
          delay: delay.map(([id, ms]) => `${id}=${ms}ms`),
          move: move.map((pair) => pair.join(":")),
          speed,
        });
      if (list.length) expect(edit()).toEqual(list);
      else expect(edit).toThrow("leave no frame");
    }),
    { numRuns: 1000 },
  );
});

test("ranges may be open, and a block may move to the end", () => {
  expect(applyEdits(film(6), { drop: ["0,last"], move: ["1-2:end"] }).map(({ id }) => id)).toEqual([
    3, 4, 1, 2,
  ]);
  expect(applyEdits(film(6), { keep: ["4-"] }).map(({ id }) => id)).toEqual([4, 5]);
});

test("a frame that is not there is an error", () => {
  expect(() => applyEdits(film(3), { drop: ["3"] })).toThrow("there is no frame 3; the input has 3 frames");
  expect(() => applyEdits(film(3), { delay: ["1"] })).toThrow("write it like 5=2s");
});

/** Four frames of a second each, with a marker half way through the second and one at the start of the last. */
const CHAPTERS = [
  { id: 0, durationMs: 1000 },
  { id: 1, durationMs: 1000, markers: [{ name: "set-up", offsetMs: 500 }] },
  { id: 2, durationMs: 1000 },
  { id: 3, durationMs: 1000, markers: [{ name: "set-up: done", offsetMs: 0 }] },
];

test.each([
  [{ drop: ["1s-3s"] }, "0:1000 3:1000[set-up: done@0]"],
  [{ drop: ["750ms-1.25s"] }, "0:750 1:750[set-up@250] 2:1000 3:1000[set-up: done@0]"],
  [{ drop: ["2.25s..2.5s", "3s-"] }, "0:1000 1:1000[set-up@500] 2:750"],
  [{ keep: ["0.5s-1.5s"], drop: ["0"] }, "1:500"],
  [{ keep: ["2.5s"] }, "2:1000[set-up@0]"],
  [{ drop: ["marker:set-up"] }, "0:1000 1:500 3:1000[set-up: done@0]"],
  [{ keep: ["marker:0.."] }, "1:500[set-up@0] 2:1000 3:1000[set-up: done@0]"],
  [{ keep: ["..marker:set-up"], delay: ["0s-500ms=2s"] }, "0:2000 1:500"],
  [{ keep: ["marker:0-marker:1"] }, "1:500[set-up@0] 2:1000"],
  [{ move: ["marker:1:0"], drop: ["1"] }, "3:1000[set-up: done@0] 0:1000 2:1000[set-up@0]"],
  [{ drop: ["1.2s-2.3s"] }, "0:1000 1:200 2:700[set-up@0] 3:1000[set-up: done@0]"],
  [{ drop: ["1.2s-1.9s"] }, "0:1000 1:300[set-up@200] 2:1000 3:1000[set-up: done@0]"],
  [{ keep: ["0-2"], speeds: ["0=4", "marker:0=2"], speed: 2 }, "0:125 1:375[set-up@250] 2:250"],
])("times and markers name parts of frames: %j", (edits, expected) => {
  const marks = (markers = []) => markers.map(({ name, offsetMs }) => `[${name}@${offsetMs}]`).join("");
  const frames = applyEdits(CHAPTERS, edits);
  expect(frames.map(({ id, durationMs, markers }) => `${id}:${durationMs}${marks(markers)}`).join(" ")).toBe(
    expected,
  );
});

test("dropping a range of time shortens any film by just that much", () => {
  const durations = fc.array(fc.integer({ min: 20, max: 900 }), { minLength: 1, maxLength: 9 });
  fc.assert(
    fc.property(durations, fc.nat(), fc.nat(), (durationsMs, a, b) => {
      const frames = durationsMs.map((durationMs) => ({ durationMs }));
      const [fromMs, toMs] = [a, b].map((ms) => ms % totalMs(frames)).sort((x, y) => x - y);
      fc.pre(fromMs < toMs);
      const edited = applyEdits(frames, { drop: [`${fromMs}ms-${toMs}ms`] });
      expect(totalMs(edited)).toBe(totalMs(frames) - (toMs - fromMs));
    }),
  );
});

test.each([
  ["2s-9s", "9s is past the end of the input, at 4 s"],
  ["3s-1s", "runs backwards"],
  ["2-3s", "give both ends a unit"],
  ["-3", "is not a frame"],
  ["marker:set", 'more than one marker matches "set"'],
  ["marker:", 'no marker matches ""'],
])("--drop %s is refused", (list, message) => {
  expect(() => applyEdits(CHAPTERS, { drop: [list] })).toThrow(message);
});
