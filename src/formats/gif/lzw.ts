const MOST_CODES = 4096;
const E = (n: string, d: number): number => Number(process.env[n] ?? d);
const WINDOW = E("WIN", 256), RATIO = E("RATIO", 1), PIX = E("PIX", 200), START = E("START", 0);

/** For each code and next index, the code of the longer string; 0 if there is none. All zero between calls. */
const longer = new Uint16Array(MOST_CODES * 256);
/** Where each code is in `longer`, so that a reset need not wipe all of it. */
const places = new Int32Array(MOST_CODES);
const runs = new Uint16Array(256 * MOST_CODES);
const longestRun = new Int32Array(256);
const runOf = new Int32Array(MOST_CODES);

export interface Image { preferred: Uint8Array; colors: Uint8Array; shown: Uint8Array; count: number; rootBits: number }

export function compress({ preferred, colors, shown, count, rootBits }: Image, output: Uint8Array, mostBytes: number): number {
  const words = new Int32Array(preferred.buffer, preferred.byteOffset, preferred.length >> 2);
  const clear = 1 << rootBits;
  let next = clear + 2, bits = rootBits + 1, acc = clear, held = bits, length = 0;
  longestRun.fill(1);
  let i = 0, edges = 0, codes = 0, markI = 0, markEdges = 0, markCodes = 0, best = 0;
  let first = preferred[0]!;
  while (length < mostBytes) {
    let code = first;
    let run = 1;
    const start = i++;
    if (preferred[i] === first) {
      const end = Math.min(count, start + longestRun[first]!);
      while (i < end && i & 3 && preferred[i] === first) i++;
      if (!(i & 3)) { const four = Math.imul(first, 0x01010101); while (i + 4 <= end && words[i >> 2] === four) i += 4; }
      while (i < end && preferred[i] === first) i++;
      run = i - start;
      if (run > 1) code = runs[(first << 12) | run]!;
    }
    let index = first;
    for (; i < count; i++) {
      const last = index;
      index = preferred[i]!;
      if (index !== last) edges++;
      let found = longer[(code << rootBits) | index]!;
      if (found === 0) {
        const color = colors[i]!;
        if (color !== shown[i]) break;
        const other = index === 0 ? color : 0;
        if (other >= clear || (found = longer[(code << rootBits) | other]!) === 0) break;
      }
      code = found;
    }
    acc |= code << held; held += bits;
    while (held >= 8) { output[length++] = acc; acc >>>= 8; held -= 8; }
    if (next >= 1 << bits && bits < 12) bits++;
    if (i === count) break;
    codes++;
    if (START && colors[i] === shown[i] && index !== 0 && i + 1 < count) { /* placeholder */ }
    if (next < MOST_CODES) {
      longer[(places[next] = (code << rootBits) | index)] = next;
      const n = longestRun[index]!;
      if (code === (n === 1 ? index : runs[(index << 12) | n])) runs[(index << 12) | (longestRun[index] = n + 1)] = next;
      if (++next === MOST_CODES) { best = (edges - markEdges + (i - markI) / PIX) / (codes - markCodes); markI = i; markEdges = edges; markCodes = codes; }
    } else if (codes - markCodes >= WINDOW) {
      const now = (edges - markEdges + (i - markI) / PIX) / (codes - markCodes);
      markI = i; markEdges = edges; markCodes = codes;
      if (now < best * RATIO) {
        acc |= clear << held; held += bits;
        while (held >= 8) { output[length++] = acc; acc >>>= 8; held -= 8; }
        for (let c = clear + 2; c < next; c++) longer[places[c]!] = 0;
        longestRun.fill(1); next = clear + 2; bits = rootBits + 1;
      }
    }
    first = index;
  }
  acc |= (clear + 1) << held; held += bits;
  while (held > 0) { output[length++] = acc; acc >>>= 8; held -= 8; }
  for (let c = clear + 2; c < next; c++) longer[places[c]!] = 0;
  void runOf;
  return length;
}
