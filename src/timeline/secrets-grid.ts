// A screen as text, and the ways in which its rows make lines.
import { CELL, type Row, type Screen, textOf } from "../model/screen.js";
import { splitClusters } from "../model/width.js";

/** The text of each cell of a row; that of the right half of a wide character is empty. */
export type Cells = readonly string[];

/** A screen's text. */
export interface Grid {
  readonly rows: readonly Cells[];
  /** Rows that have scrolled off. They count from -1 upwards. */
  readonly above: readonly Cells[];
  readonly cursor: Screen["cursor"];
}

/** Columns `start` up to `end` of a row. */
export interface Run {
  readonly row: number;
  readonly start: number;
  readonly end: number;
}

/** Runs that are read one after another. */
export type Line = readonly Run[];

/** A run that shows a secret's cells from `offset` on. */
export interface Piece extends Run {
  readonly secret: Cells;
  readonly offset: number;
  /** The secret's cells that were found with this piece, in so many rows. */
  readonly stretch: { readonly from: number; readonly to: number; readonly rows: number };
}

/** How many rows an editor's wrapped line is followed for. */
const MOST_PANE_ROWS = 8;

const cellsOfRow = new WeakMap<Row, Cells>();
const textOfCells = new WeakMap<Cells, string>();

/** A text as a terminal lays it on cells. */
export function cellsOfText(text: string): string[] {
  return splitClusters(text).flatMap(({ text, width }) => (width > 1 ? [text, ""] : text));
}

/** Lays a line on rows from its end, which is the end of a row though its start may be lost. */
function rowsOfLine(text: string, cols: number): Cells[] {
  const cells = cellsOfText(text);
  const rows: Cells[] = [];
  for (let end = cells.length; end > 0; end -= cols) rows.unshift(cells.slice(Math.max(0, end - cols), end));
  return rows;
}

function cellsOf(row: Row): Cells {
  const cells =
    cellsOfRow.get(row) ?? Array.from({ length: row.length / CELL }, (_, col) => textOf(row[col * CELL]!));
  cellsOfRow.set(row, cells);
  return cells;
}

/** The text of some screens. Those that share a row share its cells. */
export function gridsOf(screens: readonly Screen[]): Grid[] {
  const rowsOfText = new Map<string, Cells[]>();
  return screens.map(({ cols, rows, above = "", cursor }) => {
    const aboveRows = above.split("\n").flatMap((text) => {
      const laid = rowsOfText.get(text) ?? rowsOfLine(text, cols);
      rowsOfText.set(text, laid);
      return laid;
    });
    return { rows: rows.map(cellsOf), above: aboveRows, cursor };
  });
}

function rowAt({ rows, above }: Grid, y: number): Cells {
  return y < 0 ? above.at(y)! : rows[y]!;
}

/** The text of a row, which is joined only once. */
export function wholeText(cells: Cells): string {
  const text = textOfCells.get(cells) ?? cells.join("");
  textOfCells.set(cells, text);
  return text;
}

/** The cells of a line. */
export function lineCells(grid: Grid, line: Line): string[] {
  return line.flatMap(({ row, start, end }) => rowAt(grid, row).slice(start, end));
}

/** The text of a line, without trailing blanks. */
export function lineText(grid: Grid, line: Line): string {
  const texts = line.map(({ row, start, end }) => {
    const cells = rowAt(grid, row);
    return end - start === cells.length ? wholeText(cells) : cells.slice(start, end).join("");
  });
  return texts.join("").trimEnd();
}

/** The pieces for a line's cells `from` up to `to`, which show a secret's from `offset` on. */
export function piecesOf(line: Line, from: number, to: number, secret: Cells, offset: number): Piece[] {
  const parts: (Run & { offset: number })[] = [];
  let passed = 0;
  for (const { row, start, end } of line) {
    const first = Math.max(from - passed, 0);
    const last = Math.min(to - passed, end - start);
    if (first < last)
      parts.push({ row, start: start + first, end: start + last, offset: offset + passed + first - from });
    passed += end - start;
  }
  const stretch = { from: offset, to: offset + to - from, rows: parts.length };
  return parts.map((part) => ({ ...part, secret, stretch }));
}

/** The lines as a terminal wraps them: a row written up to its edge runs on into the next. */
export function* terminalLines(grid: Grid): Generator<Line> {
  let line: Run[] = [];
  for (let y = 0 - grid.above.length; y < grid.rows.length; y++) {
    const row = rowAt(grid, y);
    const next = y + 1 < grid.rows.length ? rowAt(grid, y + 1) : undefined;
    const hasGap = row.at(-1) === " ";
    const runsOn = next && (!hasGap || (row.at(-2) !== " " && next[0] !== " "));
    // A wide character that does not fit leaves the last cell empty.
    line.push({ row: y, start: 0, end: hasGap && next?.[1] === "" ? row.length - 1 : row.length });
    if (runsOn) continue;
    yield line;
    line = [];
  }
}

function paneLine({ rows }: Grid, y: number, from: number, to: number): Line {
  const edge = (row: number): number => (rows[row]![to - 1] === "\\" ? to - 1 : to);
  const line = [{ row: y, start: from, end: edge(y) }];
  const last = Math.min(rows.length, y + MOST_PANE_ROWS);
  for (let row = y + 1; row < last && rows[row - 1]![to - 1] !== " "; row++) {
    const indent = rows[row]!.findIndex((text, col) => col >= from && text !== " ");
    const start = Math.max(from, indent);
    line.push({ row, start, end: Math.max(start, edge(row)) });
  }
  return line;
}

/** Lines as editors and multiplexers wrap them: within a pane, perhaps with a `\` at the edge and a gutter after it. */
export function* paneLines(grid: Grid): Generator<Line> {
  for (const [y, row] of grid.rows.slice(0, -1).entries()) {
    const isBorder = (col: number): boolean =>
      "│┃|".includes(row[col] || " ") && grid.rows[y + 1]![col] === row[col];
    const borders = /[│┃|]/.test(wholeText(row)) ? [...row.keys()].filter(isBorder) : [];
    for (const [index, to] of [...borders, row.length].entries()) {
      const from = (borders[index - 1] ?? -1) + 1;
      if (to > from && row[to - 1] !== " ") yield paneLine(grid, y, from, to);
    }
  }
}
