// The stages that make a film's frames out of those that were logged.
import type { Frame } from "../model/frame.js";
import type { Gesture, Highlight, LoggedFrame } from "../session/frame-log.js";
import { highlightMatches } from "../timeline/highlight.js";
import { showKeys } from "../timeline/key-strip.js";
import { delayLines } from "../timeline/line-delay.js";
import type { Masker } from "../timeline/masker.js";
import { dropBriefer, mergeRepeats } from "../timeline/pace.js";
import { showPointer } from "../timeline/pointer.js";

const INSTANT_MS = 0.001;

/** Masks frames. They keep their cues, and a gesture moves with the text that it was aimed at. It comes before every other stage. */
export function maskLogged(frames: readonly LoggedFrame[], masker: Masker): LoggedFrame[] {
  const aimedFrom = (index: number): Gesture | undefined => {
    const next = frames[index + 1]?.cues.gesture;
    return next === frames[index]!.cues.gesture ? undefined : next;
  };
  const masked = masker.frames(
    frames.map((frame, index) => {
      const aim = aimedFrom(index);
      return aim ? { ...frame, pointer: { col: aim.col, row: aim.row, pressed: false } } : frame;
    }),
  );
  const moved = new Map<Gesture | undefined, Gesture>();
  return masked.map(({ pointer, ...frame }, index) => {
    const { cues } = frames[index]!;
    const aim = aimedFrom(index);
    if (aim && pointer) moved.set(aim, { ...aim, col: pointer.col });
    return { ...frame, cues: moved.has(cues.gesture) ? { ...cues, gesture: moved.get(cues.gesture) } : cues };
  });
}

function highlighted(frames: Iterable<LoggedFrame>): Iterable<LoggedFrame> {
  return highlightMatches(frames, ({ cues }) => cues.highlight?.pattern);
}

function withPointer(frames: Iterable<LoggedFrame>): Iterable<LoggedFrame> {
  let last: Gesture | undefined;
  return showPointer(frames, ({ cues: { gesture } }) => {
    if (gesture === last) return undefined;
    last = gesture;
    return gesture ?? "hide";
  });
}

function withRestingPointer(frame: LoggedFrame): LoggedFrame {
  const { gesture } = frame.cues;
  return gesture ? { ...frame, pointer: { col: gesture.col, row: gesture.row, pressed: false } } : frame;
}

/** Cues hold patterns, which may spell what a mask hides. */
function withoutCues(frames: Iterable<LoggedFrame>): Frame[] {
  return Array.from(frames, (logged) => {
    const frame: Frame & { cues?: unknown } = { ...logged };
    delete frame.cues;
    return frame;
  });
}

/** Draws what the cues ask for, and leaves one frame for each picture that is seen. */
export function filmFrames(masked: readonly LoggedFrame[]): Frame[] {
  const delayed = delayLines(masked, ({ cues }) => cues.lineDelayMs ?? 0);
  const shown = withoutCues(showKeys(withPointer(highlighted(delayed)), ({ cues }) => cues.endsKeys));
  return [...mergeRepeats(dropBriefer(mergeRepeats(shown), INSTANT_MS))];
}

/** Draws what the cues ask for on frames that each stand alone. */
export function stillFrames(masked: readonly LoggedFrame[]): Frame[] {
  return withoutCues(highlighted(masked.map(withRestingPointer)));
}

/** The highlights that match in none of their frames. */
export function unseenHighlights(masked: readonly LoggedFrame[]): Highlight[] {
  const asked = new Set(masked.flatMap(({ cues }) => cues.highlight ?? []));
  const pending = highlightMatches(masked, ({ cues: { highlight } }) =>
    highlight && asked.has(highlight) ? highlight.pattern : undefined,
  );
  for (const { highlight, cues } of pending) if (highlight) asked.delete(cues.highlight!);
  return [...asked];
}
