import type { SKRSContext2D } from "@napi-rs/canvas";
import type { Rgb } from "../model/color.js";
import type { Warn } from "../model/errors.js";
import { checkPicture } from "../model/limits.js";
import type { Look } from "../model/look.js";
import { BLANK, BOLD, CELL, CODE, HIDDEN, isWide, ITALIC, type Row, textOf, WIDE_TAIL } from "../model/screen.js";
import { type CellSize, measureCell } from "./cell-size.js";
import { type Decoration, decorationPixels } from "./decorations.js";
import { type FontChoice, Fonts } from "./fonts.js";
import { geometryFor, isShade } from "./geometry.js";
import { canvasFamily, skia } from "./skia.js";

/** The pixels of one cell that share a coverage and a colour, numbered row by row. */
export interface Stamp {
  readonly alpha: number;
  /** A colour glyph's own colour; otherwise the text's colour is used. */
  readonly rgb: Rgb | undefined;
  readonly pixels: Uint32Array;
}

/** How many cells a glyph may reach to the left, and to the right, of its own. */
export const REACH_LEFT = 1,
  REACH_RIGHT = 2;
const SPAN = REACH_LEFT + 1 + REACH_RIGHT;

/** A drawn glyph, cut up along cell borders. */
export interface Glyph {
  /** The stamps for each cell that it may reach, from the left; `slices[REACH_LEFT]` is its own. */
  readonly slices: readonly (readonly Stamp[])[];
  /** Whether it has pixels outside its own cell. */
  readonly overhangs: boolean;
  /** Set if it is ordinary text in the primary font, drawn at its natural size. */
  readonly plain: FontChoice | undefined;
}

const WIDE = 1 << 23;
const ROOMY = 1 << 24;

/** Draws each distinct glyph once, with few levels of antialiasing. */
export class Atlas {
  readonly size: CellSize;
  private readonly fonts: Fonts;
  private readonly context: SKRSContext2D;
  private readonly glyphs = new Map<number, Glyph>();
  private readonly decorations = new Map<Decoration, Uint32Array>();
  /** The level that each coverage is rounded to. */
  readonly levelOf: Uint8Array;

  constructor(look: Look, warn: Warn) {
    this.fonts = new Fonts(look, warn);
    this.size = measureCell(this.fonts, look);
    checkPicture(this.size.width * SPAN, this.size.height);
    this.context = skia().createCanvas(this.size.width * SPAN, this.size.height).getContext("2d");
    const steps = (look.antialiasing ?? 6) - 1;
    this.levelOf = Uint8Array.from({ length: 256 }, (_, alpha) => Math.round((Math.round((alpha * steps) / 255) * 255) / steps));
  }

  /** The glyph of a cell, if it has ink. An icon is drawn larger when the next cell is blank. */
  glyphAt(row: Row, col: number): Glyph | undefined {
    const word = row[col * CELL]!;
    const code = word & CODE;
    if (code === BLANK || code === WIDE_TAIL || word & HIDDEN) return undefined;
    let key = word & (CODE | BOLD | ITALIC);
    if (code > 127) key |= isWide(row, col) ? WIDE : (row[(col + 1) * CELL]! & CODE) === BLANK ? ROOMY : 0;
    let glyph = this.glyphs.get(key);
    if (!glyph) this.glyphs.set(key, (glyph = this.draw(key)));
    return glyph;
  }

  decoration(name: Decoration): Uint32Array {
    let pixels = this.decorations.get(name);
    if (!pixels) this.decorations.set(name, (pixels = decorationPixels(name, this.size)));
    return pixels;
  }

