import type { Rect } from "../../render/layout.js";
import { compress } from "./lzw.js";
export interface Patch extends Rect { readonly rootBits: number; readonly data: Uint8Array; readonly usesTransparency: boolean }
const MODES = (process.env.MODES ?? "012").split("").map(Number);
export const stats: number[][] = [];
export class PatchEncoder {
  private readonly shown: Uint8Array;
  private bufs: Uint8Array[];
  private outs: Uint8Array[];
  constructor(private readonly width: number, private readonly height: number, private started = false) {
    this.shown = new Uint8Array(width * height);
    this.bufs = [0, 1, 2].map(() => new Uint8Array(width * height + 8));
    this.outs = [0, 1].map(() => new Uint8Array(width * height * 2 + 64));
  }
  encode(pixels: Uint8Array, redrawn: readonly Rect[]): Patch {
    const { shown, width: stride } = this;
    let x0 = 1e9, x1 = 0, y0 = 1e9, y1 = 0;
    if (!this.started) { x0 = y0 = 0; x1 = stride; y1 = this.height; }
    else for (const r of redrawn) for (let y = r.y; y < r.y + r.height; y++) for (let x = r.x; x < r.x + r.width; x++) if (pixels[y * stride + x] !== shown[y * stride + x]) { x0 = Math.min(x0, x); x1 = Math.max(x1, x + 1); y0 = Math.min(y0, y); y1 = Math.max(y1, y + 1); }
    if (x1 === 0) { x0 = y0 = 0; x1 = y1 = 1; }
    const w = x1 - x0, h = y1 - y0, count = w * h;
    const [colors, old, pref] = this.bufs as [Uint8Array, Uint8Array, Uint8Array];
    for (let y = 0; y < h; y++) { const at = (y0 + y) * stride + x0; colors.set(pixels.subarray(at, at + w), y * w); old.set(shown.subarray(at, at + w), y * w); shown.set(pixels.subarray(at, at + w), at); }
    let best = Infinity, bestBits = 0;
    const sizes = [];
    for (const mode of this.started ? MODES : [0]) {
      if (mode === 0) pref.set(colors.subarray(0, count));
      if (mode === 2) for (let i = 0; i < count; i++) pref[i] = colors[i] === old[i] ? 0 : colors[i]!;
      if (mode === 1 || mode >= 3) {
        pref.fill(0, 0, count);
        const gap = mode === 1 ? 0 : mode === 3 ? 40 : 1e9;
        let last: Rect | undefined;
        for (const r of redrawn) {
          const from = last && last.y === r.y && r.x - last.x - last.width <= gap ? last.x + last.width : r.x;
          const a = Math.max(from, x0) - x0, b = Math.min(r.x + r.width, x1) - x0;
          if (b > a) for (let y = Math.max(r.y, y0) - y0; y < Math.min(r.y + r.height, y1) - y0; y++) pref.set(colors.subarray(y * w + a, y * w + b), y * w + a);
          last = r;
        }
      }
      let or = 3; for (let i = 0; i < count; i++) or |= pref[i]!;
      const rootBits = 32 - Math.clz32(or);
      const n = compress({ preferred: pref, colors, shown: old, count, rootBits }, this.outs[0]!, Infinity);
      sizes.push(n);
      if (n < best) { best = n; bestBits = rootBits; this.outs.reverse(); }
    }
    stats.push(sizes);
    this.started = true;
    return { x: x0, y: y0, width: w, height: h, rootBits: bestBits, data: this.outs[1]!.subarray(0, best), usesTransparency: true };
  }
}
