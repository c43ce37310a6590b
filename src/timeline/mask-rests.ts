import { matcherOf, type Pattern } from "../model/pattern.js";
import type { Mask } from "./mask.js";
import { looksRandom } from "./secrets-cut.js";

/** Longer than the hash in a name such as `web-7d9f8b6c5d`. */
const LONG = 12;

/** Whether a word is likely more of the token that a match starts. `between` is what parts them. */
function continuesToken(match: string, between: string, word: string): boolean {
  const lastWord = /[A-Za-z\d]*$/.exec(match)![0];
  if (lastWord && !between) return looksRandom(word) || /^(?=.*\d)\w{8}/.test(word);
  // A slash is more often a path's than base64's.
  if (/[/+]/.test(between)) return looksRandom(lastWord) && looksRandom(word);
  return word.length >= LONG && (looksRandom(word) || (/\d.*\d/.test(lastWord) && /\d/.test(word)));
}

/** Whether a match starts a token, and leaves a telling part of it that none of the masks takes. */
export function stopsInsideToken(line: string, pattern: Pattern, masks: readonly Mask[]): boolean {
  const spansOf = (each: Pattern): { start: number; end: number }[] => [...matcherOf(each).spans(line)];
  const isTaken = (at: number): boolean =>
    masks.some((mask) => spansOf(mask.pattern).some(({ start, end }) => start <= at && at < end));
  return spansOf(pattern).some(({ start, end }) => {
    const match = line.slice(start, end);
    if (match.length < 3 || !/[\w-]$/.test(match) || /\w/.test(line[start - 1] ?? "")) return false;
    const [rest = ""] = /^[\w./+-]*/.exec(line.slice(end))!;
    return [...rest.matchAll(/\w+/g)].some(
      ({ 0: word, index }) => continuesToken(match, rest.slice(0, index), word) && !isTaken(end + index),
    );
  });
}

/** Whether a match runs up to the sign with which an editor cuts a long line short. Such a full row is joined to the next. */
export function runsOffLine(line: string, pattern: Pattern): boolean {
  if (typeof pattern === "string" || !/\w[>$→]/.test(line)) return false;
  return [...matcherOf(pattern).spans(line)].some(({ start, end }) =>
    /\w[>$→]/.test(line.slice(start, end + 1)),
  );
}

/** Whether a line that an editor has scrolled sideways starts in what looks like a token. */
export const startsInsideToken = (line: string): boolean =>
  looksRandom(/^[\s\d]*[<$←](\w+)/.exec(line)?.[1] ?? "");
