// Masks are applied one after another, so an earlier one could break up a later one's match and leave most of it on show.
import type { Frame } from "../model/frame.js";
import { matcherOf, type Pattern, type TextSpan } from "../model/pattern.js";
import { gridsOf, lineText, terminalLines } from "./secrets-grid.js";

/** What is said of a mask whose match another has changed in part. */
export const OVERLAP_WARNING =
  "two masks overlap, so part of what one matches may be shown; write one that covers both matches";

/** Masks in the order in which to apply them, and what was seen of their matches. */
export interface MaskOrder<M> {
  readonly ordered: readonly M[];
  /** Those that match where another does. */
  readonly overlapping: readonly M[];
  /** Those of which an earlier one still changes a part. */
  readonly broken: readonly M[];
}

const lengthOf = ({ start, end }: TextSpan): number => end - start;

/** Each distinct line and title of some frames. */
export function* linesOf(frames: readonly Pick<Frame, "screen">[]): Generator<string> {
  const screens = frames.map(({ screen }) => screen);
  const lines = gridsOf(screens).flatMap((grid) =>
    Array.from(terminalLines(grid), (line) => lineText(grid, line)),
  );
  yield* new Set([...lines, ...screens.map(({ title = "" }) => title)]);
}

/** Each two matches of different masks that overlap in some text, both ways round. */
function* overlapsIn<M extends { pattern: Pattern }>(
  masks: readonly M[],
  texts: Iterable<string>,
): Generator<[TextSpan & { mask: M }, TextSpan & { mask: M }]> {
  const matchers = masks.map((mask) => ({ mask, matcher: matcherOf(mask.pattern) }));
  for (const text of texts) {
    const matches = matchers.flatMap(({ mask, matcher }) =>
      Array.from(matcher.spans(text), ({ start, end }) => ({ mask, start, end })).filter(lengthOf),
    );
    for (const a of matches) {
      for (const b of matches) if (a.mask !== b.mask && a.start < b.end && b.start < a.end) yield [a, b];
    }
  }
}

/** Keeps masks in their order, but puts one before any whose match it overlaps with a longer one. */
export function orderMasks<M extends { pattern: Pattern }>(
  masks: readonly M[],
  texts: Iterable<string>,
): MaskOrder<M> {
  const overlaps = masks.length > 1 ? [...overlapsIn(masks, texts)] : [];
  const ordered: M[] = [];
  for (const left = new Set(masks); left.size > 0;) {
    const mustWait = (mask: M): boolean =>
      overlaps.some(([a, b]) => a.mask === mask && left.has(b.mask) && lengthOf(a) < lengthOf(b));
    const next = [...left].find((mask) => !mustWait(mask)) ?? [...left][0]!;
    left.delete(next);
    ordered.push(next);
  }
  const breaks = overlaps.filter(
    ([a, b]) => ordered.indexOf(a.mask) < ordered.indexOf(b.mask) && (b.start < a.start || b.end > a.end),
  );
  return {
    ordered,
    overlapping: masks.filter((mask) => overlaps.some(([a]) => a.mask === mask)),
    broken: masks.filter((mask) => breaks.some(([, b]) => b.mask === mask)),
  };
}
