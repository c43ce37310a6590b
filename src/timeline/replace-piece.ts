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
import type { Piece } from "./secrets-grid.js";

/**
 * A piece's share of the replacement. In one row it grows in step with the secret, so that typing shows, and a start that
 * both have stays as it is. Over several it fills the secret's cells from the first on, and so stays in one piece.
 */
function shareOf({ start, end, secret, offset, wraps }: Piece, replacement: readonly Cluster[]): Cluster[] {
  let common = 0;
  while (common < replacement.length && replacement[common]!.text === secret[common]) common++;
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
  piece: Piece,
  replacement: readonly Cluster[],
  onMove: (move: Move) => void,
): Screen {
  const { row: y, start, end } = piece;
  const { cols, cursor } = screen;
  const row = screen.rows[y];
  if (!row) return screen;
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
