// AssemblyScript. GIF's LZW, for pixels of which some may be coded in either of two ways.
import { firstWhere, runEnd, TRANSPARENT } from "./planes";

const MOST_BITS = 12;
const MOST_CODES = 1 << MOST_BITS;
/** A full table is judged every so many codes, and cleared once it does this much worse than while it was filling. */
const REVIEW_CODES = 192;
const WORN_OUT = 0.8;
/** In judging, a change of colour is one unit of work, and so are this many pixels. */
const PIXELS_PER_EDGE = 200.0;

/** For each code and next index, the code of the longer string, or 0. */
const LONGER: usize = 1024;
/** The code for each length of run of each index. Most pixels are in runs, which are matched in one step. */
const RUN_CODES = LONGER + MOST_CODES * 256 * 2;
/** Where each code stands in `LONGER`, so that clearing need not wipe all of it. */
const PLACES = RUN_CODES + 256 * MOST_CODES * 2;
const LONGEST_RUNS = PLACES + MOST_CODES * 4;
/** Where the tables end, and the caller's planes may begin. */
export const TABLES_END = LONGEST_RUNS + 256 * 4;

function forget(firstCode: i32, endCode: i32): void {
  for (let code = firstCode; code < endCode; code++) store<u16>(load<u32>(PLACES + code * 4), 0);
  for (let index = 0; index < 256; index++) store<i32>(LONGEST_RUNS + index * 4, 1);
}

/**
 * Codes `count` pixels into `output`, and returns the length. A pixel that is the same in `next` and `shown` is coded as
 * whichever of its colour and transparency extends the match, and a full table is kept for as long as it pays.
 */
export function compress(
  next: usize,
  shown: usize,
  preferred: usize,
  count: i32,
  rootBits: i32,
  output: usize,
): i32 {
  const clear = 1 << rootBits;
  let free = clear + 2;
  let bits = rootBits + 1;
  // Codes wait in `held`, which is stored whole each time; `to` moves past the bytes that are complete.
  let held = <u64>clear;
  let heldBits = bits;
  let to = output;
  let edges = 0;
  let codes = 0;
  let reviewedAt = 0;
  let fillingRate = 0.0;
  let index = <i32>load<u8>(preferred);
  forget(0, 0);
  for (let at = 0; ;) {
    const start = at++;
    const limit = min(count, start + load<i32>(LONGEST_RUNS + index * 4));
    if (index == TRANSPARENT && load<u8>(next + start) == load<u8>(shown + start))
      at = firstWhere(next, shown, false, at, limit);
    else if (<i32>load<u8>(preferred + at) == index) at = runEnd(preferred, index, at, limit);
    let code = at - start > 1 ? <i32>load<u16>(RUN_CODES + ((index << MOST_BITS) | (at - start)) * 2) : index;
    for (; at < count; at++) {
      const last = index;
      index = load<u8>(preferred + at);
      edges += <i32>(index != last);
      let found = <i32>load<u16>(((code << rootBits) | index) * 2, LONGER);
      if (found == 0) {
        const color = <i32>load<u8>(next + at);
        const other = index == TRANSPARENT ? color : TRANSPARENT;
        if (color != <i32>load<u8>(shown + at) || other >= clear) break;
        found = load<u16>(((code << rootBits) | other) * 2, LONGER);
        if (found == 0) break;
      }
      code = found;
    }
    held |= (<u64>code) << heldBits;
    heldBits += bits;
    store<u64>(to, held);
    to += heldBits >> 3;
    held >>= heldBits & ~7;
    heldBits &= 7;
    if (free >= 1 << bits && bits < MOST_BITS) bits++;
    if (at == count) break;
    let isReviewDue = ++codes >= REVIEW_CODES;
    if (free < MOST_CODES) {
      const place = LONGER + ((code << rootBits) | index) * 2;
      store<u16>(place, free);
      store<u32>(PLACES + free * 4, place);
      const run = load<i32>(LONGEST_RUNS + index * 4);
      const runCode = RUN_CODES + ((index << MOST_BITS) | run) * 2;
      if (code == (run > 1 ? <i32>load<u16>(runCode) : index)) {
        store<u16>(runCode + 2, free);
        store<i32>(LONGEST_RUNS + index * 4, run + 1);
      }
      isReviewDue = ++free == MOST_CODES;
    }
    if (!isReviewDue) continue;
    const rate = (<f64>edges + <f64>(at - reviewedAt) / PIXELS_PER_EDGE) / <f64>codes;
    if (fillingRate == 0) fillingRate = rate;
    edges = codes = 0;
    reviewedAt = at;
    if (rate >= fillingRate * WORN_OUT) continue;
    held |= (<u64>clear) << heldBits;
    heldBits += bits;
    forget(clear + 2, free);
    free = clear + 2;
    bits = rootBits + 1;
    fillingRate = 0;
  }
  store<u64>(to, held | ((<u64>(clear + 1)) << heldBits));
  forget(clear + 2, free);
  return <i32>(to - output) + ((heldBits + bits + 7) >> 3);
}
