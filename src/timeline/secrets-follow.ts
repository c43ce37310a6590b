// A piece of a secret is followed from one screen to its neighbour, as it scrolls, and as it is typed, erased or edited.
import { type Cells, type Grid, type Piece, terminalLines, wholeText } from "./secrets-grid.js";

/** What is left of an edited secret is followed down to this length. */
const LEAST_FRAGMENT = 3;
/** A row is known to have scrolled sideways by so many of its characters, or by all that is left of it. */
const LEAST_OVERLAP = 12;

/** The longest run of a piece's secret, from an offset on, that stands at a place. */
function pieceAt({ rows }: Grid, row: number, start: number, like: Piece, offset: number): Piece {
  const { secret } = like;
  let end = start;
  while (offset + end - start < secret.length && rows[row]![end] === secret[offset + end - start]) end++;
  return { ...like, row, start, end, offset };
}

/** What typing and erasing have left of a piece, near its place or where the cursor is. */
function typedParts(piece: Piece, from: Grid, to: Grid): Piece[] {
  const { row, start, offset } = piece;
  const { cursor, rows } = to;
  const context = from.rows[row]!.slice(0, start).join("");
  return [row, row + 1, row - 1, cursor.row]
    .filter((y) => rows[y]?.slice(0, start).join("") === context)
    .map((y) => pieceAt(to, y, start, piece, offset))
    .filter((part) => {
      const hasCursor = cursor.row === part.row && cursor.col >= start && cursor.col <= part.end + 2;
      return part.end > start && (hasCursor || part.end === rows[part.row]!.length);
    });
}

/** How a row of some `length` has changed: its columns from `head` up to `tail` differ, and the rest has moved by `shift`. */
function changeOf(before: Cells, after: Cells): Record<"length" | "head" | "tail" | "shift", number> {
  const lengthOf = (cells: Cells): number => cells.findLastIndex((text) => text !== " ") + 1;
  const length = lengthOf(before);
  const shift = lengthOf(after) - length;
  let head = 0;
  while (head < length && before[head] === after[head]) head++;
  let tail = length;
  while (tail > head && tail + shift > head && before[tail - 1] === after[tail - 1 + shift]) tail--;
  return { length, head, tail, shift };
}

function isInCursorLine(grid: Grid, y: number): boolean {
  const line = [...terminalLines(grid)].find((runs) => runs.some(({ row }) => row === grid.cursor.row));
  return line?.some(({ row }) => row === y) ?? false;
}

/** What editing has left of a piece in its row. Away from the cursor, a row that is mostly new has not been edited. */
function editedParts(piece: Piece, from: Grid, to: Grid): Piece[] {
  const { row, start, end, secret } = piece;
  const cells = to.rows[row] ?? [];
  const { length, head, tail, shift } = changeOf(from.rows[row]!, cells);
  const newCells = tail + shift - head;
  const isSlight = Math.max(tail - head, newCells) < length / 2;
  if (!isSlight && !(isInCursorLine(from, row) && isInCursorLine(to, row))) return [];
  const first = start < head ? start : Math.max(head, start >= tail ? start + shift : 0);
  const last = Math.min(cells.length, end <= head ? end : Math.max(end, tail) + shift);
  // Among much that is new, only what is near the piece's place can be taken for it.
  const isExact = newCells <= 1 || tail === head;
  const parts: Piece[] = [];
  for (let col = first; col < last; col++) {
    if (cells[col] === " " || col < (parts.at(-1)?.end ?? 0)) continue;
    let best = { ...piece, start: col, end: col };
    for (let at = secret.indexOf(cells[col]!); at >= 0; at = secret.indexOf(cells[col]!, at + 1)) {
      const part = pieceAt(to, row, col, piece, at);
      if (part.end > best.end) best = part;
    }
    const isNear = isExact || (best.end > start - 2 && col < end + 2);
    if (isNear && best.end - col >= Math.min(LEAST_FRAGMENT, end - start + 1)) parts.push(best);
  }
  return parts;
}

/** How many columns a row has moved left, behind a gutter that has stayed, as in a pager. A sign may stand at its edge. */
function sidewaysShift(before: Cells, after: Cells, gutter: number): number | undefined {
  const last = Math.min(before.length, after.length) - 1;
  const holds = (shift: number): boolean => {
    let written = 0;
    let col = gutter + 1 + Math.max(0, -shift);
    for (; col < last && after[col] === before[col + shift]; col++) if (after[col] !== " ") written++;
    const isAllLeft = shift > 0 && written + 1 >= LEAST_FRAGMENT && after.slice(col).join("").trim() === "";
    return written >= LEAST_OVERLAP || isAllLeft;
  };
  for (let distance = 2; distance < last; distance++) {
    const shift = [distance, -distance].find(holds);
    if (shift) return shift;
  }
  return undefined;
}

/** What is left of a piece in a row that has scrolled sideways, if it has. */
function scrolledParts(piece: Piece, from: Grid, to: Grid): Piece[] | undefined {
  const { row, start, end, offset } = piece;
  const cells = to.rows[row] ?? [];
  const gutter = Math.min(start, changeOf(from.rows[row]!, cells).head);
  const shift = sidewaysShift(from.rows[row]!, cells, gutter);
  if (shift === undefined) return undefined;
  const firstLeft = Math.max(start - shift, gutter);
  const parts = [firstLeft, firstLeft + 1]
    .filter((col) => col < Math.min(end - shift, cells.length))
    .map((col) => pieceAt(to, row, col, piece, offset + col - start + shift));
  return parts.filter((part) => part.end > part.start).slice(0, 1);
}

/** Whether a row of text has moved, and none has stayed. */
function hasScrolled(from: Grid, to: Grid): boolean {
  const texts = to.rows.map(wholeText);
  const written = [...from.rows.map(wholeText).entries()].filter(([, text]) => text.trim() !== "");
  return written.some(([, text]) => texts.includes(text)) && written.every(([y, text]) => texts[y] !== text);
}

/** Finds one of a neighbouring frame's pieces again: where its row has moved to, or what is left of it. */
export function follow(piece: Piece, pieces: readonly Piece[], from: Grid, to: Grid): Piece[] {
  const { row } = piece;
  if (row < 0) return [];
  if (to.rows[row] === from.rows[row]) return [piece];
  const text = wholeText(from.rows[row]!);
  const isHiddenIn = (y: number): boolean =>
    pieces.some((other) => other.row === y && other.start < piece.end && piece.start < other.end);
  // A row that only starts as a secret does may have an innocent twin, which must not be taken for it.
  const isInnocent = (shown: string): boolean =>
    from.rows.some((cells, y) => wholeText(cells) === shown && !isHiddenIn(y));
  const hasTwin = isInnocent(text);
  const moved = [...to.rows.keys()].filter((y) => wholeText(to.rows[y]!) === text && (y === row || !hasTwin));
  const same = moved.map((y) => ({ ...piece, row: y }));
  if (moved.includes(row)) return same;
  const isScrolled = hasScrolled(from, to);
  const typed = typedParts(piece, from, to).filter(
    (part) => (part.row === row && !isScrolled) || !isInnocent(wholeText(to.rows[part.row]!)),
  );
  // A row that said the same before, such as an earlier command, is not where this one has gone.
  const hasMoved = moved.some((y) => !from.rows[y] || wholeText(from.rows[y]) !== text);
  return [
    ...same,
    ...typed,
    ...(hasMoved || isScrolled ? [] : (scrolledParts(piece, from, to) ?? editedParts(piece, from, to))),
  ];
}
