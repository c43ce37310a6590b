import type { Rgb } from "./color.js";
import { type ImageStrip, sameStrips } from "./image.js";
import { paletteColor, type Theme } from "./theme.js";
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
  OVERLINE = 1 << 27,
  BLINK = 1 << 31;
/** The underline style takes three bits from here: an index into `UNDERLINE_STYLES`. */
export const UNDERLINE_SHIFT = 28;
/** Underline styles in the order of their SGR numbers. */
export const UNDERLINE_STYLES = ["none", "single", "double", "curly", "dotted", "dashed"] as const;

/** The underline style in a cell's first word, as an index into `UNDERLINE_STYLES`. */
export function underlineOf(word: number): number {
  return (word >>> UNDERLINE_SHIFT) & 7;
}

/** Each style bit with its name and SGR number. */
export const STYLE_BITS = [
  { bit: BOLD, name: "bold", sgr: 1 },
  { bit: FAINT, name: "faint", sgr: 2 },
  { bit: ITALIC, name: "italic", sgr: 3 },
  { bit: INVERSE, name: "inverse", sgr: 7 },
  { bit: HIDDEN, name: "hidden", sgr: 8 },
  { bit: STRIKE, name: "strikethrough", sgr: 9 },
  { bit: OVERLINE, name: "overline", sgr: 53 },
  { bit: BLINK, name: "blink", sgr: 5 },
] as const;

/** Where the cursor is, from 0, and how it looks. */
export interface Cursor {
  readonly col: number;
  readonly row: number;
  readonly visible: boolean;
  readonly shape: "block" | "underline" | "bar";
}

/** How large a row is drawn. The others show its first half at twice the width, and the last two at twice the height. */
export type LineSize = "single" | "wide" | "top" | "bottom";

/** The last character of the sequence `ESC #` that gives a line each size. */
export const LINE_SIZE_FINALS = { top: "3", bottom: "4", single: "5", wide: "6" } as const;

/** The colours that a program has changed, by palette index or by the numbers of `SPECIAL_COLORS`. */
export type ColorChanges = ReadonlyMap<number, Rgb>;

/** The numbers that follow the 256 of the palette, as in xterm. */
export const SPECIAL_COLORS = { foreground: 256, background: 257, cursor: 258 } as const;

/** What a terminal shows at one moment. */
export interface Screen {
  readonly cols: number;
  readonly rows: readonly Row[];
  readonly cursor: Cursor;
  /** The images, row by row, and within a row from the bottom of the pile up. Absent if there are none. */
  readonly images?: readonly ImageStrip[] | undefined;
  /** The size of each row. Absent if all are single. */
  readonly lineSizes?: readonly LineSize[] | undefined;
  /** Absent if the theme's colours stand. Screens share it until it changes. */
  readonly colors?: ColorChanges | undefined;
  /** The title that the program gave its window. Present only where it is to be shown. */
  readonly title?: string | undefined;
  /** Some lines that have scrolled off, for masks to read. The last may run on into the first row. */
  readonly above?: string | undefined;
}

/** The colour for a palette index or one of `SPECIAL_COLORS`: the program's if it has set one, or else the theme's. */
export function colorAt(theme: Theme, changes: ColorChanges | undefined, index: number): Rgb {
  const changed = changes?.get(index);
  if (changed !== undefined) return changed;
  if (index < SPECIAL_COLORS.foreground) return paletteColor(theme, index);
  if (index === SPECIAL_COLORS.foreground) return theme.foreground;
  return index === SPECIAL_COLORS.background ? theme.background : theme.cursor;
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

/** Whether two screens' programs have changed the same colours in the same way. */
export function sameColors(a: ColorChanges | undefined, b: ColorChanges | undefined): boolean {
  if (a === b) return true;
  return a?.size === b?.size && [...a!].every(([index, rgb]) => b!.get(index) === rgb);
}

/** Whether two screens look the same. */
export function sameScreen(a: Screen, b: Screen): boolean {
  if (a === b) return true;
  return (
    a.rows.length === b.rows.length &&
    sameCursor(a.cursor, b.cursor) &&
    a.rows.every((row, y) => sameRow(row, b.rows[y]!)) &&
    a.title === b.title &&
    a.lineSizes?.join() === b.lineSizes?.join() &&
    sameColors(a.colors, b.colors) &&
    sameStrips(a.images, b.images)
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

/** A text without its blanks, by which it is found on a screen wherever it wraps. */
export function squeezed(text: string): string {
  return text.replace(/\s/g, "");
}

/** A screen's text without its blanks, in which a squeezed text is looked for. */
export function squeezedText(screen: Screen): string {
  return squeezed(screenText(screen));
}

/** Whether a screen shows nothing but perhaps its cursor. */
export function isEmptyScreen({ cols, rows, images }: Screen): boolean {
  const blank = blankRow(cols);
  return !images && rows.every((row) => sameRow(row, blank));
}
