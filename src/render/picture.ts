import type { Rgb } from "../model/color.js";
import type { Timed } from "../model/frame.js";

/** The value of a pixel that shows the page behind the picture. */
export const CLEAR = -1;

/** Told of a run of pixels of one colour. */
export type RunVisitor = (rgb: Rgb, start: number, end: number) => void;

/** Visits each run of equal pixels. */
export function forEachRun(pixels: Int32Array, visit: RunVisitor): void {
  for (let start = 0, end = 0; start < pixels.length; start = end) {
    const rgb = pixels[start]!;
    while (end < pixels.length && pixels[end] === rgb) end++;
    visit(rgb, start, end);
  }
}

/** A frame that is only pixels, from a GIF or a folder of PNG files. */
export interface Picture extends Timed {
  readonly width: number;
  readonly height: number;
  /** Each pixel's colour, or `CLEAR`. Valid until another picture of the same input is asked for. */
  pixels(): Int32Array;
}

/** A picture's pixels as RGBA bytes. */
export function toRgba(pixels: Int32Array): Buffer {
  const rgba = Buffer.allocUnsafe(pixels.length * 4);
  for (let n = 0, at = 0; n < pixels.length; n++, at += 4) {
    const rgb = Math.max(0, pixels[n]!);
    rgba[at] = rgb >> 16;
    rgba[at + 1] = rgb >> 8;
    rgba[at + 2] = rgb;
    rgba[at + 3] = pixels[n]! < 0 ? 0 : 255;
  }
  return rgba;
}

/** The same picture in the upper left of a larger one, filled with the colour of its last pixel. */
export function padded(picture: Picture, width: number, height: number): Picture {
  if (picture.width === width && picture.height === height) return picture;
  const pixels = (): Int32Array => {
    const small = picture.pixels();
    const large = new Int32Array(width * height).fill(small.at(-1)!);
    for (let y = 0; y < picture.height; y++)
      large.set(small.subarray(y * picture.width, (y + 1) * picture.width), y * width);
    return large;
  };
  return { ...picture, width, height, pixels };
}
