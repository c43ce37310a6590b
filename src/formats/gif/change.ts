import { TRANSPARENT } from "../../render/palette.js";

/** Unchanged pixels with more colour changes than this are made transparent; fewer are cheaper to draw again. */
const MOST_EDGES_REDRAWN = 6;

/** A plain stretch this long is coded as a run, whichever index it gets. */
const LONG_STRETCH = 100;

/** Bytes that can also be read four at a time. */
export interface Plane {
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
}

/** Where the run of one index that starts at `from` ends, at `limit` at the latest. */
export function runEnd({ bytes, words }: Plane, index: number, from: number, limit: number): number {
  let at = from;
  while (at & 3 && at < limit && bytes[at] === index) at++;
  if ((at & 3) === 0)
    for (const four = Math.imul(index, 0x01010101); at + 4 <= limit && words[at >> 2] === four;) at += 4;
  while (at < limit && bytes[at] === index) at++;
  return at;
}

/** The pixels of a changed rectangle in the order that they are coded: as they are to be, and as they were. */
export class Change {
  count = 0;

  /** `preferred` gets the index that each pixel had best be coded as: an unchanged one may also be transparent. */
  constructor(
    readonly next: Plane,
    readonly shown: Plane,
    readonly preferred: Plane,
  ) {}

  /** Where the unchanged pixels that start at `from` end, at `limit` at the latest. */
  unchangedEnd(from: number, limit: number): number {
    const { bytes: next, words: nextWords } = this.next;
    const { bytes: shown, words: shownWords } = this.shown;
    let at = from;
    while (at & 3 && at < limit && next[at] === shown[at]) at++;
    if ((at & 3) === 0) while (at + 4 <= limit && nextWords[at >> 2] === shownWords[at >> 2]) at += 4;
    while (at < limit && next[at] === shown[at]) at++;
    return at;
  }

  /**
   * Chooses, for each stretch of unchanged pixels, between transparency and drawing it again. Plain background and the
   * bits that two glyphs happen to share are drawn again, so that a glyph is the same string wherever it stands.
   */
  prefer(allowsTransparency: boolean): void {
    const { count } = this;
    const next = this.next.bytes;
    const shown = this.shown.bytes;
    const preferred = this.preferred.bytes;
    preferred.set(next.subarray(0, count));
    const plain: number[] = [];
    let clearPixels = 0,
      plainPixels = 0;
    for (let start = 0; allowsTransparency && start < count; start++) {
      if (next[start] !== shown[start]) continue;
      const end = this.unchangedEnd(start + 1, count);
      if (end - start > MOST_EDGES_REDRAWN) {
        let at = start && start - 1;
        for (let edges = 0; edges <= MOST_EDGES_REDRAWN && at < end; edges++)
          at = runEnd(this.next, next[at]!, at + 1, end);
        if (at < end) {
          preferred.fill(TRANSPARENT, start, end);
          clearPixels += end - start;
        } else if (end - start >= LONG_STRETCH) {
          plain.push(start, end);
          plainPixels += end - start;
        }
      }
      start = end;
    }
    // The table must learn long runs anew for each index, so where transparency prevails, long plain stretches join it.
    if (clearPixels <= 3 * (count - clearPixels - plainPixels)) return;
    for (let n = 0; n < plain.length; n += 2) preferred.fill(TRANSPARENT, plain[n], plain[n + 1]);
  }

  /** The bits that the largest preferred index needs; GIF allows no fewer than 2. */
  rootBits(largestPossible: number): number {
    const { bytes, words } = this.preferred;
    let all = 0;
    const topBits = Math.imul(1 << (31 - Math.clz32(largestPossible)), 0x01010101);
    for (let word = 0, end = this.count >> 2; word < end && (all & topBits) === 0; word++)
      all |= words[word]!;
    for (let at = this.count & ~3; at < this.count; at++) all |= bytes[at]!;
    return 32 - Math.clz32((all | (all >> 8) | (all >> 16) | (all >> 24) | 3) & 255);
  }
}
