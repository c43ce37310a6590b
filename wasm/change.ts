// AssemblyScript. Finds what a frame changes, and chooses how each of its pixels had best be coded.
import { firstWhere, runEnd, TRANSPARENT } from "./planes";

/** Unchanged pixels with more colour changes than this are made transparent; fewer are cheaper to draw again. */
const MOST_EDGES_REDRAWN = 6;
/** A plain stretch this long is coded as a run, whichever index it gets. */
const LONG_STRETCH = 100;

/** Copies a rectangle of a picture into a plane of its own, row after row. */
export function cutOut(picture: usize, stride: i32, width: i32, height: i32, plane: usize): void {
  for (let row = 0; row < height; row++) memory.copy(plane + row * width, picture + row * stride, width);
}

/** The first column of a rectangle in which two pictures differ, or its width. `step` is -1 to count from the right. */
export function sameColumns(a: usize, b: usize, stride: i32, width: i32, height: i32, step: i32): i32 {
  let same = width;
  for (let row = 0; row < height && same > 0; row++, a += stride, b += stride) {
    if (step > 0) same = firstWhere(a, b, false, 0, same);
    else {
      let last = firstWhere(a, b, false, width - same, width);
      for (; last < width; last = firstWhere(a, b, false, last + 1, width)) same = width - 1 - last;
    }
  }
  return same;
}

/**
 * Fills `preferred` with the index to code for each pixel, choosing for each unchanged stretch between transparency and
 * drawing it again. Plain background, and the bits that two glyphs happen to share, are drawn again, so that a glyph is
 * the same string wherever it stands. `notes` is scratch.
 */
export function prefer(next: usize, shown: usize, preferred: usize, count: i32, notes: usize): void {
  let noted = notes;
  let clearPixels = 0;
  let plainPixels = 0;
  for (let start = firstWhere(next, shown, true, 0, count); start < count;) {
    const end = firstWhere(next, shown, false, start + 1, count);
    if (end - start > MOST_EDGES_REDRAWN) {
      let at = max(0, start - 1);
      for (let edges = 0; edges <= MOST_EDGES_REDRAWN && at < end; edges++)
        at = runEnd(next, load<u8>(next + at), at + 1, end);
      if (at < end) {
        memory.fill(preferred + start, <u8>TRANSPARENT, end - start);
        clearPixels += end - start;
      } else if (end - start >= LONG_STRETCH) {
        store<i32>(noted, start);
        store<i32>(noted + 4, end - start);
        noted += 8;
        plainPixels += end - start;
      }
    }
    start = firstWhere(next, shown, true, end, count);
  }
  // The table must learn long runs anew for each index, so where transparency prevails, long plain stretches join it.
  if (clearPixels <= 3 * (count - clearPixels - plainPixels)) return;
  for (let note = notes; note < noted; note += 8)
    memory.fill(preferred + load<i32>(note), <u8>TRANSPARENT, load<i32>(note + 4));
}
