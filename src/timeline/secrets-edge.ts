// A row that is written up to its edge cannot be told from one that wraps, so a pattern may run on into the next.
import { looksRandom } from "./secrets-cut.js";
import { type Grid, type Piece, wholeText } from "./secrets-grid.js";

/** A word or a prompt, which the end of a token seldom is. */
const OTHER_TEXT = /^(\W*(OK|[A-Z][a-z]{2}|[A-Z]?[a-z]{3,}|[A-Z]{4,})\W*|[>$#%❯~])$/;

/**
 * Whether a match that wraps has likely taken the next row's first word: that reads as other text, or what comes before
 * it is a match by itself elsewhere. `found` has each screen's matches, and `sure` those known from other sources.
 */
export function takesNextWord(
  grids: readonly Grid[],
  found: readonly (readonly Piece[])[],
  sure: readonly string[],
  isMatch: (text: string) => boolean,
): boolean {
  /** Where each match's last row starts in it, on any screen. */
  const breaks = new Map<string, Set<number>>();
  const alone = new Set(sure);
  for (const [index, { cursor, rows }] of grids.entries())
    for (const { row, start, end, secret, offset } of found[index]!) {
      if (offset + end - start < secret.length) continue;
      const text = wholeText(secret);
      breaks.set(text, (breaks.get(text) ?? new Set()).add(secret.slice(0, offset).join("").length));
      if (offset === 0 && end < rows[0]!.length && row !== cursor.row) alone.add(text);
    }
  return [...breaks].some(([text, [at = 0, ...others]]) => {
    const head = text.slice(0, at);
    if (at === 0 || others.length > 0 || alone.has(text) || !looksRandom(head) || !isMatch(head))
      return false;
    const isStart = [...breaks.keys()].some((other) => other !== text && other.startsWith(text));
    return !isStart && (alone.has(head) || OTHER_TEXT.test(text.slice(at)));
  });
}
