import { readFileSync } from "node:fs";
import { packageFile } from "../../model/package-file.js";
import type { Rect } from "../../render/layout.js";
import { TRANSPARENT } from "../../render/palette.js";

/** A GIF frame's image: a rectangle and its coded pixels. The data is valid until the next one is encoded. */
export interface Patch extends Rect {
  readonly rootBits: number;
  readonly data: Uint8Array;
  readonly usesTransparency: boolean;
}

/** What wasm/index.ts exports and describes. Pictures and planes are given by their place in its memory. */
interface Loops {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  readonly TABLES_END: { readonly value: number };
  firstWhere(a: number, b: number, same: boolean, from: number, limit: number): number;
  sameColumns(a: number, b: number, stride: number, width: number, height: number, step: 1 | -1): number;
  cutOut(picture: number, stride: number, width: number, height: number, plane: number): void;
  prefer(next: number, shown: number, preferred: number, count: number, notes: number): void;
  bitsFor(plane: number, count: number): number;
  compress(
    next: number,
    shown: number,
    preferred: number,
    count: number,
    rootBits: number,
    output: number,
  ): number;
}

/** TypeScript declares this only along with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Loops };
};

const PAGE_BYTES = 1 << 16;
/** The loops read and write up to this far past the end of a plane. */
const SLACK_BYTES = 32;
/** The picture to be shown and the one shown; the changed rectangle in both, and as it is to be coded; its codes. */
const PLANES = ["pixels", "shown", "next", "was", "preferred", "output"] as const;

let compiled: object | undefined;

/** Encodes pictures of palette indices one after another, each as the rectangle in which it differs from the last. */
export class PatchEncoder {
  /** The next picture is drawn here. */
  readonly pixels: Uint8Array;
  private readonly loops: Loops;
  private readonly memory: Uint8Array;
  private readonly at: Record<(typeof PLANES)[number], number>;
  private hasBegun = false;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    compiled ??= new WebAssembly.Module(readFileSync(packageFile("dist/patch.wasm")));
    this.loops = new WebAssembly.Instance(compiled).exports;
    const planeBytes = width * height + SLACK_BYTES;
    const start = this.loops.TABLES_END.value;
    this.at = Object.fromEntries(
      PLANES.map((name, index) => [name, start + index * planeBytes]),
    ) as typeof this.at;
    // A pixel can take a 12-bit code, so the last plane has twice the room.
    this.loops.memory.grow(Math.ceil((this.at.output + 2 * planeBytes) / PAGE_BYTES));
    this.memory = new Uint8Array(this.loops.memory.buffer);
    this.pixels = this.memory.subarray(this.at.pixels, this.at.pixels + width * height);
  }

  /** Takes all that is shown to be transparent, so that the next picture's transparent pixels leave it as it is. */
  forgetShown(): void {
    this.memory.fill(TRANSPARENT, this.at.shown, this.at.next);
  }

  /** The smallest rectangle around the pixels that differ; one pixel if none does. */
  private bounds(redrawn: readonly Rect[]): Rect {
    const { loops, at, width: stride } = this;
    let [left, right, top, bottom] = [stride, 0, this.height, 0];
    for (const { x, y, width, height } of redrawn) {
      left = Math.min(left, x);
      right = Math.max(right, x + width);
      top = Math.min(top, y);
      bottom = Math.max(bottom, y + height);
    }
    const isSame = (row: number): boolean =>
      loops.firstWhere(at.pixels + row * stride, at.shown + row * stride, false, left, right) === right;
    while (top < bottom && isSame(top)) top++;
    if (top >= bottom) return { x: 0, y: 0, width: 1, height: 1 };
    while (isSame(bottom - 1)) bottom--;
    const corner = top * stride + left;
    const same = (step: 1 | -1): number =>
      loops.sameColumns(at.pixels + corner, at.shown + corner, stride, right - left, bottom - top, step);
    const [before, after] = [same(1), same(-1)];
    return { x: left + before, y: top, width: right - left - before - after, height: bottom - top };
  }

  /** Encodes the next picture, which differs from the last only within the `redrawn` rectangles. */
  encode(redrawn: readonly Rect[]): Patch {
    const { loops, at, memory, hasBegun, width: stride } = this;
    const { x, y, width, height } = hasBegun
      ? this.bounds(redrawn)
      : { x: 0, y: 0, width: stride, height: this.height };
    const [corner, count] = [y * stride + x, width * height];
    loops.cutOut(at.pixels + corner, stride, width, height, at.next);
    loops.cutOut(at.shown + corner, stride, width, height, at.was);
    memory.copyWithin(
      at.shown + corner,
      at.pixels + corner,
      at.pixels + corner + (height - 1) * stride + width,
    );
    memory.copyWithin(at.preferred, at.next, at.next + count);
    if (hasBegun) loops.prefer(at.next, at.was, at.preferred, count, at.output);
    this.hasBegun = true;
    const rootBits = loops.bitsFor(at.preferred, count);
    const data = memory.subarray(
      at.output,
      at.output + loops.compress(at.next, at.was, at.preferred, count, rootBits, at.output),
    );
    return {
      x,
      y,
      width,
      height,
      rootBits,
      data,
      usesTransparency: hasBegun || Buffer.from(memory.buffer, at.next, count).includes(TRANSPARENT),
    };
  }
}
