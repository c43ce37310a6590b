import type { Location } from "../model/errors.js";
import { type Matcher, matcherOf, type Pattern, type TextSpan } from "../model/pattern.js";

/** Text to replace wherever it is on screen. */
export interface Mask {
  readonly pattern: Pattern;
  readonly replacement: string;
  /** Where a script gives it. */
  readonly at?: Location;
}

/** Sequences that colour text, which may stand in the middle of a secret. */
// eslint-disable-next-line no-control-regex
export const STYLING = /\x1b\[[\d;:]*[mK]/g;

/** Ways to read a text as one character after another, each of which is the last of its spelling. */
const READINGS = [
  // Signs after backslashes, however often they have been quoted for a pattern or a shell.
  /\\{1,4}[^\w\s\\]|[^]/g,
  // What a shell lists or completes, where spaces, backslashes and single quotes are escaped too.
  /'\\''|\\\W|[^]/g,
];

/** A pattern's matches in a text, with those that it spells with backslashes, as in `bob@corp\.com`. They may overlap. */
export function spansIn(text: string, matcher: Matcher): TextSpan[] {
  const spans = [...matcher.spans(text)];
  if (!/\\\W/.test(text)) return spans;
  for (const reading of READINGS) {
    const spellings = [...text.matchAll(reading)];
    const indexOf = (at: number): number => spellings[at]?.index ?? text.length;
    for (const { start, end } of matcher.spans(spellings.map(([spelling]) => spelling.at(-1)).join("")))
      if (indexOf(end) - indexOf(start) > end - start)
        spans.push({ start: indexOf(start), end: indexOf(end) });
  }
  return spans.sort((a, b) => a.start - b.start);
}

function replaceMatches(text: string, pattern: Pattern, replacement: string): string {
  let result = "";
  let kept = 0;
  for (const { start, end } of spansIn(text, matcherOf(pattern))) {
    if (end === start) continue;
    if (start >= kept) result += text.slice(kept, start) + replacement;
    kept = Math.max(kept, end);
  }
  return result + text.slice(kept);
}

/** Replaces a mask's matches in a text, also where they are partly coloured, quoted or escaped. Colours go if any matched. */
export function maskText(text: string, { pattern, replacement }: Mask): string {
  const plain = text.replace(STYLING, "");
  const masked = replaceMatches(plain, pattern, replacement);
  const result = masked === plain ? text : masked;
  if (typeof pattern !== "string") return result;
  // As JSON and Vim quote it.
  return [JSON.stringify(pattern).slice(1, -1), pattern.replaceAll("'", "''")]
    .filter((quoted) => quoted !== pattern)
    .reduce((before, quoted) => replaceMatches(before, quoted, replacement), result);
}
