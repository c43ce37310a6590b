import { firstWhere } from "../model/bisect.js";
import { InputError } from "../model/errors.js";
import { retimed, type Timed } from "../model/frame.js";
import { parseDurationMs, parseNumber, SPEED_RANGE } from "../model/quantities.js";
import { Ruler, type Stretch } from "./stretches.js";

/**
 * Changes to a list of frames. These are named as they are in the input: by number from 0 (`3`, `7-9`, `10-`, `last`),
 * by time (`2s-4s`), or by marker (`marker:build`, `marker:build..marker:test`).
 */
export interface Edits {
  /** Lists of frames to leave out, such as `3,7-9`. A frame that lies partly in a range loses that much time. */
  drop?: readonly string[];
  /** Lists of frames to keep, leaving out all others. */
  keep?: readonly string[];
  /** New times, such as `5=2s`; no speed changes them. */
  delay?: readonly string[];
  /** Moves such as `9:2`, which puts frame 9 before frame 2; `9:end` puts it last. */
  move?: readonly string[];
  /** Speeds for some frames, such as `10-40=2`, on top of `speed`. */
  speeds?: readonly string[];
  speed?: number;
}

/** A stretch that stays in the film, and how much faster it plays. */
interface Piece extends Stretch {
  readonly speed: number;
}

/** What becomes of one of the input's frames. */
export interface Cut {
  readonly index: number;
  readonly pieces: readonly Piece[];
  readonly delayMs: number | undefined;
}

/** A marker's name may hold any sign, and a marker is itself written with a colon. */
const LAST_EQUALS = /=(?=[^=]*$)/;
const COLON = /(?<!marker):/;
/** A place that is worked out from a time may miss the edge of a piece by this much. */
const ROUNDING = 1e-9;

function halves(edit: string, separator: RegExp, example: string): [string, string] {
  const parts = edit.split(separator);
  if (parts.length !== 2) throw new InputError(`cannot read "${edit}"; write it like ${example}`);
  return parts as [string, string];
}

function moved(order: readonly number[], move: string, ruler: Ruler): number[] {
  const [what, where] = halves(move, COLON, "9:2");
  const block = new Set(ruler.numbers(what));
  const isLast = where === "end" || Number(where) === order.length;
  const cut = isLast ? order.length : order.indexOf(ruler.numbers(where)[0]!);
  const others = (part: number[]): number[] => part.filter((index) => !block.has(index));
  return [...others(order.slice(0, cut)), ...block, ...others(order.slice(cut))];
}

/** Divides a frame wherever a stretch starts or ends in it. */
function divided(index: number, stretches: readonly Stretch[]): Stretch[] {
  const inside = stretches.flatMap(({ from, to }) => [from, to]).filter((at) => at > index && at < index + 1);
  const edges = [index, ...new Set(inside.sort((a, b) => a - b)), index + 1];
  return edges.slice(1).map((to, n) => ({ from: edges[n]!, to }));
}

const covers = ({ from, to }: Stretch, place: number): boolean => from <= place && place < to;

/** Each of some edits that names frames, as it is written. */
export function selectorsOf({ drop, keep, delay, move, speeds }: Edits): string[] {
  return [drop, keep, delay, move, speeds].flatMap((list) => list ?? []);
}

/** Whether some edits ask for nothing. */
export function areNoEdits(edits: Edits): boolean {
  return (edits.speed ?? 1) === 1 && selectorsOf(edits).length === 0;
}

/** Works out which frames stay, in their new order. */
export function planEdits(frames: readonly Timed[], edits: Edits): Cut[] {
  const ruler = new Ruler(frames);
  const dropped = (edits.drop ?? []).flatMap((list) => ruler.stretches(list));
  const kept = (edits.keep ?? []).flatMap((list) => ruler.stretches(list));
  const usualSpeed = parseNumber(edits.speed ?? 1, SPEED_RANGE);
  const sped = (edits.speeds ?? []).flatMap((edit) => {
    const [list, factor] = halves(edit, LAST_EQUALS, "10-40=2");
    return ruler.stretches(list).map((stretch) => ({ ...stretch, speed: parseNumber(factor, SPEED_RANGE) }));
  });
  const delaysMs = new Map<number, number>();
  for (const delay of edits.delay ?? []) {
    const [list, time] = halves(delay, LAST_EQUALS, "5=2s");
    const delayMs = parseDurationMs(time);
    for (const index of ruler.numbers(list)) delaysMs.set(index, delayMs);
  }
  const order = (edits.move ?? []).reduce((before, move) => moved(before, move, ruler), [...frames.keys()]);

  const dividing = [...dropped, ...kept, ...sped].filter(({ from, to }) => from % 1 || to % 1);
  const isIn = (stretches: Stretch[], at: number): boolean => stretches.some((each) => covers(each, at));
  const speedAt = (at: number): number => sped.findLast((each) => covers(each, at))?.speed ?? 1;
  const piecesOf = (index: number): Piece[] =>
    divided(index, dividing)
      .filter(({ from }) => !isIn(dropped, from) && (kept.length === 0 || isIn(kept, from)))
      .map((piece) => ({ ...piece, speed: usualSpeed * speedAt(piece.from) }));
  const cuts = order
    .map((index) => ({ index, pieces: piecesOf(index), delayMs: delaysMs.get(index) }))
    .filter(({ pieces }) => pieces.length > 0);
  if (cuts.length === 0) throw new InputError("these edits leave no frame");
  return cuts;
}

