import type { Rgb } from "../model/color.js";
import type { Surface } from "./composer.js";

/** Past this many colours, near ones are counted together, so that memory stays bounded. */
const MOST_COLORS = 1 << 16;

/** How many pixels are drawn in a colour, and whether it is a text or background colour in its own right. */
export interface ColorUse {
  readonly rgb: Rgb;
  weight: number;
  isSolid: boolean;
}

/** A surface that draws nothing, and counts the colours that would be drawn. */
export class Census implements Surface {
  private readonly uses = new Map<Rgb, ColorUse>();

  constructor(private readonly cellPixels = 0) {}

  get colors(): ColorUse[] {
    return [...this.uses.values()];
  }

  count(rgb: Rgb, weight: number, isSolid: boolean): void {
    let use = this.uses.get(rgb);
    if (!use) {
      const key = this.uses.size < MOST_COLORS ? rgb : (rgb & 0xf8f8f8) | 0x040404;
      use = this.uses.get(key) ?? { rgb: key, weight: 0, isSolid };
      this.uses.set(key, use);
    }
    use.weight += weight;
    use.isSolid ||= isSolid;
  }

  fill(_line: number, _col: number, count: number, rgb: Rgb): void {
    this.count(rgb, count * this.cellPixels, true);
  }

  stamp(_line: number, _col: number, pixels: Uint32Array, rgb: Rgb, isSolid: boolean): void {
    this.count(rgb, pixels.length, isSolid);
  }
}
