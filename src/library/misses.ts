import { type Matcher, matches } from "../model/pattern.js";
import { CELL, rowText, type Screen, screenText } from "../model/screen.js";
import { splitClusters, widthOf } from "../model/width.js";

/** The screen's text, with each full row joined to the next. */
function unwrappedText({ rows }: Screen): string {
  const parts = rows.map((row) => {
    const text = rowText(row);
    return widthOf(splitClusters(text)) === row.length / CELL ? text : `${text}\n`;
  });
  return parts.join("");
}

/**
 * Why a pattern just missed a screen, if it did. `widen` is given if only the cursor's line was looked at, and says how
 * to look at all of the screen.
 */
export function nearMiss(matcher: Matcher, screen: Screen, widen: string | undefined): string | undefined {
  const rows = screen.rows.map(rowText);
  const row = rows.findIndex((text) => matches(matcher, text)) + 1;
  const isOnScreen = matches(matcher, screenText(screen));
  const addFlag = /\\[Az]/.test(`${matcher}`)
    ? "^ and $ in place of \\A and \\z, which match only at the screen's ends"
    : `the m flag, as in ${matcher}m, with which ^ and $ match on every row`;
  if (widen && isOnScreen) return `it is ${row ? `on row ${row}` : "on the screen"}: ${widen}`;
  if (row)
    return widen ? `it is on row ${row}: ${widen}, and ${addFlag}` : `it matches row ${row}: add ${addFlag}`;
  if (rows.some((text) => matches(matcher, `${text} `)))
    return "rows are read without their trailing spaces: leave the last space out";
  if (matches(matcher, unwrappedText(screen)))
    return "it is wrapped over two rows: look for less of it, or widen the terminal";
  return undefined;
}

/** Whether a pattern is on a screen only as part of the last command that was typed. */
export function isOnlyInCommand(matcher: Matcher, screen: Screen, command: string): boolean {
  const text = screenText(screen);
  const at = text.lastIndexOf(command);
  if (at < 0 || !matches(matcher, command)) return false;
  return !matches(matcher, text.slice(0, at) + text.slice(at + command.length));
}

/** What stands before a command in its line. */
export function promptOf(screen: Screen, command: string): string {
  const text = unwrappedText(screen);
  const before = text.slice(0, Math.max(0, text.lastIndexOf(command.trimEnd())));
  return before.slice(before.lastIndexOf("\n") + 1);
}

/** Whether a command is the last text on a screen, after its prompt or alone in its line, as one typed ahead is. */
export function hasPrintedNothing(screen: Screen, command: string, prompt: string): boolean {
  const text = `\n${unwrappedText(screen).trimEnd()}`;
  return [prompt, "\n"].some((start) => text.endsWith((start || "\n") + command.trimEnd()));
}

/** Whether a pattern is on a screen only above the last row that has some text. */
export function isOnlyAbove(matcher: Matcher, screen: Screen, row: string): boolean {
  const text = screenText(screen);
  const at = `${text}\n`.lastIndexOf(`\n${row}\n`);
  return at >= 0 && [...matcher.spans(text)].every(({ end }) => end <= at);
}

/** Whether a pattern such as `/| ok |/` finds an empty match in the middle of any text, and so cannot fail. */
export function matchesAnything(matcher: Matcher): boolean {
  const isInside = [...matcher.spans("\x01\x01")].some(({ start, end }) => start === 1 && end === 1);
  return isInside && matches(matcher, "") && !/\(\?<?!/.test(`${matcher}`);
}
