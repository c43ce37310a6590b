import type { Rect } from "../../render/layout.js";
import { TRANSPARENT } from "../../render/palette.js";
import { Change, type Plane } from "./change.js";
import { compress, worstCaseBytes } from "./lzw.js";

/** A GIF frame's image: a rectangle and its coded pixels. The data is valid until the next one is encoded. */
export interface Patch extends Rect {
  readonly rootBits: number;
  readonly data: Uint8Array;
  readonly usesTransparency: boolean;
}

/** Encodes pictures of palette indices one after another, each as the rectangle in which it differs from the last. */
export class PatchEncoder {
  /** The next picture is drawn here. */
  readonly pixels: Uint8Array;
  private readonly shown: Uint8Array;
  private readonly change: Change;
  private readonly output: Uint8Array;
  /** All planes lie in one block, so that a row is copied without making a view of it. */
  private readonly memory: Uint8Array;
  private hasBegun = false;

  constructor(
    private readonly width: number,
    private readonly height: number,
    private readonly colorCount: number,
  ) {
    const count = width * height;
    const planeWords = (count >> 2) + 1;
    const { buffer } = (this.memory = new Uint8Array(planeWords * 4 * 5));
    const plane = (index: number): Plane => ({
      bytes: new Uint8Array(buffer, index * planeWords * 4, count),
      words: new Int32Array(buffer, index * planeWords * 4, planeWords),
    });
    [this.pixels, this.shown] = [plane(0).bytes, plane(1).bytes];
    this.change = new Change(plane(2), plane(3), plane(4));
    this.output = new Uint8Array(worstCaseBytes(count));
  }

  /** Takes all that is shown to be transparent, so that the next picture's transparent pixels leave it as it is. */
  forgetShown(): void {
    this.shown.fill(TRANSPARENT);
  }

  /** The smallest rectangle around the pixels that differ; one pixel if none does. */
  private bounds(redrawn: readonly Rect[]): Rect {
    const { pixels, shown } = this;
    let left = this.width,
      right = 0,
      top = this.height,
      bottom = 0;
    // With the last rectangle taken first, most others lie inside the bounds already.
    for (let index = 0; index < redrawn.length; index++) {
      const { x, y, width, height } = redrawn.at(index - 1)!;
      if (x >= left && x + width <= right && y >= top && y + height <= bottom) continue;
      for (let row = y; row < y + height; row++) {
        const at = row * this.width;
        // In a row that is inside already, only what is outside on either side matters.
        const end = row >= top && row < bottom ? Math.min(left, x + width) : x + width;
        let first = x;
        while (first < end && pixels[at + first] === shown[at + first]) first++;
        if (first === x + width) continue;
        let last = x + width;
        while (last > right && last > first && pixels[at + last - 1] === shown[at + last - 1]) last--;
        if (first < left && first < end) left = first;
        if (last > right && last > first) right = last;
        top = Math.min(top, row);
        bottom = Math.max(bottom, row + 1);
      }
    }
    return bottom
      ? { x: left, y: top, width: right - left, height: bottom - top }
      : { x: 0, y: 0, width: 1, height: 1 };
  }

  /** Encodes the next picture, which differs from the last only within the `redrawn` rectangles. */
  encode(redrawn: readonly Rect[]): Patch {
    const { pixels, shown, change, output, memory } = this;
    const rect = this.hasBegun
      ? this.bounds(redrawn)
      : { x: 0, y: 0, width: this.width, height: this.height };
    const { x, y, width, height } = rect;
    const [shownAt, nextAt, wasAt] = [
      shown.byteOffset,
      change.next.bytes.byteOffset,
      change.shown.bytes.byteOffset,
    ];
    for (let to = 0, from = y * this.width + x; to < width * height; to += width, from += this.width) {
      memory.copyWithin(wasAt + to, shownAt + from, shownAt + from + width);
      memory.copyWithin(nextAt + to, from, from + width);
    }
    memory.copyWithin(shownAt + y * this.width, y * this.width, (y + height) * this.width);
    change.count = width * height;
    change.prefer(this.hasBegun);
    const usesTransparency = this.hasBegun || pixels.includes(TRANSPARENT);
    this.hasBegun = true;
    const rootBits = change.rootBits(this.colorCount);
    return {
      ...rect,
      rootBits,
      usesTransparency,
      data: output.subarray(0, compress(change, rootBits, output)),
    };
  }
}
