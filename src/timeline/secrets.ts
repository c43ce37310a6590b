import { CELL, type Screen, textOf } from "../model/screen.js";

/** Cells `start` to `end` of one row, which show a secret's cells from `offset` on. */
export interface Piece {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  /** The whole secret, a cell at a time. */
  readonly secret: readonly string[];
  readonly offset: number;
}

/** A screen's text, by row and column. */
type Grid = readonly (readonly string[])[];
type Place = readonly [row: number, col: number];

/** What is left of an edited secret is followed down to this length. */
const LEAST_FRAGMENT = 3;
/** A secret this long is known by its first half when that is typed, even if the rest never is. */
const DISTINCTIVE = 8;

const texts = new WeakMap<Screen["rows"][number], string[]>();

function gridOf({ rows }: Screen): Grid {
  return rows.map((row) => {
    if (!texts.has(row))
      texts.set(
        row,
        Array.from({ length: row.length / CELL }, (_, col) => textOf(row[col * CELL]!)),
      );
    return texts.get(row)!;
  });
}

const span = (row: number, from: number, to: number): Place[] =>
  Array.from({ length: Math.max(0, to - from) }, (_, n) => [row, from + n]);

/** The screen's lines as a terminal wraps them: a row written up to its edge runs on into the next. */
function* terminalLines(grid: Grid): Generator<Place[]> {
  let line: Place[] = [];
  for (const [y, row] of grid.entries()) {
    const runsOn =
      y + 1 < grid.length && (row.at(-1) !== " " || (row.at(-2) !== " " && grid[y + 1]![0] !== " "));
    line.push(...span(y, 0, runsOn ? row.length : row.findLastIndex((text) => text !== " ") + 1));
    if (runsOn) continue;
    yield line;
    line = [];
  }
}

/** Lines as editors and multiplexers wrap them: within a pane, perhaps with a `\` at the edge and a gutter after it. */
function* paneLines(grid: Grid): Generator<Place[]> {
  for (const [y, row] of grid.slice(0, -1).entries()) {
    const borders = [...row.keys()].filter(
      (col) => "│┃|".includes(row[col] || " ") && grid[y + 1]![col] === row[col],
    );
    for (const [index, to] of [...borders, row.length].entries()) {
      const from = (borders[index - 1] ?? -1) + 1;
      const edge = (next: number): number => (grid[next]![to - 1] === "\\" ? to - 1 : to);
      const line = span(y, from, edge(y));
      for (
        let next = y + 1;
        next < Math.min(grid.length, y + 8) && to > from && grid[next - 1]![to - 1] !== " ";
        next++
      ) {
        line.push(
          ...span(
            next,
            Math.max(
              from,
              grid[next]!.findIndex((text, col) => col >= from && text !== " "),
            ),
            edge(next),
          ),
        );
      }
      if (line.length > to - from) yield line;
    }
  }
}

function add(pieces: Piece[], found: readonly Piece[]): void {
  const overlaps = (a: Piece, b: Piece): boolean => a.row === b.row && a.start < b.end && b.start < a.end;
  if (!found.some((piece) => pieces.some((other) => overlaps(piece, other)))) pieces.push(...found);
}

function wholeSecrets(grid: Grid, pattern: RegExp): Piece[] {
  const pieces: Piece[] = [];
  const search = (line: readonly Place[], mustWrap: boolean): void => {
    const cells = line.map(([row, col]) => grid[row]![col]!);
    let cellAt: number[] | undefined;
    for (const match of cells.join("").trimEnd().matchAll(pattern)) {
      cellAt ??= cells.flatMap((text, cell) => Array<number>(text.length).fill(cell));
      const [first = line.length, end = line.length] = [
        cellAt[match.index],
        cellAt[match.index + match[0].length],
      ];
      const [places, secret] = [line.slice(first, end), cells.slice(first, end)];
      const found = places.flatMap(([row, start], offset) =>
        places[offset - 1]?.[0] === row
          ? []
          : { row, start, end: places.findLast(([other]) => other === row)![1] + 1, secret, offset },
      );
      if (found.length > 1 || !mustWrap) add(pieces, found);
    }
  };
  // A wrapped match comes first, as an open-ended pattern would also match just its first row.
  for (const line of paneLines(grid)) search(line, true);
  for (const line of terminalLines(grid)) search(line, false);
  return pieces;
}

/** The longest run of a secret's cells from `offset` on that stands at a place. */
function pieceAt(grid: Grid, [row, start]: Place, secret: readonly string[], offset: number): Piece {
  let end = start;
  while (offset + end - start < secret.length && grid[row]![end] === secret[offset + end - start]) end++;
  return { row, start, end, secret, offset };
}

/** Finds a neighbouring frame's piece again: where its row has moved to, or what typing and erasing have left of it. */
function follow(piece: Piece, from: Grid, to: Grid, { cursor }: Screen, pieces: Piece[]): void {
  const { row, start, end, secret, offset } = piece;
  const context = from[row]!.slice(0, start).join("");
  const moved =
    to[row] === from[row]
      ? [row]
      : [...to.keys()].filter((y) => to[y]!.every((text, col) => text === from[row]![col]));
  for (const y of moved) add(pieces, [{ ...piece, row: y }]);
  if (moved.includes(row)) return;
  for (const y of [row, row + 1, row - 1].filter((other) => to[other])) {
    const part = pieceAt(to, [y, start], secret, offset);
    const isBeingEdited =
      (cursor.row === y && cursor.col >= start && cursor.col <= end + 2) || part.end === to[y]!.length;
    if (part.end > start && isBeingEdited && to[y]!.slice(0, start).join("") === context) add(pieces, [part]);
  }
  for (let col = Math.max(0, start - secret.length); to[row] && moved.length === 0 && col < end + 2; col++) {
    const parts = secret.map((_, index) => pieceAt(to, [row, col], secret, index));
    const part = parts.reduce((best, next) => (next.end > best.end ? next : best));
    if (
      part.end - col >= Math.min(LEAST_FRAGMENT, end - start + 1) &&
      part.end > start - 2 &&
      to[row]![col] !== " "
    )
      add(pieces, [part]);
  }
}

/** Where a pattern's matches are on each screen: whole, wrapped over rows, or partly typed, erased or scrolled away. */
export function findSecrets(
  screens: readonly Screen[],
  pattern: RegExp,
  literal: readonly string[] | undefined,
): Piece[][] {
  const grids = screens.map(gridOf);
  const found = grids.map((grid) => wholeSecrets(grid, pattern));
  const secrets = [...(literal ? [literal] : []), ...found.flat().map(({ secret }) => secret)];
  const distinctive = [...new Map(secrets.map((secret) => [secret.join(""), secret])).values()].filter(
    ({ length }) => length >= DISTINCTIVE,
  );
  for (const [index, { cursor }] of screens.entries()) {
    for (const secret of distinctive) {
      for (let typed = Math.min(cursor.col, secret.length - 1); typed > secret.length / 2; typed--) {
        const part = pieceAt(grids[index]!, [cursor.row, cursor.col - typed], secret, 0);
        if (part.end === cursor.col) add(found[index]!, [part]);
      }
    }
  }
  const carry = (from: number, to: number): void => {
    for (const piece of found[from]!) follow(piece, grids[from]!, grids[to]!, screens[to]!, found[to]!);
  };
  for (let index = screens.length - 1; index > 0; index--) carry(index, index - 1);
  for (let index = 1; index < screens.length; index++) carry(index - 1, index);
  return found;
}
