// Parts of known secrets: one is cut short by the cursor as it is typed, by the screen's edges, or by an ellipsis.
// Elsewhere, only a part that looks random counts, since words that a secret shares with other text are not secret.
import {
  type Cells,
  type Grid,
  type Line,
  lineCells,
  lineText,
  type Piece,
  piecesOf,
  terminalLines,
} from "./secrets-grid.js";

/** A part this long gives a secret away. */
const DISTINCTIVE = 8;
/** Parts are looked up by this many cells, the least that is more than half of a distinctive secret. */
const KEY_CELLS = 5;

/** The end of a random word gives a secret away from this length, where it starts a row. */
const LEAST_END = 4;
/** The word that starts a row, behind a line's number or the sign that says that the row is scrolled. */
const FIRST_WORD = /^(\s*(?:\d+\s+)?[<$]*\s*)([A-Za-z\d]+)/;
const FIRST_WORD_CELLS = 48;
/** Words or a number, as a name such as `AcmeS3Backup` ends in, though it passes for random. */
const READABLE = /^([a-z]+|([A-Z][a-z]{2,})+|[A-Z]+|\d+)$/;

/** A stretch of a line, from `from` up to `to`, that shows a secret's cells from `offset` on. */
interface Part {
  readonly from: number;
  readonly to: number;
  readonly secret: Cells;
  readonly offset: number;
}

/** The distinctive secrets of a film, by any few cells of them. */
export class KnownSecrets {
  private readonly places = new Map<string, { secret: Cells; offset: number }[]>();
  private readonly texts = new Set<string>();
  /** The secrets that end in a random word, by their last few characters. */
  private readonly byEnd = new Map<string, Cells[]>();

  get isEmpty(): boolean {
    return this.texts.size === 0;
  }

  add(secret: Cells): void {
    const text = secret.join("");
    if (secret.length < DISTINCTIVE || this.texts.has(text)) return;
    this.texts.add(text);
    const end = text.slice(-LEAST_END);
    if (looksRandom(text.split(/[^A-Za-z\d]/).at(-1)!))
      this.byEnd.set(end, [...(this.byEnd.get(end) ?? []), secret]);
    for (let offset = 0; offset + KEY_CELLS <= secret.length; offset++) {
      const key = secret.slice(offset, offset + KEY_CELLS).join("");
      const places = this.places.get(key) ?? [];
      this.places.set(key, places);
      places.push({ secret, offset });
    }
  }

  /** A secret whose random last word ends in some text. */
  endingIn(text: string): Cells | undefined {
    return this.byEnd.get(text.slice(-LEAST_END))?.find((secret) => secret.join("").endsWith(text));
  }

  /** The parts that take in a line's few cells from `at` on, each as long as it goes before `limit`. */
  partsAt(cells: Cells, at: number, limit: number): Part[] {
    const places = at < 0 ? [] : (this.places.get(cells.slice(at, at + KEY_CELLS).join("")) ?? []);
    return places.map(({ secret, offset }) => {
      const shift = offset - at;
      let from = at;
      let to = at;
      while (from > 0 && cells[from - 1] === secret[from - 1 + shift]) from--;
      while (to < limit && cells[to] === secret[to + shift]) to++;
      return { from, to, secret, offset: from + shift };
    });
  }
}

/** Whether a text has a stretch that keeps changing between capitals, small letters and digits, as no word does. */
export function looksRandom(text: string): boolean {
  const kindsIn = (stretch: string): number => stretch.match(/[A-Z]?[a-z]+|[A-Z]+|\d+/g)!.length;
  return (text.match(/[A-Za-z\d]{8,}/g) ?? []).some((stretch) => kindsIn(stretch) > 3);
}

