import { type Color, DIRECT, type Rgb, toHex } from "../model/color.js";
import * as cell from "../model/screen.js";
import { CELL, type Row, type Screen } from "../model/screen.js";
import { ANSI_NAMES } from "../model/theme.js";

/** The first line of a snapshot; docs/formats.md describes the rest. */
const HEADER = "stopmo snapshot 1";

function colorName(role: string, color: Color): string[] {
  if (color === 0) return [];
  return [`${role}=${color & DIRECT ? toHex(color & 0xffffff) : (ANSI_NAMES[color & 255] ?? color & 255)}`];
}

function styleAt(row: Row, col: number): string {
  const [word, fg, bg, underlineColor] = row.subarray(col * CELL) as unknown as [number, Color, Color, Color];
  const underline = cell.underlineOf(word);
  return [
    ...cell.STYLE_BITS.filter(({ bit }) => word & bit).map(({ name }) => name),
    ...(underline ? [`underline=${cell.UNDERLINE_STYLES[underline]}`] : []),
    ...[colorName("fg", fg), colorName("bg", bg), colorName("line", underlineColor)].flat(),
  ].join(" ");
}

function styleLines(row: Row, y: number): string[] {
  const styles = Array.from({ length: row.length / CELL }, (_, col) => styleAt(row, col));
  const lines: string[] = [];
  for (let start = 0, end = 0; start < styles.length; start = end) {
    while (styles[end] === styles[start]) end++;
    const text = cell.rowText(row.subarray(start * CELL, end * CELL));
    if (styles[start])
      lines.push(`${y + 1}:${start + 1}-${end} ${styles[start]}${text && ` ${JSON.stringify(text)}`}`);
  }
  return lines;
}

/** A line for each strip of a screen's images: its cells, the image's cell at which it starts, and the image. */
export function imageLines({ images = [] }: Screen): string[] {
  return images.map(({ image, row, col, cols, imageRow, imageCol }) => {
    const id = image.id.replace(/\d+\.\d+(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(3))));
    return `${row + 1}:${col + 1}-${col + cols} from ${imageRow + 1}:${imageCol + 1} of ${id}`;
  });
}

function colorLines({ colors = new Map<number, Rgb>() }: Screen): string[] {
  const names = Object.keys(cell.SPECIAL_COLORS);
  const nameOf = (index: number): string | number =>
    ANSI_NAMES[index] ?? names[index - cell.SPECIAL_COLORS.foreground] ?? index;
  return [...colors].sort(([a], [b]) => a - b).map(([index, rgb]) => `${nameOf(index)} ${toHex(rgb)}`);
}

function sizeLines({ lineSizes = [] }: Screen): string[] {
  return lineSizes.flatMap((size, y) => (size === "single" ? [] : `${y + 1} ${size}`));
}

/** A part that most screens lack is left out with its heading. */
const section = (heading: string, lines: string[]): string[] => (lines.length ? [heading, ...lines] : []);

/** What to say in place of a diff if two snapshots are of grids of different sizes. */
export function snapshotSizeNote(stored: string, actual: string, isOfTape = true): string | undefined {
  const [before, after] = [stored, actual].map((text) => /^size (\d+)x(\d+)$/m.exec(text));
  if (!before || !after || before[0] === after[0]) return undefined;
  const sizes = `the snapshot is of ${before[1]} columns by ${before[2]} rows, and the screen has ${after[1]} by ${after[2]}; `;
  if (!isOfTape) return `${sizes}give those as cols and rows, or rewrite it with { update: "all" }`;
  return (
    sizes +
    "a tape that gives only Width and Height gets the grid that VHS gives it. Rewrite the snapshot with " +
    `\`stopmo test --update\`, or keep it with \`Set Columns ${before[1]}\` and \`Set Rows ${before[2]}\``
  );
}

/** A screen's text, styles and images, in lines that read well in a diff. */
export function formatSnapshot(screen: Screen): string {
  const { cols, rows, cursor } = screen;
  return [
    HEADER,
    `size ${cols}x${rows.length}`,
    `cursor ${cursor.visible ? `${cursor.row + 1}:${cursor.col + 1} ${cursor.shape}` : "hidden"}`,
    "text",
    ...rows.map((row) => `|${cell.rowText(row)}`),
    "styles",
    ...rows.flatMap(styleLines),
    ...section("sizes", sizeLines(screen)),
    ...section("colours", colorLines(screen)),
    ...section("images", imageLines(screen)),
    "",
  ].join("\n");
}
