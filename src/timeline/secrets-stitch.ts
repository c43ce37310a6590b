// A line that a pager or an editor scrolls sideways is never on screen whole, so it is put together from its views.
import { looksRandom } from "./secrets-cut.js";
import { type Cells, type Grid, wholeText } from "./secrets-grid.js";

/** Two views are of one line if they share this many characters. */
const LEAST_OVERLAP = 6;
/** A line's number, and the sign that says that the row is scrolled. */
const GUTTER = /^(?:\s*\d+\s+)?[<$←]?/;
const RUNS_ON = /[>$→]$/;
const LONGEST_LINE = 4096;

/** Gives the line of which two texts are the left and the right part, if they seem to be. */
type Join = (head: string, tail: string) => string | undefined;

const byOverlap: Join = (head, tail) => {
  const start = tail.slice(0, LEAST_OVERLAP);
  if (start.length < LEAST_OVERLAP) return undefined;
  for (let at = head.indexOf(start, 1); at >= 0; at = head.indexOf(start, at + 1))
    if (tail.startsWith(head.slice(at))) return head.slice(0, at) + tail;
  return undefined;
};

/** A view that has jumped further than its width shares nothing with the last, but may start inside a token. */
const byJump: Join = (head, tail) =>
  looksRandom(/^\w*/.exec(tail)![0]) && !head.startsWith(tail.slice(0, LEAST_OVERLAP))
    ? head + tail
    : undefined;

const viewOf = (cells: Cells): string => wholeText(cells).trimEnd().replace(GUTTER, "").replace(RUNS_ON, "");

/** The text of a row since it began to scroll one way. */
interface Stitch {
  readonly text: string;
  readonly isRightwards: boolean;
}

function stitch(before: Cells, after: Cells, soFar: Stitch | undefined): Stitch | undefined {
  for (const join of [byOverlap, byJump]) {
    for (const isRightwards of [true, false]) {
      if ((isRightwards ? before : after).at(-1) === " ") continue;
      const goesOn = soFar?.isRightwards === isRightwards && soFar.text.length < LONGEST_LINE;
      const old = goesOn ? soFar.text : viewOf(before);
      const text = isRightwards ? join(old, viewOf(after)) : join(viewOf(after), old);
      if (text) return { text, isRightwards };
    }
  }
  return undefined;
}

/** The lines that the rows of some screens show in parts, one after another. */
export function stitchedLines(grids: readonly Grid[]): Set<string> {
  const lines = new Set<string>();
  const soFar: (Stitch | undefined)[] = [];
  for (const [index, { rows }] of grids.entries()) {
    const earlier = grids[index - 1]?.rows ?? [];
    for (const [y, before] of earlier.entries()) {
      const after = rows[y];
      if (!after || after === before) continue;
      const hasMoved = rows.includes(before) || earlier.includes(after);
      const line = (soFar[y] = hasMoved ? undefined : stitch(before, after, soFar[y]));
      if (line) lines.add(line.text);
    }
  }
  return lines;
}
