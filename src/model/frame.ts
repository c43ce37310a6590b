import { type Screen, sameScreen } from "./screen.js";
import type { Theme } from "./theme.js";

/** A chapter mark, some way into a frame. */
export interface Marker {
  readonly name: string;
  readonly offsetMs: number;
}

/** Anything that is shown for a time. */
export interface Timed {
  readonly durationMs: number;
  readonly markers?: readonly Marker[] | undefined;
}

/** A screen, how long it is shown, and what led to it. */
export interface Frame extends Timed {
  readonly screen: Screen;
  /** The action that led to this screen, for people to read. */
  readonly label?: string | undefined;
  /** The key that led to it, in `kbd` notation; present only where it may be shown. */
  readonly key?: string | undefined;
  /** The recent keys as the key strip shows them. */
  readonly keys?: string | undefined;
  readonly caption?: string | undefined;
  /** Set where the program's own timing made the frame, and not an action. */
  readonly sampled?: boolean | undefined;
}

/** Frames with what is known about them as a whole. */
export interface Film {
  /** May be iterated any number of times, so that a long film need not be held in memory. */
  readonly frames: Iterable<Frame>;
  readonly theme?: Theme | undefined;
  readonly title?: string | undefined;
  /** A summary of the frames, for formats that cannot be read back to carry. */
  readonly fingerprint?: string;
}

/** An iterable that starts a generator afresh for each pass. */
export function repeatable<T>(generate: () => Iterator<T>): Iterable<T> {
  return { [Symbol.iterator]: generate };
}

/** The same frame shown for another time, with its markers moved in proportion. */
export function retimed<T extends Timed>(frame: T, durationMs: number): T {
  const ratio = frame.durationMs ? durationMs / frame.durationMs : 0;
  const markers = frame.markers?.map(({ name, offsetMs }) => ({ name, offsetMs: offsetMs * ratio }));
  return { ...frame, durationMs, markers };
}

/** One frame in place of two: it looks like `shown`, and has the time and markers of both. */
export function joined<T extends Timed>(first: T, second: T, shown: T): T {
  const later = second.markers?.map(({ name, offsetMs }) => ({
    name,
    offsetMs: first.durationMs + offsetMs,
  }));
  const markers = later ? [...(first.markers ?? []), ...later] : first.markers;
  return { ...shown, durationMs: first.durationMs + second.durationMs, markers };
}

/** Whether two frames give the same picture. */
export function samePicture(a: Frame, b: Frame): boolean {
  return (
    (a.caption ?? "") === (b.caption ?? "") &&
    (a.keys ?? "") === (b.keys ?? "") &&
    sameScreen(a.screen, b.screen)
  );
}

/** The length of some frames. */
export function totalMs(frames: Iterable<Timed>): number {
  let sum = 0;
  for (const frame of frames) sum += frame.durationMs;
  return sum;
}
