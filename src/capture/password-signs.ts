// What the screens before and after a key tell of whether it went into a password.
import {
  CELL,
  HIDDEN,
  rowText,
  sameRow,
  sameScreen,
  type Screen,
  textOf,
  squeezed,
  squeezedText,
} from "../model/screen.js";

/** A question, and after it nothing but the marks that stand for hidden characters. Inquirer's start with the sign. */
const PROMPT = /(\p{L}{2}.*[:?›»：]\s*(\[[^\]]*\]\s*)?[*•●·]*|^\? .*\])$/u;
/** A text that ends in such a mark. */
export const MARK = /[*•●·]$/;
const FIELD_MARKS = /[*•●▪]/g;
/** Without other signs, so many unseen characters make a password; a key that is held at the end of a list does not. */
export const LEAST = { characters: 4, distinct: 3 };
/** An escape sequence, or else some text with the Backspaces in it, and the key that enters it if there is one. */
// eslint-disable-next-line no-control-regex
const ENTRY = /\x1b(?:\[[\d;<>?]*|O)?[^]|([^\0-\x1f]+)(?=([\r\n\t])?)/g;
/** A key may change its field, a hint and a spinner. */
const MOST_CHANGED_ROWS = 3;

/** Some text that was typed, and the screens before it and after. */
export interface Answer {
  readonly typed: string;
  readonly before: Screen;
  readonly after: Screen;
}

/** The text of the row that the cursor is in. */
export const cursorRow = ({ rows, cursor }: Screen): string => rowText(rows[cursor.row]!);

const marksIn = (text: string): number => text.match(FIELD_MARKS)?.length ?? 0;

function changedRows({ before, after }: Answer): { old: string; now: string }[] {
  return after.rows.flatMap((now, index) => {
    const old = before.rows[index] ?? now;
    return sameRow(old, now) ? [] : [{ old: rowText(old), now: rowText(now) }];
  });
}

/** The first word of the cell where the cursor was, if that has the character typed and the cursor is after it. */
function echoOf({ typed, before, after }: Answer): number | undefined {
  const { row, col } = before.cursor;
  if (after.cursor.row !== row || after.cursor.col !== col + 1) return undefined;
  const word = after.rows[row]![col * CELL]!;
  return textOf(word) === typed && !MARK.test(typed) ? word : undefined;
}

/** Whether a character is now seen where the cursor was, and the cursor after it. */
export const isEchoed = (answer: Answer): boolean => ((echoOf(answer) ?? HIDDEN) & HIDDEN) === 0;

/** Whether it stands there in the hidden style. */
export const isConcealed = (answer: Answer): boolean => ((echoOf(answer) ?? 0) & HIDDEN) !== 0;

/** Whether the cursor is at the end of a question. */
export function isAtQuestion(screen: Screen): boolean {
  const { rows, cursor } = screen;
  return PROMPT.test(cursorRow(screen)) && rowText(rows[cursor.row]!.subarray(cursor.col * CELL)) === "";
}

/** Whether the cursor's row has changed, and ends in a mark that was not typed. */
export function endsInMark({ typed, before, after }: Answer): boolean {
  return MARK.test(cursorRow(after)) && !MARK.test(typed) && cursorRow(after) !== cursorRow(before);
}

/** Whether the end of the text is nowhere on the screen. */
export function isNowhere({ typed, after }: Answer, leastLength: number): boolean {
  return typed.length >= leastLength && !squeezedText(after).includes(squeezed(typed).slice(-leastLength));
}

/** Whether a row has gained a mark other than the text typed, with at most a cursor and a border after it. */
function gainsLastMark(old: string, now: string, typed: string): boolean {
  let at = 0;
  while (at < now.length && now[at] === (old[at] ?? " ")) at++;
  const isLastMark = marksIn(now.charAt(at)) === 1 && !/[\p{L}\p{N}]/u.test(now.slice(at));
  return isLastMark && now[at] !== typed && marksIn(now) > marksIn(old);
}

/** Whether the text was answered by a mark at the end of a field, and by little else. */
export function isDrawnAsMark(answer: Answer): boolean {
  const { typed, before, after } = answer;
  const { row, col, visible } = after.cursor;
  if (visible && (row !== before.cursor.row || col <= before.cursor.col)) return false;
  const changes = changedRows(answer);
  return (
    changes.length <= MOST_CHANGED_ROWS && changes.some(({ old, now }) => gainsLastMark(old, now, typed))
  );
}

/** Whether the field starts as it did, but for a count. It is the cursor's row or, if that is hidden and parked, a row of marks. */
export function isInSameField(answer: Answer): boolean {
  const { before, after } = answer;
  const uncounted = ({ rows }: Screen, y: number): string =>
    rowText(rows[y] ?? rows[0]!).replace(/ *\d+/g, "");
  const keepsLabel = (y: number): boolean =>
    uncounted(after, y).startsWith(uncounted(before, y).replace(/[*•●▪].*/, ""));
  const isField = (y: number): boolean =>
    [before, after].every((screen) => marksIn(uncounted(screen, y)) >= LEAST.characters - 1);
  if (isDrawnAsMark(answer)) return true;
  if (after.cursor.visible || cursorRow(before) !== "")
    return after.cursor.row === before.cursor.row && keepsLabel(before.cursor.row);
  return sameScreen(before, after) || [...before.rows.keys()].some((y) => isField(y) && keepsLabel(y));
}

/** Whether the cursor has gone to another row and nothing else has changed, as at an editor's command and not at a log's line. */
export function isMotion(answer: Answer): boolean {
  const { before, after } = answer;
  return (
    after.cursor.visible &&
    Math.abs(after.cursor.row - before.cursor.row) > 1 &&
    changedRows(answer).length === 0
  );
}

/** Whether the text has left no trace, or a mark for each character, wherever that is. */
export function isUnseen(answer: Answer): boolean {
  const { typed, before, after } = answer;
  if (sameScreen(before, after)) return true;
  const gained = changedRows(answer).reduce((sum, { old, now }) => sum + marksIn(now) - marksIn(old), 0);
  return gained === [...typed].length && gained > marksIn(typed);
}

/** All the input between two screens, less what seems to have gone into a password. */
export function withoutPasswords(input: string, before: Screen, after: Screen): string {
  const promptRow = after.rows[before.cursor.row];
  const isRowStill = promptRow !== undefined && rowText(promptRow) === cursorRow(before);
  return input.replace(ENTRY, (whole, text: string | undefined, ending: string | undefined) => {
    const answer = { typed: text?.replaceAll("\x7f", "").trim() ?? "", before, after };
    if (!answer.typed || isEchoed(answer)) return whole;
    const isGone = isNowhere(answer, LEAST.characters);
    const isSecret =
      (ending && isGone && new Set(answer.typed).size >= LEAST.distinct) ||
      isDrawnAsMark(answer) ||
      isConcealed(answer) ||
      (isAtQuestion(before) && (isRowStill || isGone || endsInMark(answer)));
    return isSecret ? "" : whole;
  });
}
