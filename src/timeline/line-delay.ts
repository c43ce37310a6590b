import type { Frame } from "../model/frame.js";
import { blankRow, rowText, sameRow, type Screen } from "../model/screen.js";

/** How one screen became another by printing: how far it scrolled, and the first new row. */
interface Printing {
  readonly scrolled: number;
  /** A row of the new screen. */
  readonly firstNew: number;
}

/** Whether most of the text above the old cursor is found on the new screen, some rows higher. */
function remains(before: Screen, after: Screen, scrolled: number): boolean {
  const above = before.rows.slice(scrolled, before.cursor.row);
  const kept = above.filter((row, y) => sameRow(row, after.rows[y]!)).length;
  if (above.length === 0) return rowText(after.rows[0]!).startsWith(rowText(before.rows[scrolled]!));
  return scrolled ? kept === above.length : kept * 2 > above.length;
}

/** Tells printed lines from a screen that was redrawn in place, which gives nothing. */
function printingOf(before: Frame, after: Frame): Printing | undefined {
  const old = before.screen;
  const { rows, cursor, cols } = after.screen;
  if (old.cols !== cols || old.rows.length !== rows.length) return undefined;
  if (rows.slice(cursor.row + 1).some((row) => rowText(row))) return undefined;
  const isAtFoot = cursor.row === rows.length - 1;
  const mostScrolled = isAtFoot ? old.cursor.row : 0;
  for (let scrolled = 0; scrolled <= mostScrolled; scrolled++) {
    if (!remains(old, after.screen, scrolled)) continue;
    const isTyped = rowText(old.rows[old.cursor.row]!) !== "";
    return { scrolled, firstNew: old.cursor.row - scrolled + Number(isTyped) };
  }
  // Nothing is left of the old screen: it was cleared, or more than a screenful was printed, or it is an animation.
  if (before.sampled && after.sampled) return undefined;
  if (isAtFoot) return { scrolled: old.cursor.row + 1, firstNew: 0 };
  return cursor.row === old.cursor.row ? undefined : { scrolled: 0, firstNew: 0 };
}

/** The screen as it was when the rows of the new one had been printed up to `last`. */
function partway(before: Screen, after: Screen, scrolled: number, last: number): Screen {
  const height = after.rows.length;
  // The cursor stands under the last row printed, and rows scroll off only to make room for it.
  const lower = Math.min(scrolled, height - 2 - last);
  const gone = scrolled - lower;
  const shown = [...before.rows.slice(gone, scrolled), ...after.rows.slice(0, last + 1)];
  const blank = blankRow(after.cols);
  const oldStrips = (before.images ?? [])
    .filter(({ row }) => row >= gone && row < scrolled)
    .map((strip) => ({ ...strip, row: strip.row - gone }));
  const newStrips = (after.images ?? [])
    .filter(({ row }) => row <= last)
    .map((strip) => ({ ...strip, row: strip.row + lower }));
  const images = [...oldStrips, ...newStrips];
  const sizes = after.rows.map((_, y) => {
    if (y >= shown.length) return "single";
    return (y < lower ? before.lineSizes?.[y + gone] : after.lineSizes?.[y - lower]) ?? "single";
  });
  return {
    ...after,
    rows: after.rows.map((_, y) => shown[y] ?? blank),
    cursor: { ...after.cursor, col: 0, row: shown.length },
    images: images.length ? images : undefined,
    lineSizes: sizes.some((size) => size !== "single") ? sizes : undefined,
  };
}

/** The screens between two frames, one for each printed line but the last. */
function screensBetween(before: Frame, after: Frame): Screen[] {
  const printing = printingOf(before, after);
  if (!printing) return [];
  const screens: Screen[] = [];
  for (let last = printing.firstNew; last < after.screen.cursor.row - 1; last++)
    screens.push(partway(before.screen, after.screen, printing.scrolled, last));
  return screens;
}

/** What a film's first frame was printed on. */
function blankBefore({ screen: { cols, rows, cursor } }: Frame): Frame {
  return {
    screen: { cols, rows: rows.map(() => blankRow(cols)), cursor: { ...cursor, col: 0, row: 0 } },
    durationMs: 0,
  };
}

/** Shows lines that arrived at once a line at a time. Every frame keeps its own time, so the film grows longer. */
export function* delayLines<T extends Frame>(
  frames: Iterable<T>,
  delayMsOf: (frame: T, index: number) => number,
): Generator<T> {
  let before: T | undefined;
  let index = 0;
  for (const frame of frames) {
    const durationMs = delayMsOf(frame, index++);
    const screens = durationMs > 0 ? screensBetween(before ?? blankBefore(frame), frame) : [];
    // The action belongs to the first frame that shows anything of it.
    let shown = frame;
    for (const screen of screens) {
      yield { ...shown, screen, durationMs, markers: undefined };
      shown = { ...frame, key: undefined, label: undefined };
    }
    yield shown;
    before = frame;
  }
}
