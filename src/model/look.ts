import { InputError, StopmoError } from "./errors.js";
import { didYouMean, nameKey } from "./names.js";
import { parseNumber, type Range } from "./quantities.js";
import type { Theme } from "./theme.js";

/** The styles of window bar. */
export const WINDOW_BARS = ["Colorful", "ColorfulRight", "Rings", "RingsRight"] as const;

/** How frames are drawn. Lengths are in pixels, before `scale`. */
export interface Look {
  /** A name, inline JSON, a hex list, a file holding either, or the colours themselves. */
  theme?: string | Theme;
  /** A family, a path, or several of them separated by commas. */
  fontFamily?: string;
  /** Families to try for emoji before the shipped one. */
  emojiFontFamily?: string;
  /** More folders in which to look for font families. */
  fontDir?: readonly string[];
  fontSize?: number;
  /** The height of a row as a multiple of the font size, as agg has it. */
  lineHeight?: number;
  /** The height of a row as a multiple of the font's own line, as VHS has it; `lineHeight` overrides it. */
  lineSpacing?: number;
  letterSpacing?: number;
  /** Levels of coverage at the edges of glyphs, from 2 to 256. */
  antialiasing?: number;
  boldIsBright?: boolean;
  /** The picture's size; without it, the picture fits the terminal. */
  width?: number;
  height?: number;
  /** Without it: one cell at the sides, and half a row above and below. */
  padding?: number;
  margin?: number;
  /** A colour such as `#6b50ff`, or the path of an image. */
  marginFill?: string;
  windowBar?: (typeof WINDOW_BARS)[number] | "";
  windowBarSize?: number;
  windowTitle?: string;
  borderRadius?: number;
  scale?: number;
  cursorBlink?: boolean;
}

const LENGTH: Range = { min: 0, max: 4096, whole: true };

/** The values that each number in a look may take. */
export const LOOK_RANGES = {
  fontSize: { min: 1, max: 512 },
  lineHeight: { min: 0.5, max: 10 },
  lineSpacing: { min: 0.5, max: 10 },
  letterSpacing: { min: -100, max: 200 },
  antialiasing: { min: 2, max: 256, whole: true },
  width: { min: 1, max: Number.MAX_SAFE_INTEGER, whole: true },
  height: { min: 1, max: Number.MAX_SAFE_INTEGER, whole: true },
  padding: LENGTH,
  margin: LENGTH,
  windowBarSize: LENGTH,
  borderRadius: LENGTH,
  scale: { min: 0.25, max: 8 },
} as const satisfies Partial<Record<keyof Look, Range>>;

/** The names of all parts of a look that change the picture. */
export const LOOK_NAMES = [
  ...(Object.keys(LOOK_RANGES) as (keyof typeof LOOK_RANGES)[]),
  ...([
    "theme",
    "fontFamily",
    "emojiFontFamily",
    "boldIsBright",
    "marginFill",
    "windowBar",
    "windowTitle",
    "cursorBlink",
  ] as const),
];

/** The look of a tape that sets nothing: VHS's. */
export const TAPE_LOOK = {
  fontSize: 22,
  lineSpacing: 1,
  letterSpacing: 1,
  padding: 60,
} as const satisfies Look;

/** Reads the name of a window bar; an empty name means none. */
export function parseWindowBar(text: string): NonNullable<Look["windowBar"]> {
  if (text === "" || nameKey(text) === "none") return "";
  const bar = WINDOW_BARS.find((name) => nameKey(name) === nameKey(text));
  if (bar) return bar;
  const hint = didYouMean(text, WINDOW_BARS) || `; choose from ${WINDOW_BARS.join(", ")}`;
  throw new InputError(`unknown window bar "${text}"${hint}`);
}

/** Refuses options that hold a number outside its range. */
export function checkRanges<K extends string>(
  options: Partial<Record<NoInfer<K>, number>>,
  ranges: Record<K, Range>,
): void {
  for (const name of Object.keys(ranges) as K[]) {
    try {
      if (options[name] !== undefined) parseNumber(options[name], ranges[name]);
    } catch (error) {
      throw new InputError(`${name}: ${(error as StopmoError).message}`);
    }
  }
}

/** Lays options over others; one left undefined keeps the value below it. */
export function overlay<A extends object, B extends object>(below: A, above: B): A & B {
  return {
    ...below,
    ...Object.fromEntries(Object.entries(above).filter(([, value]) => value !== undefined)),
  } as A & B;
}
