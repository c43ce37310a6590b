import {
  type Frame,
  joined,
  partOfFrame,
  retimed,
  samePicture,
  type Timed,
  totalMs,
} from "../model/frame.js";

const BLINK_MS = 600;
/** Sums of times may miss a boundary by this much. */
const ROUNDING_MS = 1e-6;

/** Folds each frame into the one before where `merge` gives a frame for the two. The total time is kept. */
function* fold<T extends Timed>(
  frames: Iterable<T>,
  merge: (held: T, next: T) => T | undefined,
): Generator<T> {
  let held: T | undefined;
  for (const frame of frames) {
    const merged = held && merge(held, frame);
    if (held && !merged) yield held;
    held = merged ?? frame;
  }
  if (held) yield held;
}

/** Adds the time of a frame that changes nothing to the frame before. */
export function mergeRepeats(frames: Iterable<Frame>): Generator<Frame> {
  return fold(frames, (held, next) => (samePicture(held, next) ? joined(held, next, held) : undefined));
}

/** Lets the next frame replace each one that is shown for less than the given time. */
export function dropBriefer<T extends Timed>(frames: Iterable<T>, leastMs: number): Generator<T> {
  return fold(frames, (held, next) =>
    held.durationMs < leastMs - ROUNDING_MS ? joined(held, next, next) : undefined,
  );
}

/** Lowers the frame rate where the program or a person set the pace. Every action of a script keeps its frame. */
export function thinSampled(frames: Iterable<Frame>, perSecond: number): Generator<Frame> {
  const isUnscripted = ({ sampled, byHand }: Frame): boolean | undefined => sampled || byHand;
  return fold(frames, (held, next) =>
    isUnscripted(held) && isUnscripted(next) && held.durationMs < 1000 / perSecond
      ? joined(held, next, next)
      : undefined,
  );
}

/** The same frames, played faster. */
export function spedUp(frames: Iterable<Frame>, speed: number): Frame[] {
  return Array.from(frames, (frame) => (speed === 1 ? frame : retimed(frame, frame.durationMs / speed)));
}

/** Hides the cursor for every other beat. As in a terminal, it is lit again whenever it moves. */
export function* blinkCursor(frames: Iterable<Frame>): Generator<Frame> {
  let place = "";
  let stillMs = 0;
  for (const frame of frames) {
    const { cursor } = frame.screen;
    const newPlace = `${cursor.col},${cursor.row}`;
    if (newPlace !== place) stillMs = 0;
    place = newPlace;
    const unlit = { ...frame.screen, cursor: { ...cursor, visible: false } };
    let leftMs = frame.durationMs;
    do {
      const beat = Math.floor((stillMs + ROUNDING_MS) / BLINK_MS);
      const durationMs = cursor.visible ? Math.min(leftMs, (beat + 1) * BLINK_MS - stillMs) : leftMs;
      yield {
        ...partOfFrame(frame, frame.durationMs - leftMs, durationMs),
        screen: beat % 2 ? unlit : frame.screen,
      };
      stillMs += durationMs;
      leftMs -= durationMs;
    } while (leftMs > ROUNDING_MS);
  }
}

/** Starts the loop some percentage of the way in, and plays the part before it last. */
export function* rotate(frames: Iterable<Frame>, percent: number): Generator<Frame> {
  const cutMs = (totalMs(frames) * (percent % 100)) / 100;
  for (const isHead of [false, true]) {
    let startMs = 0;
    for (const frame of frames) {
      const headMs = Math.min(Math.max(cutMs - startMs, 0), frame.durationMs);
      const durationMs = isHead ? headMs : frame.durationMs - headMs;
      if (durationMs > 0 || (!isHead && frame.durationMs === 0))
        yield partOfFrame(frame, isHead ? 0 : headMs, durationMs);
      startMs += frame.durationMs;
    }
  }
}
