// A replacement of another length moves the rest of its row, after which the row no longer seems to run on into the
// next. So each mask also searches the screens as they were before any, and its finds are carried through the moves.
import type { Frame, Overlays } from "../model/frame.js";
import type { Piece } from "./secrets-grid.js";

/** What a replacement did to a row: it took the columns `start` up to `end`, and moved those up to `gap` by `growth`. */
export interface Move {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  readonly gap: number;
  readonly growth: number;
}

function moved(piece: Piece, move: Move): Piece[] {
  const { row, start, end, offset } = piece;
  const { gap, growth } = move;
  if (row !== move.row || end <= move.start || start >= gap) return [piece];
  if (start < move.end) return [];
  const head = { ...piece, start: start + growth, end: Math.min(end, gap) + growth };
  return end > gap
    ? [
        head,
        { ...piece, start: gap + Math.max(0, growth), offset: offset + gap + Math.max(0, growth) - start },
      ]
    : [head];
}

/** Where some pieces of a screen stand after its moves. One that a replacement has touched is gone. */
export function afterMoves(pieces: readonly Piece[], moves: readonly Move[], cols: number): Piece[] {
  return moves
    .reduce((before, move) => before.flatMap((piece) => moved(piece, move)), pieces)
    .map((piece) => ({ ...piece, end: Math.min(piece.end, cols) }))
    .filter(({ start, end }) => start < end);
}

/** Where the edge or the cell of a column stands after some moves. One within a replaced text stays within its replacement. */
function columnAfter(row: number, col: number, moves: readonly Move[]): number {
  return moves.reduce((at, { start, end, gap, growth, ...move }) => {
    if (move.row !== row || at <= start || at > gap) return at;
    return at >= end
      ? at + growth
      : start + Math.floor(((at - start) * (end + growth - start)) / (end - start));
  }, col);
}

/** A frame's highlight and pointer, on the text that they were on before some moves. */
export function overlaysAfter({ highlight, pointer, screen }: Frame, moves: readonly Move[]): Overlays {
  const moved = (row: number, col: number, most = screen.cols): number =>
    Math.min(most, columnAfter(row, col, moves));
  return {
    highlight: highlight?.map(({ row, start, end }) => ({
      row,
      start: moved(row, start),
      end: moved(row, end),
    })),
    pointer: pointer && { ...pointer, col: moved(pointer.row, pointer.col, screen.cols - 1) },
  };
}
