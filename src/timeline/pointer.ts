import { type Frame, partOfFrame, type Pointer, totalMs } from "../model/frame.js";

/** What the mouse did to cause a frame, at a cell counted from 0. A click lets go by itself. */
export interface Gesture {
  readonly col: number;
  readonly row: number;
  readonly button: "up" | "down" | "click";
}

const STEP_MS = 20;
/** A click is seen for this long. */
const PRESS_MS = 160;
/** The pointer rests on its target for this long before it acts. */
const AIM_MS = 200;
/** A button is seen to go down this long before its result, so that the click is seen on what it hits. */
const EARLY_PRESS_MS = 100;
const LEAST_GLIDE_MS = 200;
const MOST_GLIDE_MS = 600;
const GLIDE_MS_PER_COL = 10;
/** A row is about as tall as this many columns are wide. */
const ROW_IN_COLS = 2;

/** Where the pointer is from some time on. */
interface Stop {
  readonly atMs: number;
  readonly pointer: Pointer | undefined;
}

/** The places between two, starting and ending gently. A neighbouring cell is reached at once. */
function path(from: Pointer, to: Gesture): Pointer[] {
  const distance = Math.hypot(to.col - from.col, (to.row - from.row) * ROW_IN_COLS);
  if (distance <= Math.hypot(1, ROW_IN_COLS)) return [];
  const glideMs = Math.min(MOST_GLIDE_MS, LEAST_GLIDE_MS + distance * GLIDE_MS_PER_COL);
  const steps = Math.round(glideMs / STEP_MS);
  return Array.from({ length: steps }, (_, step) => {
    const time = (step + 1) / steps;
    const share = time * time * (3 - 2 * time);
    const between = (start: number, end: number): number =>
      Math.round((start + (end - start) * share) * 100) / 100;
    return { col: between(from.col, to.col), row: between(from.row, to.row), pressed: from.pressed };
  });
}

/** The pointer first comes from a little below its target and to the right, as far as the screen allows. */
function entrance({ col, row }: Gesture, { screen }: Frame): Pointer {
  return {
    col: Math.min(screen.cols - 1, col + 12),
    row: Math.min(screen.rows.length - 1, row + 3),
    pressed: false,
  };
}

/** Cuts frames wherever the pointer changes. The first piece of each keeps its action. */
function* cutAt<T extends Frame>(frames: readonly T[], stops: readonly Stop[]): Generator<T> {
  let startMs = 0;
  for (const frame of frames) {
    const frameStartMs = startMs;
    const endMs = startMs + frame.durationMs;
    const cutsMs = stops.map(({ atMs }) => atMs).filter((atMs) => atMs > startMs && atMs < endMs);
    let piece = frame;
    for (const cutMs of [...new Set(cutsMs), endMs]) {
      const { pointer } = stops.findLast(({ atMs }) => atMs <= startMs)!;
      const part = cutsMs.length ? partOfFrame(piece, startMs - frameStartMs, cutMs - startMs) : piece;
      yield pointer || cutsMs.length ? { ...part, pointer } : frame;
      piece = { ...frame, key: undefined, label: undefined };
      startMs = cutMs;
    }
  }
}

/** The frames from one gesture up to the next, with the pointer's way there in their last moments. */
function* between<T extends Frame>(
  frames: readonly T[],
  from: Gesture | undefined,
  to: Gesture | undefined,
): Generator<T> {
  const last = frames.at(-1);
  if (!last) return;
  const resting = from && { col: from.col, row: from.row, pressed: from.button === "down" };
  const stops: Stop[] = [{ atMs: 0, pointer: resting && { ...resting, pressed: from.button !== "up" } }];
  const way = to ? path(resting ?? entrance(to, last), to) : [];
  const wayMs = way.length && way.length * STEP_MS + AIM_MS;
  const pressMs = from?.button === "click" ? PRESS_MS : 0;
  const lengthMs = totalMs(frames);
  const addedMs = wayMs && Math.max(0, pressMs + wayMs - lengthMs);
  // Between the two clicks of a double click, the button is still seen to rise.
  if (pressMs) stops.push({ atMs: Math.min(pressMs, (lengthMs + addedMs) / 2), pointer: resting });
  way.forEach((pointer, step) => stops.push({ atMs: lengthMs + addedMs - wayMs + step * STEP_MS, pointer }));
  if (to && way.length && to.button !== "up")
    stops.push({ atMs: lengthMs + addedMs - EARLY_PRESS_MS, pointer: { ...way.at(-1)!, pressed: true } });
  yield* cutAt(frames.with(-1, { ...last, durationMs: last.durationMs + addedMs }), stops);
}

/**
 * Draws the pointer from the first gesture until `"hide"`. It glides to each target while the frames before are
 * shown, and time is added only where they are too brief for that.
 */
export function* showPointer<T extends Frame>(
  frames: Iterable<T>,
  gestureOf: (frame: T, index: number) => Gesture | "hide" | undefined,
): Generator<T> {
  let held: T[] = [];
  let from: Gesture | undefined;
  let index = 0;
  for (const frame of frames) {
    const gesture = gestureOf(frame, index++);
    if (gesture) {
      const to = gesture === "hide" ? undefined : gesture;
      yield* between(held, from, to);
      held = [];
      from = to;
    }
    held.push(frame);
  }
  yield* between(held, from, undefined);
}
