import type { Cast } from "../formats/cast/read.js";
import type { Embedded } from "../formats/gif/embed.js";
import { LEAST_DELAY_MS } from "../formats/table.js";
import type { Warn } from "../model/errors.js";
import { EVENT } from "../model/event.js";
import { type Frame, partOfFrame } from "../model/frame.js";
import { sameScreen, type Screen } from "../model/screen.js";
import type { Picture } from "../render/picture.js";

/** Sums of times may miss an event's by this much. */
const ROUNDING_MS = 0.01;

/** A replay joins frames that look the same, as a cut can leave them. Each has an event and a picture of its own. */
export function* framePerEvent(frames: Iterable<Frame>, { events }: Cast): Generator<Frame> {
  const startsMs = [...events].flatMap(({ code, timeMs }) => (code === EVENT.output ? [timeMs] : []));
  let next = 0;
  let startMs = 0;
  for (const frame of frames) {
    let doneMs = 0;
    for (; startsMs[next]! - startMs < frame.durationMs - ROUNDING_MS; next++) {
      const cutMs = startsMs[next]! - startMs;
      if (cutMs - doneMs < ROUNDING_MS) continue;
      yield partOfFrame(frame, doneMs, cutMs - doneMs);
      doneMs = cutMs;
    }
    yield doneMs ? partOfFrame(frame, doneMs, frame.durationMs - doneMs) : frame;
    startMs += frame.durationMs;
  }
}

/** Whether a GIF's pictures still have the size that its cast was embedded with, and the number and delays of its frames. */
export function isInStep(
  { width, height }: Embedded,
  pictures: readonly Picture[],
  frames: Iterable<Frame>,
): boolean {
  const [first] = pictures;
  if ((width ?? first!.width) !== first!.width || (height ?? first!.height) !== first!.height) return false;
  let count = 0;
  let leadMs = 0;
  for (const { durationMs } of frames) {
    leadMs += durationMs - (pictures[count++]?.durationMs ?? Infinity);
    if (Math.abs(leadMs) > LEAST_DELAY_MS) return false;
  }
  return count === pictures.length;
}

/** Warns that a cursor cannot be made steady whose blinks an embedded cast holds as frames. */
export function warnOfBlinks(name: string, frames: Iterable<Frame>, warn: Warn): void {
  let lit: Screen | undefined;
  for (const { screen } of frames) {
    if (lit && sameScreen({ ...lit, cursor: { ...lit.cursor, visible: false } }, screen))
      return warn(
        `the cursor's blinks are frames of ${name}, so they stay; make it again without them, from its tape or cast`,
      );
    lit = screen.cursor.visible ? screen : undefined;
  }
}