  private draw(key: number): Glyph {
    const { context, size } = this;
    const text = textOf(key);
    const code = text.codePointAt(0)!;
    const cells = key & WIDE ? 2 : 1;
    const geometry = geometryFor(code);
    const [bold, italic] = [(key & BOLD) !== 0, (key & ITALIC) !== 0];
    const choice = geometry ? undefined : this.fonts.pick(text, bold, italic, cells === 2);
    const isPlain = choice?.face === this.fonts.primary(bold, italic).face;
    context.clearRect(0, 0, size.width * SPAN, size.height);
    context.save();
    context.translate(size.width * REACH_LEFT, 0);
    context.fillStyle = context.strokeStyle = "#fff";
    context.lineWidth = size.stroke;
    context.beginPath();
    if (geometry) {
      context.rect(0, 0, size.width, size.height);
      context.clip();
      context.beginPath();
      geometry(context, code, size);
    } else if (!choice) {
      const inset = size.stroke * 1.5;
      const top = size.baseline - Math.round(size.fontSize * 0.75) + size.stroke / 2;
      context.strokeRect(inset, top, cells * size.width - 2 * inset, size.baseline - top - size.stroke / 2);
    } else this.drawText(text, choice, cells, isPlain, (key & ROOMY) !== 0);
    context.restore();
    const slices = this.slice(isShade(code));
    const overhangs = slices.some((stamps, index) => index !== REACH_LEFT && stamps.length > 0);
    return { slices, overhangs, plain: isPlain ? choice : undefined };
  }

  private drawText(text: string, choice: FontChoice, cells: number, isPlain: boolean, isRoomy: boolean): void {
    const { context, size } = this;
    const setSize = (pixels: number): void => {
      context.font = `${choice.fakeItalic ? "italic " : ""}${choice.fakeBold ? "bold " : ""}${pixels.toFixed(2)}px ${canvasFamily(choice.face)}`;
    };
    setSize(size.fontSize);
    const slot = cells * size.width;
    if (isPlain && cells === 1) return context.fillText(text, Math.round((slot - size.advance) / 2), size.baseline);
    // A glyph from another font is shrunk until it fits, and centred.
    let box = context.measureText(text);
    const inkWidth = (): number => box.actualBoundingBoxLeft + box.actualBoundingBoxRight;
    const inkHeight = box.actualBoundingBoxAscent + box.actualBoundingBoxDescent;
    const room = isRoomy ? slot * 1.7 : slot + size.stroke;
    const shrink = Math.min(room / inkWidth(), size.height / inkHeight);
    if (shrink < 1) {
      setSize(size.fontSize * shrink);
      box = context.measureText(text);
    }
    const left = isRoomy && inkWidth() > slot ? 0 : (slot - inkWidth()) / 2;
    const x = box.width <= slot && box.width > 0 ? (slot - box.width) / 2 : left + box.actualBoundingBoxLeft;
    const y = Math.max(box.actualBoundingBoxAscent, Math.min(size.baseline, size.height - box.actualBoundingBoxDescent));
    context.fillText(text, Math.round(x), Math.round(y));
  }

  private slice(keepsCoverage: boolean): Stamp[][] {
    const { width, height } = this.size;
    const { data } = this.context.getImageData(0, 0, width * SPAN, height);
    const words = new Uint32Array(data.buffer, data.byteOffset, data.length / 4);
    const hasColor = words.some((word) => word >>> 24 > 127 && (word & 0xffffff) !== 0xffffff);
    return Array.from({ length: SPAN }, (_, cell) => {
      const groups = new Map<number, number[]>();
      for (let y = 0, pixel = 0; y < height; y++) {
        for (let x = 0, at = (y * SPAN + cell) * width * 4; x < width; x++, pixel++, at += 4) {
          const alpha = keepsCoverage ? data[at + 3]! : this.levelOf[data[at + 3]!]!;
          if (alpha === 0) continue;
          const key = hasColor ? (alpha << 24) | (data[at]! << 16) | (data[at + 1]! << 8) | data[at + 2]! : alpha << 24;
          const group = groups.get(key);
          if (group) group.push(pixel);
          else groups.set(key, [pixel]);
        }
      }
      return Array.from(groups, ([key, pixels]) => ({
        alpha: key >>> 24,
        rgb: hasColor ? key & 0xffffff : undefined,
        pixels: new Uint32Array(pixels),
      }));
    });
  }
}
