// A program may break a long word over rows itself, as `fold`, a text box and a table do. Nothing on the screen says
// that it has, so a word is taken to run on only into a likely tail that reaches no further right than it does.
import { looksRandom } from "./secrets-cut.js";
import { type Cells, cellsOfText, type Grid, type Line, lineCells, type Run } from "./secrets-grid.js";

const MARGIN = " │┃|";
const TOKEN = /^[\w+/.-]+=*$/;
const LINE_NUMBER = /^\d+ +/;
/** Such as Vim's `showbreak`. */
const BREAK_SIGN = /^[^\p{L}\p{N}\s]{1,4} */u;

const isText = (cell: string): boolean => cell === "" || !MARGIN.includes(cell);

interface Word extends Omit<Run, "row"> {
  readonly text: string;
  readonly isRandom: boolean;
  /** Where the first word of its column starts. A border or a gap of two parts a table's columns. */
  readonly columnStart: number;
}

const wordsOfRow = new WeakMap<Cells, readonly Word[]>();

function splitWords(cells: Cells): Word[] {
  const words: Word[] = [];
  for (let start = 0, end = 0; start < cells.length; start = ++end) {
    while (end < cells.length && isText(cells[end]!)) end++;
    if (end === start) continue;
    const text = cells.slice(start, end).join("");
    const before = words.at(-1);
    const columnStart = before?.end === start - 1 && cells[start - 1] === " " ? before.columnStart : start;
    words.push({ start, end, text, columnStart, isRandom: TOKEN.test(text) && looksRandom(text) });
  }
  return words;
}

function wordsOf(cells: Cells): readonly Word[] {
  const words = wordsOfRow.get(cells) ?? splitWords(cells);
  wordsOfRow.set(cells, words);
  return words;
}

/** Whether a word is another value than that above it. In a table, a label may itself be folded, and end beside the tail. */
function hasOwnLabel(word: Word, before: Word | undefined, beforeHead: Word | undefined): boolean {
  if (!before?.text.endsWith(":") || before.text === beforeHead?.text) return false;
  return before.columnStart === word.columnStart || beforeHead?.text.endsWith(":") === true;
}

/** The word into which one of a row may run on: that below it, the first of its column, or the first of the next row. */
function wordAfter(head: Word, row: readonly Word[], below: readonly Word[]): Word | undefined {
  const next = row[row.indexOf(head) + 1];
  const endsColumn = next?.columnStart !== head.columnStart;
  const inColumn = below.find(
    ({ start, end, columnStart }) =>
      end <= head.end &&
      (start === head.start || (endsColumn && start === columnStart && start >= head.columnStart)),
  );
  if (inColumn && hasOwnLabel(inColumn, below[below.indexOf(inColumn) - 1], row[row.indexOf(head) - 1]))
    return undefined;
  return inColumn ?? (next || (below[0]?.end ?? Infinity) > head.end ? undefined : below[0]);
}

/** The words that seem to be broken over rows. `isTail` says whether a word may be the rest of another. */
export function* foldedWords(
  { rows }: Grid,
  isTail: (word: Pick<Word, "text" | "isRandom">) => boolean,
): Generator<Line> {
  const words = rows.map(wordsOf);
  for (let y = 0; y + 1 < rows.length; y++) {
    if (!words[y + 1]!.some(isTail)) continue;
    for (const head of words[y]!) {
      const line = [head];
      for (let row = y; row + 1 < rows.length && line.at(-1)!.end === head.end; row++) {
        const tail = wordAfter(line.at(-1)!, words[row]!, words[row + 1]!);
        if (!tail || !isTail(tail)) break;
        line.push(tail);
      }
      if (line.length > 1) yield line.map(({ start, end }, index) => ({ row: y + index, start, end }));
    }
  }
}

/** Whether a word's first row stops short of the edge of the screen or a pane, so that it may well have ended there. */
export function stopsShort({ rows }: Grid, [head]: Line): boolean {
  const cells = rows[head!.row]!;
  return head!.end < cells.length - 1 && cells[head!.end] === " ";
}

/**
 * The ways to read a pane's line whose later rows may start with a gutter: its number again, as in `less -N`, or a sign
 * before a word that looks random. A sign may be a part of the text, so that line is also read with it.
 */
export function withoutGutters(grid: Grid, line: Line): Line[] {
  const [first = "", second = ""] = line.slice(0, 2).map((run) => lineCells(grid, [run]).join(""));
  const skipping = (gutter: string): Line =>
    line.map((run, index) =>
      index > 0 && lineCells(grid, [run]).join("").startsWith(gutter)
        ? { ...run, start: run.start + cellsOfText(gutter).length }
        : run,
    );
  const [number] = LINE_NUMBER.exec(second) ?? [];
  if (number && first.trimStart().startsWith(`${number.trimEnd()} `)) return [skipping(number)];
  const [sign] = BREAK_SIGN.exec(second) ?? [];
  return sign && looksRandom(second.slice(sign.length).split(" ")[0]!) ? [line, skipping(sign)] : [line];
}
