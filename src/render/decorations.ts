import type { Cursor, UNDERLINE_STYLES } from "../model/screen.js";
import type { CellSize } from "./cell-size.js";

/** A line drawn over a cell. */
export type Decoration =
  (typeof UNDERLINE_STYLES)[number] | "strike" | "overline" | `${Cursor["shape"]} cursor`;

/** The pixels of a decoration, numbered row by row within the cell. Patterns repeat with the cell, so they join. */
export function decorationPixels(
  decoration: Decoration,
  { width, height, baseline, stroke, fontSize }: CellSize,
): Uint32Array {
  const under = Math.min(baseline + Math.max(1, Math.round(fontSize / 10)), height - stroke);
  const tall = Math.min(under, height - 3 * stroke);
  const cursor = Math.max(2, stroke);
  const within = (at: number, start: number): boolean => at >= start && at < start + stroke;
  const dots = Math.max(1, Math.round(width / (stroke * 2.5)));
  const covers: Record<Decoration, (x: number, y: number) => boolean> = {
    none: () => false,
    single: (_, y) => within(y, under),
    double: (_, y) => within(y, tall) || within(y, tall + 2 * stroke),
    curly: (x, y) => within(y, tall + Math.round(stroke * (1 - Math.sin((2 * Math.PI * (x + 0.5)) / width)))),
    dotted: (x, y) => within(y, under) && (x * dots) % width < width / 2,
    dashed: (x, y) => within(y, under) && Math.abs(x + 0.5 - width / 2) < width / 3,
    strike: (_, y) => within(y, baseline - Math.round(fontSize * 0.3 + stroke / 2)),
    overline: (_, y) => within(y, 0),
    "block cursor": () => true,
    "underline cursor": (_, y) => y >= height - cursor,
    "bar cursor": (x) => x < cursor,
  };
  const all = Uint32Array.from({ length: width * height }, (_, pixel) => pixel);
  return all.filter((pixel) => covers[decoration](pixel % width, Math.floor(pixel / width)));
}
