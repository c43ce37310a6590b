import type { Rgb } from "../model/color.js";

/** The pixels of one cell that share a coverage and a colour, numbered row by row. */
export interface Stamp {
  readonly alpha: number;
  /** A colour glyph's own colour; otherwise the text's colour is used. */
  readonly rgb: Rgb | undefined;
  readonly pixels: Uint32Array;
}

/** How many cells a glyph may reach to the left, and to the right, of its own. */
export const REACH_LEFT = 1,
  REACH_RIGHT = 2;
/** How many cells a glyph may cover. */
export const SPAN = REACH_LEFT + 1 + REACH_RIGHT;

/** Bits of a glyph's key, beside a cell's code, bold and italic: it is two cells wide; the next cell is blank. */
export const WIDE = 1 << 23,
  ROOMY = 1 << 24;

/** A drawn glyph, cut up along cell borders. */
export interface Glyph {
  /** The stamps for each cell that it may reach, from the left; `slices[REACH_LEFT]` is its own. */
  readonly slices: readonly (readonly Stamp[])[];
  /** Whether it has pixels outside its own cell. */
  readonly overhangs: boolean;
  /** Whether it is ordinary text in the primary font. */
  readonly isPlain: boolean;
}

/** A glyph from its stamps. */
export function glyphOf(slices: Glyph["slices"], isPlain: boolean): Glyph {
  return {
    slices,
    isPlain,
    overhangs: slices.some((stamps, index) => index !== REACH_LEFT && stamps.length > 0),
  };
}
