import {
  blankRow,
  CELL,
  CODE,
  type Row,
  rowText,
  type Screen,
  styledCells,
  textOf,
  WIDE_TAIL,
} from "../model/screen.js";
import type { Cluster } from "../model/width.js";
import type { Move } from "./mask-moves.js";
import { labelledValue, looksRandom } from "./secrets-cut.js";
import type { Piece } from "./secrets-grid.js";

/** What stands between a label and its value. */
const SEPARATOR = /[ "'=:]/;

const isSeparator = (cell: string | undefined): boolean => cell?.length === 1 && SEPARATOR.test(cell);

/** The end of a label, which the word before a token may share by chance, as "user" does with "Bearer". */
const LABEL_END = new RegExp(`^([a-z_-]{1,6}|[A-Z_]{1,6})(?=${SEPARATOR.source})`);

/** What stands before the text of a row that is wrapped or scrolled. */
const GUTTER = /^\s*\d*\s*[<$]*$/;

/** How many cells a secret and its replacement have alike at their starts. */
function commonCount(secret: readonly string[], replacement: readonly Cluster[]): number {
  let count = 0;
  while (count < replacement.length && replacement[count]!.text === secret[count]) count++;
  return count;
}

/**
 * Takes a token that is shown without the label of its match for a secret of its own. The replacement loses what it
 * repeats of that label, and the separators beside the token stay.
 */
function withoutLabel(
  piece: Piece,
  replacement: readonly Cluster[],
  isAtCursor: boolean,
): [Piece, readonly Cluster[]] {
  const { secret, stretch } = piece;
  const shift = piece.start - piece.offset;
  let { from, to } = stretch;
  if (from === 0 || piece.offset < from || piece.end - shift > to) return [piece, replacement];
  if (!isSeparator(secret[from - 1]))
    from += LABEL_END.exec(secret.slice(from, to).join(""))?.[0].length ?? 0;
  while (from < to && isSeparator(secret[from])) from++;
  const isToken = looksRandom(secret.slice(from).join("")) || labelledValue(secret) !== undefined;
  if (!isSeparator(secret[from - 1]) || !isToken) return [piece, replacement];
  while (from < to && isSeparator(secret[to - 1])) to--;
  const isWhole = !isAtCursor && !/^[\w-]/.test(secret[to] ?? "");
  const value = secret.slice(from, isWhole ? to : undefined);
  const keepsValue = replacement
    .map(({ text }) => text)
    .join("")
    .includes(value.join(""));
  if (keepsValue) return [{ ...piece, end: piece.start }, replacement];
  const repeated = secret.slice(0, Math.min(from, commonCount(secret, replacement)));
  const rest = replacement.slice(repeated.findLastIndex(isSeparator) + 1);
  const tail = secret.slice(from + value.length).reverse();
  const closing = commonCount(tail, rest.toReversed()) === tail.length ? tail.length : 0;
  const start = Math.min(piece.end, Math.max(piece.start, from + shift));
  const end = Math.max(start, Math.min(piece.end, to + shift));
  return [
    {
      ...piece,
      start,
      end,
      secret: value,
      offset: start - shift - from,
      stretch: { ...stretch, from: 0, to: to - from },
    },
    rest.slice(0, rest.length - closing),
  ];
}

/**
 * Takes a later part of a secret that stands after other text, as in "ends in …", for a secret of its own. It gets as
 * much of the replacement as it has room for, less the start that the two secrets have alike.
 */
function withoutStart(piece: Piece, replacement: readonly Cluster[], row: Row): [Piece, readonly Cluster[]] {
  const { start, end, secret, offset, stretch } = piece;
  const isWholeStretch = offset === stretch.from && offset + end - start === stretch.to;
  if (offset === 0 || !isWholeStretch || GUTTER.test(rowText(row.subarray(0, start * CELL))))
    return [piece, replacement];
  let room = end - start;
  return [
    {
      ...piece,
      secret: secret.slice(offset, stretch.to),
      offset: 0,
      stretch: { from: 0, to: room, rows: 1 },
    },
    replacement
      .slice(Math.min(offset, commonCount(secret, replacement)))
      .filter(({ width }) => (room -= width) >= 0),
  ];
}

/**
 * A piece's share of the replacement. In one row it grows in step with the secret, so that typing shows, and a start that
 * both have stays as it is. Over several it fills the secret's cells from the first on, and so stays in one piece.
 */
function shareOf({ start, end, secret, offset, stretch }: Piece, replacement: readonly Cluster[]): Cluster[] {
  const wraps = stretch.rows > 1 || stretch.from > 0;
  const common = commonCount(secret, replacement);
  const countAt = (cell: number): number => {
    if (cell === secret.length) return replacement.length;
    if (cell <= common) return cell;
    if (!wraps)
      return common + Math.ceil(((replacement.length - common) * (cell - common)) / (secret.length - common));
    let room = cell;
    return replacement.filter(({ width }) => (room -= width) >= 0).length;
  };
  return replacement.slice(countAt(offset), countAt(offset + end - start));
}

/** Whether a cell is part of a pane's or a table's upright line. A plain bar is so only if the line goes on. */
function isUpright({ rows }: Screen, y: number, col: number): boolean {
  const isOneOf = (marks: string, row: Row | undefined): boolean =>
    row !== undefined && marks.includes(textOf(row[col * CELL]!) || " ");
  if (isOneOf("│┃║", rows[y])) return true;
  return isOneOf("|", rows[y]) && (isOneOf("|+", rows[y - 1]) || isOneOf("|+", rows[y + 1]));
}

/** Puts a piece's share of the replacement in its row. What follows moves up to it, as far as the next gap. */
export function replacePiece(
  screen: Screen,
  found: Piece,
  whole: readonly Cluster[],
  onMove: (move: Move) => void,
): Screen {
  const { cols, cursor } = screen;
  const row = screen.rows[found.row];
  if (!row) return screen;
  const isAtCursor = cursor.row === found.row && cursor.col === found.end;
  const [piece, replacement] = withoutStart(...withoutLabel(found, whole, isAtCursor), row);
  const { row: y, start, end } = piece;
  if (start === end) return screen;
  const cells = (from: number, to: number): number[] => Array.from(row.subarray(from * CELL, to * CELL));
  const shown = styledCells(shareOf(piece, replacement), cells(start, start + 1));
  const growth = shown.length / CELL - (end - start);
  const isTail = (words: ArrayLike<number>, col: number): boolean =>
    col * CELL < words.length && (words[col * CELL]! & CODE) === WIDE_TAIL;
  const isGap = (col: number): boolean =>
    !isTail(row, col) && rowText(row.subarray(col * CELL, (col + Math.max(2, growth + 1)) * CELL)) === "";
  const isBorder = (col: number): boolean => growth <= 0 && isUpright(screen, y, col);
  let gap = end;
  while (!isGap(gap) && !isBorder(gap)) gap++;
  onMove({ row: y, start, end, gap, growth });
  const filler = gap < cols && isGap(gap) ? cells(gap, gap + 1) : Array.from(blankRow(1));
  const changed = row.slice();
  const moved = [...shown, ...cells(end, gap), ...Array<number[]>(Math.max(0, -growth)).fill(filler).flat()];
  changed.set(moved.slice(0, (cols - start) * CELL), start * CELL);
  // Half of a wide character cannot stay in the last column.
  if (isTail(moved, cols - start)) changed.set(blankRow(1), (cols - 1) * CELL);
  const isMoved = cursor.row === y && cursor.col > start && cursor.col <= gap + 1;
  const col = Math.min(
    cols - 1,
    cursor.col >= end ? cursor.col + growth : Math.min(cursor.col, end + growth),
  );
  return { ...screen, rows: screen.rows.with(y, changed), cursor: isMoved ? { ...cursor, col } : cursor };
}
