import { existsSync, readFileSync } from "node:fs";
import type { Image } from "@napi-rs/canvas";
import { blend, parseColor, type Rgb } from "../model/color.js";
import { attempt, InputError } from "../model/errors.js";
import { isFillColor } from "../model/look-values.js";
import type { Layout } from "./layout.js";
import { covered, type Pixel, pixelOf } from "./picture.js";
import { skia } from "./skia.js";

/** What lies behind the window. Without one, it is the terminal's background. */
export type MarginFill = Pixel | Image | undefined;

/** The shadow at its darkest. Below half, so that on a clear margin a GIF has none of it in place of a black rim. */
export const SHADOW_ALPHA = 102;
/** Its shades are this far apart, which leaves most of a GIF's colours to the text. */
const SHADOW_STEP = 3;
/** How far it spreads, as a share of the margin. */
export const SHADOW_BLUR = 0.72;
/** How far it is moved down, as a share of the margin. */
export const SHADOW_DROP = 0.28;

/** Reads a margin fill: a colour, or an image file. */
export async function loadMarginFill(fill: string): Promise<MarginFill> {
  if (!fill) return undefined;
  if (isFillColor(fill)) {
    const { rgb, alpha } = parseColor(fill)!;
    return pixelOf(rgb, alpha);
  }
  if (/^\w+$/.test(fill) && !existsSync(fill))
    throw new InputError(
      `the margin fill ${fill} is no colour and no file; write a colour like #${/^[\da-f]{6}$/i.test(fill) ? fill : "6b50ff"}`,
    );
  const bytes = attempt(`read the margin's image ${fill}`, () => readFileSync(fill));
  return skia()
    .loadImage(bytes)
    .catch(() =>
      Promise.reject(new InputError(`the margin fill ${fill} is not a PNG, JPEG, WebP or SVG image`)),
    );
}

function drawImage(pixels: Int32Array, { width, height }: Layout, image: Image, under: Rgb): void {
  const context = skia().createCanvas(width, height).getContext("2d");
  context.drawImage(image, 0, 0, width, height);
  const { data } = context.getImageData(0, 0, width, height);
  for (let at = 0; at < data.length; at += 4) {
    pixels[at >> 2] = blend((data[at]! << 16) | (data[at + 1]! << 8) | data[at + 2]!, under, data[at + 3]!);
  }
}

/** How much of a blurred stretch falls on each pixel of an axis. A polynomial gives the same on every machine. */
function blurred(length: number, start: number, end: number, blur: number): Float64Array {
  const rise = (distance: number): number => {
    const share = Math.min(1, Math.max(0, 0.5 + distance / (2 * blur)));
    return share * share * share * (share * (6 * share - 15) + 10);
  };
  return new Float64Array(length).map((_, at) => rise(at + 0.5 - start) * rise(end - at - 0.5));
}

function drawShadow(pixels: Int32Array, { width, height, window }: Layout): void {
  const blur = window.x * SHADOW_BLUR;
  const top = window.y + window.x * SHADOW_DROP;
  const across = blurred(width, window.x, window.x + window.width, blur);
  const down = blurred(height, top, top + window.height, blur);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const alpha = Math.round((across[x]! * down[y]! * SHADOW_ALPHA) / SHADOW_STEP) * SHADOW_STEP;
      pixels[at] = covered(pixels[at]!, 0, alpha);
    }
  }
}

/** The whole picture as it is before the window is put on it. */
export function drawMargin(
  layout: Layout,
  fill: MarginFill,
  hasShadow: boolean,
  background: Rgb,
): Int32Array {
  const pixels = new Int32Array(layout.width * layout.height).fill(
    typeof fill === "number" ? fill : background,
  );
  if (layout.window.x > 0 && typeof fill === "object") drawImage(pixels, layout, fill, background);
  if (hasShadow) drawShadow(pixels, layout);
  return pixels;
}
