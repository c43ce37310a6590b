import { type Rgb, toHex } from "../../model/color.js";
import { BOLD, CELL, type Cursor, ITALIC, type Row, textOf } from "../../model/screen.js";
import { escapeXml } from "../../model/xml.js";
import type { Glyph } from "../../render/glyph.js";
import type { Surface } from "../../render/composer.js";
import type { FontChoice } from "../../render/fonts.js";
import type { Renderer } from "../../render/renderer.js";

/** The outline of some pixels of a cell: runs within a line, joined with equal runs below. */
function pathOf(pixels: Uint32Array, cellWidth: number): string {
  const boxes: { x: number; y: number; width: number; height: number }[] = [];
  for (let start = 0, end = 1; start < pixels.length; start = end++) {
    while (pixels[end] === pixels[end - 1]! + 1 && pixels[end]! % cellWidth) end++;
    const [x, y, width] = [pixels[start]! % cellWidth, Math.floor(pixels[start]! / cellWidth), end - start];
    const above = boxes.findLast((box) => box.x === x && box.width === width && box.y + box.height === y);
    if (above) above.height++;
    else boxes.push({ x, y, width, height: 1 });
  }
  return boxes.map(({ x, y, width, height }) => `M${x} ${y}h${width}v${height}h-${width}z`).join("");
}

interface TextRun {
  readonly attributes: string;
  readonly firstCol: number;
  readonly cells: string[];
}

/**
 * Turns rows into SVG. Every character is there as text. One that the embedded font does not draw (a box, an icon,
 * an emoji) is invisible text under the very pixels that a GIF would have.
 */
export class RowWriter implements Surface {
  /** The definitions that rows refer to. */
  readonly definitions: string[] = [];
  /** The characters used from each font; a font's class is `f` and its place here. */
  readonly fonts: { readonly choice: FontChoice; readonly characters: Set<string> }[] = [];
  private readonly ids = new Map<string | Uint32Array, string>();
  private shapes = "";
  private runs: TextRun[] = [];
  private cols = 0;
  private background: Rgb = 0;

  constructor(private readonly renderer: Renderer) {}

  /** The id of a definition that draws a row on a background, or nothing if the row is empty. */
  define(row: Row, cursor: Cursor | undefined, background: Rgb): string | undefined {
    [this.shapes, this.runs, this.cols, this.background] = ["", [], row.length / CELL, background];
    const screen = {
      cols: this.cols,
      rows: [row],
      cursor: { col: 0, shape: "block", visible: false, ...cursor, row: 0 },
    } as const;
    this.renderer.composer(this).draw({ screen, durationMs: 0 });
    const { width, advance, baseline } = this.renderer.atlas.size;
    const texts = this.runs.map(({ attributes, firstCol, cells }) => {
      const xs = cells.map((_, index) => (firstCol + index) * width + Math.round((width - advance) / 2));
      return `<text x="${xs.join(" ")}" y="${baseline}" ${attributes}>${escapeXml(cells.join(""))}</text>`;
    });
    const markup = this.shapes + texts.join("");
    return markup ? this.idOf(markup, (id) => `<g id="${id}">${markup}</g>`) : undefined;
  }

  private idOf(key: string | Uint32Array, define: (id: string) => string): string {
    let id = this.ids.get(key);
    if (!id) {
      this.ids.set(key, (id = `d${this.ids.size.toString(36)}`));
      this.definitions.push(define(id));
    }
    return id;
  }

  fill(_line: number, col: number, count: number, rgb: Rgb): void {
    const { width, height } = this.renderer.atlas.size;
    const [first, end] = [Math.max(0, col), Math.min(this.cols, col + count)];
    if (rgb === this.background || end <= first) return;
    this.shapes += `<rect x="${first * width}" width="${(end - first) * width}" height="${height}" fill="${toHex(rgb)}"/>`;
  }

  stamp(_line: number, col: number, pixels: Uint32Array, rgb: Rgb): void {
    const { width } = this.renderer.atlas.size;
    const id = this.idOf(pixels, (name) => `<path id="${name}" d="${pathOf(pixels, width)}"/>`);
    this.shapes += `<use href="#${id}" x="${col * width}" fill="${toHex(rgb)}"/>`;
  }

  text(_line: number, col: number, word: number, { isPlain }: Glyph, rgb: Rgb): void {
    const text = textOf(word);
    const plain = isPlain && this.renderer.atlas.fonts.primary((word & BOLD) !== 0, (word & ITALIC) !== 0);
    const attributes = plain ? `class="f${this.useFont(plain, text)}" fill="${toHex(rgb)}"` : 'fill="none"';
    const last = this.runs.at(-1);
    const gap = last ? col - last.firstCol - last.cells.length : 0;
    // Browsers disagree on how positions are counted after a character of several code units.
    if (last?.attributes === attributes && gap < 3 && last.cells.at(-1)!.length === 1)
      last.cells.push(...Array<string>(gap).fill(" "), text);
    else this.runs.push({ attributes, firstCol: col, cells: [text] });
  }

  private useFont(choice: FontChoice, text: string): number {
    const index = this.fonts.findIndex(
      ({ choice: { face, fakeBold, fakeItalic } }) =>
        face === choice.face && fakeBold === choice.fakeBold && fakeItalic === choice.fakeItalic,
    );
    const found = index < 0 ? this.fonts.push({ choice, characters: new Set(" ") }) - 1 : index;
    this.fonts[found]!.characters.add(text);
    return found;
  }
}
