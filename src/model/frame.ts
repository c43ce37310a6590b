import { LIMITS } from "./limits.js";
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

/** Columns `start` up to `end` of one row, counted from 0. */
export interface CellSpan {
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/** The mouse pointer, at a cell counted from 0; between cells while it glides. */
export interface Pointer {
  readonly col: number;
  readonly row: number;
  readonly pressed: boolean;
}

/** What stopmo draws over a screen. */
export interface Overlays {
  readonly caption?: string | undefined;
  /** The recent keys as the key strip shows them. */
  readonly keys?: string | undefined;
  /** The cells to draw the eye to; if there are any, the rest is dimmed. */
  readonly highlight?: readonly CellSpan[] | undefined;
  readonly pointer?: Pointer | undefined;
}

/** The names of all overlays. */
export const OVERLAYS = ["caption", "keys", "highlight", "pointer"] as const;

/** A screen, how long it is shown, and what led to it. */
export interface Frame extends Timed, Overlays {
  readonly screen: Screen;
  /** The action that led to this screen, for people to read. */
  readonly label?: string | undefined;
  /** The key that led to it, in `kbd` notation; present only where it may be shown. */
  readonly key?: string | undefined;
  /** Set where the program's own timing made the frame, and not an action. */
  readonly sampled?: boolean | undefined;
  /** Set where a key in a recording made the frame, at a person's pace. */
  readonly byHand?: boolean | undefined;
  /** Set where a sampled frame ended a wait as it came, so that the script has timed the rest of it. */
  readonly awaited?: boolean | undefined;
  /** The line of the script that was running when this screen came. */
  readonly line?: number | undefined;
}

/** What may be shown of a script beside its film: nothing that was hidden or masked. */
export interface Listing {
  readonly name: string;
  /** Numbered from 1. Lines that may not be shown are left out. */
  readonly lines: readonly { readonly number: number; readonly text: string }[];
  readonly failure?: { readonly line: number; readonly message: string } | undefined;
}

/** Frames with what is known about them as a whole. */
export interface Film {
  /** May be iterated any number of times, so that a long film need not be held in memory. */
  readonly frames: Iterable<Frame>;
  readonly theme?: Theme | undefined;
  readonly title?: string | undefined;
  /** A summary of the frames, for formats that cannot be read back to carry, or the mark of a take. */
  readonly fingerprint?: string;
  /** The script that made it, for formats that can show it. */
  readonly listing?: Listing | undefined;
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

/** One overlay as the text that a cast holds for it; empty if it is not there. */
export function formatOverlay(overlays: Overlays, name: keyof Overlays): string {
  const { highlight = [], pointer } = overlays;
  if (name === "highlight") return highlight.map(({ row, start, end }) => `${row},${start},${end}`).join(" ");
  if (name === "pointer") return pointer ? `${pointer.col},${pointer.row},${Number(pointer.pressed)}` : "";
  return overlays[name] ?? "";
}

/** Reads what `formatOverlay` wrote, leaving out any part that it cannot have written. */
export function parseOverlay(name: keyof Overlays, text: string): Overlays {
  if (name === "caption" || name === "keys") return { [name]: text };
  const triples = text
    .split(" ")
    .map((part) => part.split(",").map(Number))
    .filter((numbers): numbers is [number, number, number] => numbers.length === 3)
    .filter((numbers) => numbers.every((number) => number >= 0 && number <= LIMITS.columns));
  if (name === "pointer") {
    const [pointer] = triples.map(([col, row, pressed]) => ({ col, row, pressed: pressed === 1 }));
    return { pointer };
  }
  const spans = triples
    .filter((numbers) => numbers.every(Number.isInteger))
    .map(([row, start, end]) => ({ row, start, end }));
  return { highlight: spans.length ? spans : undefined };
}

/** Whether two frames give the same picture. */
export function samePicture(a: Omit<Frame, "durationMs">, b: Omit<Frame, "durationMs">): boolean {
  const sameOverlay = (name: keyof Overlays): boolean =>
    a[name] === b[name] || formatOverlay(a, name) === formatOverlay(b, name);
  return OVERLAYS.every(sameOverlay) && sameScreen(a.screen, b.screen);
}

/** The length of some frames. */
export function totalMs(frames: Iterable<Timed>): number {
  let sum = 0;
  for (const frame of frames) sum += frame.durationMs;
  return sum;
}

/** The part of a frame that starts some way into it, with the markers that fall there. The last part has those at its end. */
export function partOfFrame<T extends Timed>(frame: T, startMs: number, durationMs: number): T {
  const endMs = startMs + durationMs < frame.durationMs - 1e-6 ? startMs + durationMs : Infinity;
  const markers = frame.markers
    ?.filter(({ offsetMs }) => offsetMs >= startMs && offsetMs < endMs)
    .map(({ name, offsetMs }) => ({ name, offsetMs: offsetMs - startMs }));
  return { ...frame, durationMs, markers: markers?.length ? markers : undefined };
}
