import type { Frame } from "../model/frame.js";
import { matcherOf, type Pattern } from "../model/pattern.js";
import { screenText, squeezed } from "../model/screen.js";
import { splitClusters, widthOf } from "../model/width.js";
import { looksRandom } from "./secrets-cut.js";

/** Longer than the hash in a name such as `web-7d9f8b6c5d`. */
const LONG = 12;
const WITH_DIGITS = /^(?=[A-Za-z]*\d)[A-Za-z\d]{8}/;
const TIME_OF_DAY = /^T\d{4,6}Z?$/;

/** Whether a word is likely more of the token that a match starts. `between` is what parts them. */
function continuesToken(match: string, between: string, word: string): boolean {
  const lastWord = /[A-Za-z\d]*$/.exec(match)![0];
  if (lastWord && !between) return !TIME_OF_DAY.test(word) && (looksRandom(word) || WITH_DIGITS.test(word));
  // A slash is more often a path's than base64's.
  if (/[/+]/.test(between)) return looksRandom(lastWord) && looksRandom(word);
  // A hash is in one case, and a name's first part is a word.
  if (looksRandom(word) && looksRandom(lastWord) && /[A-Z]/.test(word) && /[a-z]/.test(word)) return true;
  return word.length >= LONG && (looksRandom(word) || (/\d.*\d/.test(lastWord) && /\d/.test(word)));
}

/** The telling parts of tokens that a pattern's matches start, and do not take. */
export function tokenRests(line: string, pattern: Pattern): string[] {
  return [...matcherOf(pattern).spans(line)].flatMap(({ start, end }) => {
    const match = line.slice(start, end);
    if (match.length < 3 || !/[\w-]$/.test(match) || /\w/.test(line[start - 1] ?? "")) return [];
    const [rest = ""] = /^[\w./+-]*/.exec(line.slice(end))!;
    return [...rest.matchAll(/\w+/g)].flatMap(({ 0: word, index }) =>
      continuesToken(match, rest.slice(0, index), word) ? [word] : [],
    );
  });
}

/** Whether masked frames show one of some rests. A shorter replacement leaves blanks in one that wraps, and an editor its gutter. */
export function showsAny(frames: readonly Frame[], rests: readonly string[]): boolean {
  if (rests.length === 0) return false;
  return frames.some(({ screen }) => {
    const text = squeezed(`${screenText(screen)}|${screen.title ?? ""}`);
    return rests.some((rest) => text.includes(rest.slice(0, LONG)));
  });
}

/** Whether a match runs up to the sign with which an editor cuts a long line short. Such a full row is joined to the next. */
export function runsOffLine(line: string, pattern: Pattern, widths: ReadonlySet<number>): boolean {
  if (typeof pattern === "string" || !/\w[>$→]/.test(line)) return false;
  return [...matcherOf(pattern).spans(line)].some(({ start, end }) =>
    [...line.slice(start, end + 1).matchAll(/\w[>$→]/g)].some(({ index }) =>
      [...widths].some((cols) => widthOf(splitClusters(line.slice(0, start + index + 2))) % cols === 0),
    ),
  );
}

/** Whether a line that an editor has scrolled sideways starts in what looks like a token. */
export const startsInsideToken = (line: string): boolean =>
  looksRandom(/^[\s\d]*[<$←](\w+)/.exec(line)?.[1] ?? "");
