import type { Frame } from "../model/frame.js";
import { BLANK, CELL, CODE, HIDDEN, type Row } from "../model/screen.js";

const isConcealed = (word: number, at: number): boolean => at % CELL === 0 && (word & HIDDEN) !== 0;

/** Takes out the text that is in the hidden style, which no picture shows. Its cells keep their style. */
export function* withoutConcealed(frames: Iterable<Frame>): Generator<Frame> {
  const known = new WeakMap<Row, Row>();
  const emptied = (row: Row): Row => {
    if (!known.has(row))
      known.set(
        row,
        row.some(isConcealed)
          ? row.map((word, at) => (isConcealed(word, at) ? (word & ~CODE) | BLANK : word))
          : row,
      );
    return known.get(row)!;
  };
  for (const frame of frames) {
    const { screen } = frame;
    yield screen.rows.every((row) => emptied(row) === row)
      ? frame
      : { ...frame, screen: { ...screen, rows: screen.rows.map(emptied) } };
  }
}
