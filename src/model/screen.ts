import type { Cluster } from "./width.js";

/**
 * A row of cells, `CELL` words each: the glyph code with its style bits, then the foreground, background and
 * underline colours. A row is never changed once it is in a screen, so screens share rows.
 */
export type Row = Uint32Array;

/** Words per cell. */
export const CELL = 4;
/** Where a cell's colours are, from its first word. */
export const FG = 1,
  BG = 2,
  UNDERLINE_COLOR = 3;

/** The glyph code in a cell's first word: a code point, or a number standing for a longer cluster. */
export const CODE = 0x1fffff;
/** The code of an empty cell. */
export const BLANK = 32;
/** The code of the right half of a wide character. */
export const WIDE_TAIL = 0;

/** Style bits in a cell's first word. */
export const BOLD = 1 << 21,
  ITALIC = 1 << 22,
  FAINT = 1 << 23,
  INVERSE = 1 << 24,
  HIDDEN = 1 << 25,
  STRIKE = 1 << 26,
  OVERLINE = 1 << 27;
/** The underline style takes three bits from here: an index into `UNDERLINE_STYLES`. */
export const UNDERLINE_SHIFT = 28;
/** Underline styles in the order of their SGR numbers. */
export const UNDERLINE_STYLES = ["none", "single", "double", "curly", "dotted", "dashed"] as const;

/** Each style bit with its name and SGR number. */
export const STYLE_BITS = [
  { bit: BOLD, name: "bold", sgr: 1 },
  { bit: FAINT, name: "faint", sgr: 2 },
  { bit: ITALIC, name: "italic", sgr: 3 },
  { bit: INVERSE, name: "inverse", sgr: 7 },
  { bit: HIDDEN, name: "hidden", sgr: 8 },
  { bit: STRIKE, name: "strikethrough", sgr: 9 },
  { bit: OVERLINE, name: "overline", sgr: 53 },
] as const;

/** Where the cursor is, from 0, and how it looks. */
export interface Cursor {
  readonly col: number;
  readonly row: number;
  readonly visible: boolean;
  readonly shape: "block" | "underline" | "bar";
}

/** What a terminal shows at one moment. */
export interface Screen {
  readonly cols: number;
  readonly rows: readonly Row[];
  readonly cursor: Cursor;
}

const FIRST_CLUSTER = 0x110000;
const clusterTexts: string[] = [];
const clusterCodes = new Map<string, number>();

/** The glyph code for the text of one cell. */
export function codeOf(text: string): number {
  const first = text.codePointAt(0) ?? BLANK;
  if (text.length <= (first > 0xffff ? 2 : 1)) return first;
  let code = clusterCodes.get(text);
  if (code === undefined) {
    code = FIRST_CLUSTER + clusterTexts.length;
    if (code > CODE) return first;
    clusterTexts.push(text);
    clusterCodes.set(text, code);
  }
  return code;
}

/** The text of a cell, given its first word; empty for the right half of a wide character. */
export function textOf(word: number): string {
  const code = word & CODE;
  if (code === WIDE_TAIL) return "";
  return code < FIRST_CLUSTER ? String.fromCodePoint(code) : clusterTexts[code - FIRST_CLUSTER]!;
}

/** Whether the cell at a column is the left half of a wide character. */
export function isWide(row: Row, col: number): boolean {
  const next = (col + 1) * CELL;
  return next < row.length && (row[next]! & CODE) === WIDE_TAIL;
}

/** A new row of empty cells. */
export function blankRow(cols: number): Row {
  const row = new Uint32Array(cols * CELL);
  for (let at = 0; at < row.length; at += CELL) row[at] = BLANK;
  return row;
}

/** The cells for some text, each styled like the given cell. */
export function styledCells(clusters: readonly Cluster[], like: ArrayLike<number>): number[] {
  const cell = (code: number): number[] => [
    (like[0]! & ~CODE) | code,
    like[FG]!,
    like[BG]!,
    like[UNDERLINE_COLOR]!,
  ];
  return clusters.flatMap(({ text, width }) => [
    ...cell(codeOf(text)),
    ...(width > 1 ? cell(WIDE_TAIL) : []),
  ]);
}

/** Whether two rows have the same text and styles in one column. */
export function sameCell(a: Row, b: Row, col: number): boolean {
  const at = col * CELL;
  return a[at] === b[at] && a[at + 1] === b[at + 1] && a[at + 2] === b[at + 2] && a[at + 3] === b[at + 3];
}

/** Whether two rows have the same text and styles. */
export function sameRow(a: Row, b: Row): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

/** Whether two cursors look the same; where a hidden one is does not matter. */
function sameCursor(a: Cursor, b: Cursor): boolean {
  return (
    a.visible === b.visible && (!a.visible || (a.col === b.col && a.row === b.row && a.shape === b.shape))
  );
}

/** Whether two screens look the same. */
export function sameScreen(a: Screen, b: Screen): boolean {
  if (a === b) return true;
  return (
    a.rows.length === b.rows.length &&
    sameCursor(a.cursor, b.cursor) &&
    a.rows.every((row, y) => sameRow(row, b.rows[y]!))
  );
}

/** The text of a row, without trailing blanks. */
export function rowText(row: Row): string {
  let end = row.length;
  while (end > 0 && (row[end - CELL]! & CODE) === BLANK) end -= CELL;
  let text = "";
  for (let at = 0; at < end; at += CELL) text += textOf(row[at]!);
  return text;
}

/** The text of a screen: its rows, right-trimmed and joined by newlines. */
export function screenText(screen: Screen): string {
  return screen.rows.map(rowText).join("\n");
}
