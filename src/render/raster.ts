import type { Rgb } from "../model/color.js";
import type { Backdrop } from "./backdrop.js";
import type { Surface } from "./composer.js";
import type { Layout, Rect } from "./layout.js";

/** A picture in memory: palette indices in bytes, or colours in words. `ink` gives the value for a colour. */
export class Raster<Pixels extends Uint8Array | Int32Array> implements Surface {
  private redrawn: Rect[] = [];
  private readonly cornerValues: number[];
  /** How far each pixel of a cell is from the cell's first, in the picture. */
  private readonly offsets: Int32Array;
  /** The columns that lie inside the window. */
  private readonly firstCol: number;
  private readonly endCol: number;

  constructor(
    readonly pixels: Pixels,
    private readonly layout: Layout,
    private readonly backdrop: Backdrop,
    private readonly ink: (rgb: Rgb) => number,
  ) {
    const { cell, width, window, gridX } = layout;
    backdrop.forEachRun((rgb, start, end) => pixels.fill(ink(rgb), start, end));
    this.cornerValues = backdrop.corners.map((at) => pixels[at]!);
    this.offsets = Int32Array.from(
      { length: cell.width * cell.height },
      (_, n) => Math.floor(n / cell.width) * width + (n % cell.width),
    );
    this.firstCol = Math.ceil((window.x - gridX) / cell.width);
    this.endCol = Math.floor((window.x + window.width - gridX) / cell.width);
  }

  fill(line: number, col: number, count: number, rgb: Rgb): void {
    const { pixels, layout } = this;
    const { cell, width: stride } = layout;
    const first = Math.max(col, this.firstCol);
    const width = (Math.min(col + count, this.endCol) - first) * cell.width;
    if (width <= 0) return;
    const x = layout.gridX + first * cell.width;
    const y = layout.lineY(line);
    const value = this.ink(rgb);
    for (let at = y * stride + x, end = at + cell.height * stride; at < end; at += stride) {
      if (width > 32) pixels.fill(value, at, at + width);
      else for (let n = 0; n < width; n++) pixels[at + n] = value;
    }
    const last = this.redrawn.at(-1);
    if (last?.y === y && last.x + last.width === x)
      this.redrawn[this.redrawn.length - 1] = {
        x: last.x,
        y,
        width: last.width + width,
        height: cell.height,
      };
    else this.redrawn.push({ x, y, width, height: cell.height });
  }

  stamp(line: number, col: number, covered: Uint32Array, rgb: Rgb): void {
    if (col < this.firstCol || col >= this.endCol) return;
    const { pixels, offsets, layout } = this;
    const origin = layout.lineY(line) * layout.width + layout.gridX + col * layout.cell.width;
    const value = this.ink(rgb);
    for (let n = 0; n < covered.length; n++) pixels[origin + offsets[covered[n]!]!] = value;
  }

  /** Completes a frame, and returns the rectangles drawn since the last; they do not overlap. */
  finish(): Rect[] {
    this.backdrop.corners.forEach((at, index) => (this.pixels[at] = this.cornerValues[index]!));
    return this.redrawn.splice(0);
  }
}