/** Those of some edits' delays that name only frames which their plan leaves out. */
export function idleDelays(frames: readonly Timed[], { delay = [] }: Edits, plan: readonly Cut[]): string[] {
  const ruler = new Ruler(frames);
  const kept = new Set(plan.map(({ index }) => index));
  return delay.filter((edit) => !ruler.numbers(edit.split(LAST_EQUALS)[0]!).some((index) => kept.has(index)));
}

/** Whether a place in a frame is left by its cut. */
function stays(place: number, { index, pieces }: Pick<Cut, "index" | "pieces">): boolean {
  return place === index + 1 || pieces.some((piece) => covers(piece, place + ROUNDING));
}

/** Moves each marker that is cut to the start of what is left of its chapter, if anything is. */
function withMarkersKept<T extends Timed>(frames: readonly T[], plan: readonly Cut[]): readonly T[] {
  const markers = frames.flatMap(({ durationMs, markers = [] }, index) =>
    markers.map(({ name, offsetMs }) => ({
      name,
      index,
      place: index + (durationMs && offsetMs / durationMs),
    })),
  );
  if (markers.length === 0) return frames;
  const cuts = new Map(plan.map((cut) => [cut.index, cut]));
  const starts = plan.flatMap(({ pieces }) => pieces.map(({ from }) => from)).sort((a, b) => a - b);
  const kept = [...frames];
  for (const [number, { name, index, place }] of markers.entries()) {
    if (cuts.has(index) && stays(place, cuts.get(index)!)) continue;
    const start = starts[firstWhere(starts.length, (at) => starts[at]! > place)];
    if (start === undefined || start + ROUNDING >= (markers[number + 1]?.place ?? Infinity)) continue;
    const frame = kept[Math.floor(start)]!;
    const moved = [...(frame.markers ?? []), { name, offsetMs: (start % 1) * frame.durationMs }];
    kept[Math.floor(start)] = { ...frame, markers: moved.sort((a, b) => a.offsetMs - b.offsetMs) };
  }
  return kept;
}

/** A frame with only some pieces of its time, and the markers that are in those. */
function trimmed<T extends Timed>(frame: T, { index, pieces }: Cut): T {
  const newMsAt = (place: number): number => {
    const shares = pieces.map(({ from, to, speed }) => Math.max(0, Math.min(to, place) - from) / speed);
    return Math.round(shares.reduce((sum, share) => sum + share) * frame.durationMs * 1000) / 1000;
  };
  const markers = (frame.markers ?? []).flatMap(({ name, offsetMs }) => {
    const place = index + (frame.durationMs && offsetMs / frame.durationMs);
    return stays(place, { index, pieces }) ? [{ name, offsetMs: newMsAt(place) }] : [];
  });
  return { ...frame, durationMs: newMsAt(index + 1), markers: markers.length ? markers : undefined };
}

/** Carries out a plan on the frames that it was made for, or on their pictures. */
export function applyPlan<T extends Timed>(given: readonly T[], plan: readonly Cut[]): T[] {
  const frames = withMarkersKept(given, plan);
  return plan.map((cut) => {
    const { from, to, speed } = cut.pieces[0]!;
    const isWhole = to - from === 1;
    const frame = isWhole ? frames[cut.index]! : trimmed(frames[cut.index]!, cut);
    const durationMs = cut.delayMs ?? (isWhole ? frame.durationMs / speed : frame.durationMs);
    return durationMs === frame.durationMs ? frame : retimed(frame, durationMs);
  });
}

/** Applies edits to frames of any kind. Frames that no edit names come out as they went in. */
export function applyEdits<T extends Timed>(frames: readonly T[], edits: Edits): T[] {
  return applyPlan(frames, planEdits(frames, edits));
}

/** Moves each marker that is inside a frame to the start of the next, so that chapters are made of whole frames. */
export function withWholeChapters<T extends Timed>(frames: readonly T[]): T[] {
  return frames.map((frame, index) => {
    const inherited = (frames[index - 1]?.markers ?? []).filter(({ offsetMs }) => offsetMs > 0);
    const own = (frame.markers ?? []).filter(({ offsetMs }) => offsetMs === 0 || index === frames.length - 1);
    const markers = [...inherited.map(({ name }) => ({ name, offsetMs: 0 })), ...own];
    return frame.markers || markers.length
      ? { ...frame, markers: markers.length ? markers : undefined }
      : frame;
  });
}
