import { TRANSPARENT } from "../../render/palette.js";
import { type Change, runEnd } from "./change.js";

const MOST_BITS = 12;
const MOST_CODES = 1 << MOST_BITS;
/** A full table is judged every so many codes, and cleared once it does this much worse than while it was filling. */
const REVIEW_CODES = 192;
const WORN_OUT = 0.8;
/** In judging, a change of colour is one unit of work, and so are this many pixels. */
const PIXELS_PER_EDGE = 200;

/** For each code and next index, the code of the longer string, or 0. */
const longer = new Uint16Array(MOST_CODES * 256);
/** Where each code stands in `longer`, so that clearing need not wipe all of it. */
const places = new Int32Array(MOST_CODES);
/** The code for each length of run of each index. Most pixels are in runs, which are matched in one step. */
const runCodes = new Uint16Array(256 * MOST_CODES);
const longestRun = new Int32Array(256);

function forget(firstCode: number, endCode: number): void {
  for (let code = firstCode; code < endCode; code++) longer[places[code]!] = 0;
  longestRun.fill(1);
}

/** The most bytes that some pixels can take. */
export function worstCaseBytes(pixels: number): number {
  return pixels * 2 + 16;
}

/**
 * Codes a change with GIF's LZW, and returns the length written. An unchanged pixel is coded as whichever of its
 * colour and transparency extends the match, and a full table is kept for as long as it pays.
 */
export function compress(change: Change, rootBits: number, output: Uint8Array): number {
  const { count } = change;
  const preferred = change.preferred.bytes;
  const next = change.next.bytes;
  const shown = change.shown.bytes;
  const clear = 1 << rootBits;
  let free = clear + 2,
    bits = rootBits + 1;
  let held = clear,
    heldBits = bits,
    length = 0;
  let edges = 0,
    codes = 0,
    reviewedAt = 0,
    fillingRate = 0;
  longestRun.fill(1);
  for (let at = 0, index = preferred[0]!; ;) {
    const start = at;
    const limit = Math.min(count, start + longestRun[index]!);
    at =
      index === TRANSPARENT && next[at] === shown[at]
        ? change.unchangedEnd(at + 1, limit)
        : preferred[at + 1] === index
          ? runEnd(change.preferred, index, at + 1, limit)
          : at + 1;
    let code = at - start > 1 ? runCodes[(index << MOST_BITS) | (at - start)]! : index;
    for (; at < count; at++) {
      if (preferred[at] !== index) edges++;
      index = preferred[at]!;
      let found = longer[(code << rootBits) | index]!;
      if (found === 0) {
        const other = index === TRANSPARENT ? next[at]! : TRANSPARENT;
        if (next[at] !== shown[at] || other >= clear || (found = longer[(code << rootBits) | other]!) === 0)
          break;
      }
      code = found;
    }
    held |= code << heldBits;
    for (heldBits += bits; heldBits >= 8; heldBits -= 8, held >>>= 8) output[length++] = held;
    if (free >= 1 << bits && bits < MOST_BITS) bits++;
    if (at === count) break;
    codes++;
    let isReviewDue = codes >= REVIEW_CODES;
    if (free < MOST_CODES) {
      longer[(places[free] = (code << rootBits) | index)] = free;
      const run = longestRun[index]!;
      if (code === (run > 1 ? runCodes[(index << MOST_BITS) | run] : index))
        runCodes[(index << MOST_BITS) | ++longestRun[index]!] = free;
      isReviewDue = ++free === MOST_CODES;
    }
    if (!isReviewDue) continue;
    const rate = (edges + (at - reviewedAt) / PIXELS_PER_EDGE) / codes;
    fillingRate ||= rate;
    edges = codes = 0;
    reviewedAt = at;
    if (rate >= fillingRate * WORN_OUT) continue;
    held |= clear << heldBits;
    for (heldBits += bits; heldBits >= 8; heldBits -= 8, held >>>= 8) output[length++] = held;
    forget(clear + 2, free);
    free = clear + 2;
    bits = rootBits + 1;
    fillingRate = 0;
  }
  held |= (clear + 1) << heldBits;
  for (heldBits += bits; heldBits > 0; heldBits -= 8, held >>>= 8) output[length++] = held;
  forget(clear + 2, free);
  return length;
}
