import { InputError } from "./errors.js";

const MIB = 1024 * 1024;

/** The most that stopmo accepts of each thing; docs/limits.md lists them. */
export const LIMITS = {
  columns: 1000,
  rows: 500,
  "pixels on a side": 16384,
  "pixels in a picture": 64_000_000,
  "bytes in a line": 64 * MIB,
  "bytes in a tape": 16 * MIB,
  "bytes in a download": 256 * MIB,
  "bytes held in memory": 512 * MIB,
  "seconds for a download": 60,
  "seconds in a duration": 86_400,
  repeats: 100_000,
  "steps in a tape": 200_000,
  "levels of Source": 32,
} as const;

/** Returns the value, or refuses it by naming the limit that it is past. */
export function withinLimit(name: keyof typeof LIMITS, value: number): number {
  if (value > LIMITS[name]) throw new InputError(`${value} is past the limit of ${LIMITS[name]} ${name}`);
  return value;
}

/** Refuses a terminal size that is not made of whole, positive numbers within the limits. */
export function checkGrid(cols: number, rows: number): void {
  if (![cols, rows].every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError(`a terminal cannot be ${cols} columns by ${rows} rows`);
  }
  withinLimit("columns", cols);
  withinLimit("rows", rows);
}

/** Refuses a picture too large to draw. */
export function checkPicture(widthPx: number, heightPx: number): void {
  withinLimit("pixels on a side", Math.max(widthPx, heightPx));
  withinLimit("pixels in a picture", widthPx * heightPx);
}
