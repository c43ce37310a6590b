// AssemblyScript. Scans of planes of palette indices, sixteen pixels at a time. Every plane has room after its end.

/** The index that stands for "no change". */
export const TRANSPARENT: i32 = 0;

/** Where the run of one index that starts at `from` ends, at `limit` at the latest. */
export function runEnd(plane: usize, index: i32, from: i32, limit: i32): i32 {
  const wanted = i8x16.splat(<i8>index);
  for (let at = from; at < limit; at += 16) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(plane + at), wanted));
    if (others) return min(at + ctz(others), limit);
  }
  return limit;
}

/** The first pixel from `from` on at which two planes are the same (or differ), or `limit`. */
export function firstWhere(a: usize, b: usize, same: bool, from: i32, limit: i32): i32 {
  for (let at = from; at < limit; at += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(a + at), v128.load(b + at))) ^ (same ? 0 : 0xffff);
    if (found) return min(at + ctz(found), limit);
  }
  return limit;
}

/** The bits that a plane's largest index needs; GIF allows no fewer than 2. */
export function bitsFor(plane: usize, count: i32): i32 {
  let lanes = i8x16.splat(3);
  let at = 0;
  for (; at + 16 <= count; at += 16) lanes = v128.or(lanes, v128.load(plane + at));
  let all = i64x2.extract_lane(lanes, 0) | i64x2.extract_lane(lanes, 1);
  for (; at < count; at++) all |= load<u8>(plane + at);
  for (let shift = 32; shift >= 8; shift >>= 1) all |= all >>> shift;
  return 32 - clz((<i32>all) & 255);
}
