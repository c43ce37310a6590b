/** A colour as `0xRRGGBB`. */
export type Rgb = number;

/** A cell's colour: `DEFAULT_COLOR`, `INDEXED | index` or `DIRECT | rgb`. */
export type Color = number;

/** The theme's foreground or background. */
export const DEFAULT_COLOR: Color = 0;
/** Marks one of the 256 palette colours. */
export const INDEXED = 0x1000000;
/** Marks a 24-bit colour. */
export const DIRECT = 0x2000000;

/** Reads `#rgb`, `#rrggbb` or `#rrggbbaa` (ignoring alpha), with or without the `#`. */
export function parseHex(text: string): Rgb | undefined {
  const digits = /^#?([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})$/i.exec(text.trim())?.[1];
  if (!digits) return undefined;
  return parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits.slice(0, 6), 16);
}

/** Writes `#rrggbb`. */
export function toHex(rgb: Rgb): string {
  return `#${rgb.toString(16).padStart(6, "0")}`;
}

/** The red, green and blue of a colour. */
export function channels(rgb: Rgb): [number, number, number] {
  return [(rgb >> 16) & 255, (rgb >> 8) & 255, rgb & 255];
}

/** The colour of `over` laid on `under` with an alpha from 0 to 255. */
export function blend(over: Rgb, under: Rgb, alpha: number): Rgb {
  const rest = 255 - alpha;
  const red = (((over >> 16) * alpha + (under >> 16) * rest + 127) / 255) | 0;
  const green = ((((over >> 8) & 255) * alpha + ((under >> 8) & 255) * rest + 127) / 255) | 0;
  const blue = (((over & 255) * alpha + (under & 255) * rest + 127) / 255) | 0;
  return (red << 16) | (green << 8) | blue;
}