const LABELLED = /(?:[=:]|(?:bearer|token|key|secret|password) )[ "']*([\w-]{16,})[ "']*$/i;

/** The long word with a digit that ends a match after its label, as a key or an id does that looks less than random. */
export function labelledValue(secret: Cells): string | undefined {
  const value = LABELLED.exec(secret.join(""))?.[1];
  return value && /\d/.test(value) ? value : undefined;
}

/** The known secrets that stand whole in two stretches, with some of them in each. */
function secretsAcross(grid: Grid, head: Line, tail: Line, known: KnownSecrets): Piece[][] {
  const line = [...head, ...tail];
  const cells = lineCells(grid, line);
  const joint = head.reduce((sum, { start, end }) => sum + end - start, 0);
  return (
    Array.from({ length: KEY_CELLS - 1 }, (_, back) => known.partsAt(cells, joint - 1 - back, cells.length))
      .flat()
      .filter(({ from, to, secret }) => to - from === secret.length)
      // A short line that is nothing but a secret's start is more likely an item of a list.
      .filter(({ from }) => from > 0 || joint > grid.rows[0]!.length / 2)
      .map(({ from, to, secret }) => piecesOf(line, from, to, secret, 0))
  );
}

/**
 * The known secrets that run from the end of one line into the text of the next, as a program leaves them that wraps
 * at a space, or an earlier edit.
 */
export function brokenSecrets(grid: Grid, lines: readonly Line[], known: KnownSecrets): Piece[][] {
  return lines.slice(1).flatMap((next, index) => {
    const last = lines[index]!.at(-1)!;
    if (last.row < 0) return [];
    const end = grid.rows[last.row]!.findLastIndex((text) => text !== " ") + 1;
    const start = grid.rows[last.row + 1]!.findIndex((text) => text !== " ");
    if (end === 0 || start < 0) return [];
    const tail = next.with(0, { ...next[0]!, start });
    return [end, end + 1]
      .filter((each) => each <= last.end)
      .flatMap((each) => secretsAcross(grid, lines[index]!.with(-1, { ...last, end: each }), tail, known));
  });
}

/** The end of a known secret that starts a line, as a pager or an editor leaves it that has scrolled sideways. */
function leadingEnd(cells: Cells, known: KnownSecrets): Part[] {
  const [, before = "", word = ""] = FIRST_WORD.exec(cells.slice(0, FIRST_WORD_CELLS).join("")) ?? [];
  const secret = READABLE.test(word) ? undefined : known.endingIn(word);
  const from = before.length;
  return secret ? [{ from, to: from + word.length, secret, offset: secret.length - word.length }] : [];
}

/** Where in a line a text may have lost its start, where each row's text starts, and where a text may have lost its end. */
function cutsOf(line: Line, cells: Cells): Record<"starts" | "rowStarts" | "ends", Set<number>> {
  const starts = new Set<number>();
  const rowStarts = new Set<number>();
  const ends = new Set<number>();
  let passed = 0;
  for (const { row, start, end } of line) {
    if (row <= 0) starts.add(passed);
    rowStarts.add(passed + cells.slice(passed, passed + end - start).findIndex((text) => text !== " "));
    // A sign in the first or last column says that the row is scrolled sideways, or runs on.
    if (/[<$]/.test(cells[passed]!)) starts.add(passed + 1);
    passed += end - start;
    ends.add(passed);
    if (/[>$\\ ]/.test(cells[passed - 1]!)) ends.add(passed - 1);
  }
  for (const [at, text] of cells.entries()) {
    const isEllipsis = text === "…" || (text === "." && (cells[at - 1] === "." || cells[at + 1] === "."));
    if (!isEllipsis) continue;
    ends.add(at);
    starts.add(at + 1);
  }
  return { starts, rowStarts, ends };
}

/** How many cells of a line come before the cursor, if it is in that line. */
function cursorIn({ cursor }: Grid, line: Line): number | undefined {
  let passed = 0;
  for (const { row, start, end } of line) {
    if (row === cursor.row) return passed + cursor.col - start;
    passed += end - start;
  }
  return undefined;
}

/** The text of the cursor's line, up to the cursor. */
export function textBeforeCursor(grid: Grid, lines: readonly Line[]): string {
  const line = lines.find((each) => cursorIn(grid, each) !== undefined);
  return line ? lineCells(grid, line).slice(0, cursorIn(grid, line)).join("") : "";
}

/** What a text that stood before the cursor has become on the next screen, if the cursor has left its line. */
export function finishedAs(before: string, grid: Grid): string | undefined {
  const lines = [...terminalLines(grid)].filter((line) => line.at(-1)!.row < grid.cursor.row);
  return lines.map((line) => lineText(grid, line)).findLast((text) => text.startsWith(before));
}

/** What later screens tell of the text at the cursor. */
export interface Future {
  /** What is typed from the cursor on, until the line is entered (which gives a newline), edited or abandoned. */
  readonly typed: string;
  /** Whether the next screen shows more of a secret. */
  readonly brings: (secret: Cells) => boolean;
}

/**
 * The parts of known secrets in a line. A secret's start at the cursor counts at any length if the rest is coming, and
 * once it is more than half even if the rest is never typed; but not if it is finished as some other text.
 */
export function cutSecrets(grid: Grid, line: Line, known: KnownSecrets, future: Future): Piece[][] {
  const cells = lineCells(grid, line);
  const { starts, rowStarts, ends } = cutsOf(line, cells);
  const hasStart = ({ from, offset }: Part): boolean => offset === 0 || starts.has(from);
  const hasEnd = ({ from, to, secret, offset }: Part): boolean =>
    offset + to - from === secret.length || ends.has(to);
  const isTelling = (part: Part): boolean => {
    if (part.to - part.from < DISTINCTIVE) return false;
    // A line editor that has too few rows for a long word shows some of its rows, each perhaps indented.
    const isLongWord = part.secret.length > grid.rows[0]!.length / 2 && !part.secret.includes(" ");
    const text = cells.slice(part.from, part.to).join("");
    // No text of its own starts a row with the middle of a word that has digits in it.
    const isSliced =
      part.from === 0 && /\d/.test(text) && /^\w\w$/.test(`${part.secret[part.offset - 1]}${text[0]}`);
    const isCut = (hasStart(part) || isSliced || (isLongWord && rowStarts.has(part.from))) && hasEnd(part);
    if (isCut || looksRandom(text)) return true;
    const value = labelledValue(part.secret);
    const hasOtherNumber = /^\d\d$/.test(`${text.at(-1)}${cells[part.to]}`);
    return value !== undefined && text.includes(value) && !hasOtherNumber;
  };
  const stride = DISTINCTIVE - KEY_CELLS + 1;
  const anywhere: Part[] = [];
  for (let at = 0; at + KEY_CELLS <= cells.length; at += stride) {
    const isPassed = at + KEY_CELLS <= (anywhere.at(-1)?.to ?? 0);
    if (!isPassed) anywhere.push(...known.partsAt(cells, at, cells.length).filter(isTelling));
  }
  const cursor = cursorIn(grid, line);
  const staysOnCourse = ({ from, secret, offset }: Part): boolean => {
    const rest = secret.slice(offset + cursor! - from).join("");
    return rest.startsWith(future.typed) || future.typed.startsWith(rest);
  };
  const isTyped = (part: Part): boolean =>
    hasStart(part) &&
    staysOnCourse(part) &&
    (part.to - part.from > part.secret.length / 2 || future.brings(part.secret));
  // In the last column, the cursor stays on the character that was just typed.
  const typedEnds =
    cursor === undefined ? [] : [cursor, cursor + 1].filter((end) => end === cursor || ends.has(end));
  const atCursor = typedEnds.flatMap((end) => known.partsAt(cells, end - KEY_CELLS, end)).filter(isTyped);
  return [...anywhere, ...atCursor, ...leadingEnd(cells, known)]
    .sort((a, b) => b.to - b.from - (a.to - a.from))
    .map(({ from, to, secret, offset }) => piecesOf(line, from, to, secret, offset));
}
