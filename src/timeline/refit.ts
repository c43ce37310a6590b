import type { Frame } from "../model/frame.js";
import { blankRow, CELL, isWide, type Row, rowText, sameRow, type Screen } from "../model/screen.js";
import { rowsOf } from "./stack.js";

/** A size in cells. What is left out stays as it is. */
export interface Fit {
  readonly cols?: number | undefined;
  readonly rows?: number | undefined;
}

/** Gives rows another width. Those that screens share are still shared. */
function rowFitter(onCut: () => void): (row: Row, cols: number) => Row {
  const known = new WeakMap<Row, Row>();
  return (row, cols) => {
    if (row.length === cols * CELL) return row;
    if (!known.has(row)) {
      const kept = cols * CELL < row.length && isWide(row, cols - 1) ? cols - 1 : cols;
      const fitted = blankRow(cols).slice();
      fitted.set(row.subarray(0, kept * CELL));
      if (rowText(row.subarray(kept * CELL))) onCut();
      known.set(row, fitted);
    }
    return known.get(row)!;
  };
}

/** The first row to show in some height: as in a terminal that scrolls, the last in use is kept, and so is the cursor's. */
function topOf({ cols, rows, cursor, images = [] }: Screen, height: number): number {
  const lastWritten = rows.findLastIndex((row) => !sameRow(row, blankRow(cols)));
  const cursorRow = cursor.visible ? cursor.row : undefined;
  const last = Math.max(lastWritten, images.at(-1)?.row ?? 0, cursorRow ?? 0);
  return Math.min(Math.max(0, last + 1 - height), cursorRow ?? Infinity);
}

/** Crops or pads frames to a size, where there is no output to wrap again. `onCut` is called if a row loses its end. */
export function* refit(frames: Iterable<Frame>, fit: Fit, onCut: () => void): Generator<Frame> {
  const fitRow = rowFitter(onCut);
  for (const frame of frames) {
    const { cols = frame.screen.cols, rows: height = frame.screen.rows.length } = fit;
    const top = topOf(frame.screen, height);
    const part = rowsOf(frame.screen, top, top + height);
    const { cursor, lineSizes } = part;
    const rows = Array.from({ length: height }, (_, y) => fitRow(part.rows[y] ?? blankRow(cols), cols));
    const images = part.images
      ?.map((strip) => ({ ...strip, cols: Math.min(strip.cols, cols - strip.col) }))
      .filter((strip) => strip.cols > 0);
    const screen = {
      ...part,
      cols,
      rows,
      cursor: {
        ...cursor,
        col: Math.min(cursor.col, cols - 1),
        row: Math.min(Math.max(0, cursor.row), height - 1),
        visible: cursor.visible && cursor.col < cols,
      },
      images: images?.length ? images : undefined,
      lineSizes: lineSizes && rows.map((_, y) => lineSizes[y] ?? "single"),
    };
    const highlight = frame.highlight
      ?.map(({ row, start, end }) => ({ row: row - top, start, end: Math.min(end, cols) }))
      .filter(({ row, start, end }) => rows[row] && start < end);
    const pointer = frame.pointer && { ...frame.pointer, row: frame.pointer.row - top };
    const isPointerIn = pointer && pointer.row >= 0 && pointer.row < height && pointer.col < cols;
    yield { ...frame, screen, highlight, pointer: isPointerIn ? pointer : undefined };
  }
}
