import { type Frame, partOfFrame } from "../model/frame.js";
import { BLINK, CELL, HIDDEN, type Row, type Screen } from "../model/screen.js";

/** The same as the cursor's, so that the two blink together. */
const BEAT_MS = 600;
/** Sums of times may miss a boundary by this much. */
const ROUNDING_MS = 1e-6;

function blinks(row: Row): boolean {
  for (let at = 0; at < row.length; at += CELL) if (row[at]! & BLINK) return true;
  return false;
}

/** The screen without its blinking text, if it has any. Rows that it shares with `steady` are known to have none. */
function unlit(screen: Screen, steady: Screen | undefined): Screen | undefined {
  if (!screen.rows.some((row, y) => row !== steady?.rows[y] && blinks(row))) return undefined;
  const hide = (word: number, at: number): number => (at % CELL === 0 && word & BLINK ? word | HIDDEN : word);
  return { ...screen, rows: screen.rows.map((row) => (blinks(row) ? row.map(hide) : row)) };
}

/** Hides blinking text for every other beat, starting lit. The total time is kept, and other frames are untouched. */
export function* blinkText(frames: Iterable<Frame>): Generator<Frame> {
  let blinkedMs = 0;
  let steady: Screen | undefined;
  for (const frame of frames) {
    const dark = unlit(frame.screen, steady);
    if (!dark) {
      blinkedMs = 0;
      steady = frame.screen;
      yield frame;
      continue;
    }
    let leftMs = frame.durationMs;
    do {
      const beat = Math.floor((blinkedMs + ROUNDING_MS) / BEAT_MS);
      const durationMs = Math.min(leftMs, (beat + 1) * BEAT_MS - blinkedMs);
      yield {
        ...partOfFrame(frame, frame.durationMs - leftMs, durationMs),
        screen: beat % 2 ? dark : frame.screen,
      };
      blinkedMs += durationMs;
      leftMs -= durationMs;
    } while (leftMs > ROUNDING_MS);
  }
}
