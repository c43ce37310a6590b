// A line that a pager or an editor scrolls sideways is never on screen whole, so it is put together from its views.
import { looksRandom } from "./secrets-cut.js";
import { type Cells, type Grid, wholeText } from "./secrets-grid.js";

/** Two views are of one line if they share this many characters. */
const LEAST_OVERLAP = 6;
/** A line's number, and the sign that says that the row is scrolled. */
const GUTTER = /^(?:\s*\d+\s+)?[<$←]?/;
const RUNS_ON = /[>$→]$/;
/** The rows at the bottom that a pager or an editor keeps for itself. */
const STATUS_ROWS = 2;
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
  /** Whether it takes in the row's stitch before it. */
  readonly goesOn: boolean;
}

const reachesEdge = (cells: Cells): boolean => cells.at(-1) !== " ";

/** Whether one screen may show what lies to the right of another, where the rows that had ended have nothing new. */
function mayLieBeyond(left: Grid, right: Grid): boolean {
  return left.rows.slice(0, -STATUS_ROWS).every((cells, y) => {
    const beyond = viewOf(right.rows[y] ?? cells);
    return reachesEdge(cells) || /^~?$/.test(beyond) || beyond === viewOf(cells);
  });
}

/** Only a sign at the row's edge, or a cursor that has moved sideways, tells a jump from the turn of a page. */
function mayHaveJumped(from: Grid, to: Grid, y: number): boolean {
  const texts = [from, to].map(({ rows }) => wholeText(rows[y]!));
  const hasMoved = from.cursor.row === to.cursor.row && from.cursor.col !== to.cursor.col;
  if (texts.some((text) => /[<$←]$/.test(GUTTER.exec(text)![0])) || (hasMoved && to.cursor.row === y))
    return true;
  return (
    (hasMoved || texts.some((text) => RUNS_ON.test(text))) &&
    (mayLieBeyond(from, to) || mayLieBeyond(to, from))
  );
}

function stitch(from: Grid, to: Grid, y: number, soFar: Stitch | undefined): Stitch | undefined {
  const before = from.rows[y]!;
  const after = to.rows[y]!;
  if (![before, after].some(reachesEdge) || to.rows.includes(before) || from.rows.includes(after))
    return undefined;
  for (const join of mayHaveJumped(from, to, y) ? [byOverlap, byJump] : [byOverlap]) {
    for (const isRightwards of [true, false]) {
      if (!reachesEdge(isRightwards ? before : after)) continue;
      const goesOn = soFar?.isRightwards === isRightwards && soFar.text.length < LONGEST_LINE;
      const old = goesOn ? soFar.text : viewOf(before);
      const text = isRightwards ? join(old, viewOf(after)) : join(viewOf(after), old);
      if (text) return { text, isRightwards, goesOn };
    }
  }
  return undefined;
}

/** A pager starts a short file some rows down, and moves it to the top when it first scrolls. The file may start blank. */
function movedUp(grid: Grid): Grid[] {
  const blanks = grid.rows.findIndex((cells) => wholeText(cells).trim());
  return [blanks, blanks - 1, blanks - 2]
    .filter((count) => count > 0)
    .map((count) => ({ ...grid, rows: [...grid.rows.slice(count), ...grid.rows.slice(0, count)] }));
}

/** The lines that the rows of some screens show in parts, one after another. */
export function stitchedLines(grids: readonly Grid[]): Set<string> {
  const lines: Stitch[] = [];
  const soFar = new Map<number, Stitch | undefined>();
  for (const [index, to] of grids.entries()) {
    const from = grids[index - 1] ?? to;
    const starts = [from, ...movedUp(from)];
    for (const y of from.rows.keys()) {
      if (!to.rows[y] || to.rows[y] === from.rows[y]) continue;
      const last = soFar.get(y);
      let line: Stitch | undefined;
      for (const start of starts) line ??= stitch(start, to, y, last);
      if (last && !line?.goesOn) lines.push(last);
      soFar.set(y, line);
    }
  }
  return new Set([...lines, ...soFar.values()].flatMap((line) => line?.text ?? []));
}
