import type { Frame } from "../model/frame.js";
import { matcherOf, type Pattern, type TextSpan } from "../model/pattern.js";
import { spansIn } from "./mask.js";
import {
  brokenSecrets,
  cutSecrets,
  finishedAs,
  KnownSecrets,
  looksRandom,
  textBeforeCursor,
} from "./secrets-cut.js";
import { takesNextWord } from "./secrets-edge.js";
import { foldedWords, stopsShort, withoutGutters } from "./secrets-folded.js";
import { follow } from "./secrets-follow.js";
import {
  type Cells,
  cellsOfText,
  type Grid,
  gridsOf,
  type Line,
  lineCells,
  lineText,
  paneLines,
  type Piece,
  piecesOf,
  terminalLines,
  wholeText,
} from "./secrets-grid.js";
import { stitchedLines } from "./secrets-stitch.js";

type Search = (text: string) => readonly TextSpan[];

/** Most lines stand for many frames, and are searched once. */
function searchFor(pattern: Pattern): Search {
  const matcher = matcherOf(pattern);
  const spansOfText = new Map<string, TextSpan[]>();
  return (text) => {
    const spans = spansOfText.get(text) ?? spansIn(text, matcher).filter(({ start, end }) => end > start);
    spansOfText.set(text, spans);
    return spans;
  };
}

const overlaps = (a: Piece, b: Piece): boolean => a.row === b.row && a.start < b.end && b.start < a.end;

/** Adds those of some pieces that hide more than any in their way, which they then replace; of others, what reaches further. */
function add(pieces: Piece[], found: readonly Piece[]): void {
  for (const piece of found) {
    const others = pieces.filter((other) => overlaps(piece, other));
    const isWithin = (other: Piece): boolean =>
      other.start >= piece.start &&
      other.end <= piece.end &&
      other.end - other.start < piece.end - piece.start;
    if (others.every(isWithin)) {
      for (const other of others) pieces.splice(pieces.indexOf(other), 1);
      pieces.push(piece);
      continue;
    }
    const start = Math.max(...others.map(({ end }) => end));
    if (start < piece.end) pieces.push({ ...piece, start, offset: piece.offset + start - piece.start });
  }
}

/** The pieces of each match in a line. */
function matchesIn(grid: Grid, line: Line, search: Search): Piece[][] {
  const spans = search(lineText(grid, line));
  if (spans.length === 0) return [];
  const cells = lineCells(grid, line);
  const cellAt = cells.flatMap((text, cell) => Array<number>(text.length).fill(cell));
  return spans.map(({ start, end }) => {
    const from = cellAt[start]!;
    const to = Math.max(from + 1, cellAt[end] ?? cells.length);
    return piecesOf(line, from, to, cells.slice(from, to), 0);
  });
}

/** `token` is the secret, if that is known and looks random: any part of it may then be the rest of a broken word. */
function wholeSecrets(grid: Grid, search: Search, token: string): Piece[] {
  const inLines = (lines: Iterable<Line>): Piece[][] =>
    [...lines].flatMap((line) => matchesIn(grid, line, search));
  const inPanes = [...paneLines(grid)].flatMap((line) => withoutGutters(grid, line));
  const broken = [
    ...inPanes,
    ...foldedWords(
      grid,
      ({ text, isRandom }) => (isRandom || token.includes(text)) && search(text).length === 0,
    ),
  ];
  const matches = [...inLines(terminalLines(grid)), ...inLines(broken).filter(({ length }) => length > 1)];
  const length = (match: Piece[]): number => match[0]!.secret.length;
  const pieces: Piece[] = [];
  // The longest come first, as an open-ended pattern also matches just the first rows of a wrapped secret.
  for (const match of matches.sort((a, b) => length(b) - length(a))) add(pieces, match);
  return pieces;
}

/** Whether a match takes a word of the next row only by the guess that a program has broken it. */
function isFoldGuessed(grid: Grid, search: Search, sure: readonly string[]): boolean {
  return [...foldedWords(grid, ({ text, isRandom }) => isRandom && search(text).length === 0)]
    .filter((line) => stopsShort(grid, line))
    .flatMap((line) => matchesIn(grid, line, search))
    .some((match) => match.length > 1 && !sure.includes(wholeText(match[0]!.secret)));
}

/** Whether a screen's pieces start a secret more often than those of the screen before. */
function startsAgain(secret: Cells, before: readonly Piece[], after: readonly Piece[] = []): boolean {
  const starts = (pieces: readonly Piece[]): number =>
    pieces.filter((piece) => piece.offset === 0 && wholeText(piece.secret) === wholeText(secret)).length;
  return starts(after) > starts(before);
}

/** The whole line, if the text before a frame's cursor is output that the program then finished by itself. */
function printedRest(
  frames: readonly Frame[],
  grids: readonly Grid[],
  index: number,
  before: string,
): string | undefined {
  const line = before && frames[index + 1]?.sampled ? finishedAs(before, grids[index + 1]!) : undefined;
  if (line === undefined || line.startsWith(`${before}^C`)) return undefined;
  // Without its keys, a line that was typed and abandoned is known by having come a character at a time.
  const earlier = grids[index - 1];
  const isTyped = earlier && textBeforeCursor(earlier, [...terminalLines(earlier)]) === before.slice(0, -1);
  return isTyped ? undefined : `${line}\n`;
}

/** A pattern's matches in a film. */
export interface Secrets {
  /** Where they are on each screen. Pieces in negative rows have scrolled off. */
  readonly hits: readonly Piece[][];
  readonly known: KnownSecrets;
  /** Whether any is on a screen from its start to its end. */
  readonly isWhole: boolean;
  /** Whether any takes a word of the next row that may be none of it. */
  readonly isGuessed: boolean;
}

/**
 * Finds a pattern's matches: whole, wrapped over rows, or partly typed, erased, cut off or scrolled away. `elsewhere`
 * holds matches that may never be on these screens whole, and `given` the pieces that are known on each screen.
 */
export function findSecrets(
  frames: readonly Frame[],
  pattern: Pattern,
  elsewhere: readonly string[],
  given: readonly (readonly Piece[])[] = [],
): Secrets {
  const search = searchFor(pattern);
  const grids = gridsOf(frames.map(({ screen }) => screen));
  const token = typeof pattern === "string" && looksRandom(pattern) ? pattern : "";
  const found = grids.map((grid, index) => {
    const pieces = [...(given[index] ?? [])];
    add(pieces, wholeSecrets(grid, search, token));
    return pieces;
  });
  const stitched = [...stitchedLines(grids)].flatMap((line) =>
    search(line).map(({ start, end }) => line.slice(start, end)),
  );
  const isWhole = stitched.length > 0 || found.some(({ length }) => length > 0);
  const isMatch = (text: string): boolean =>
    search(text).some(({ start, end }) => end - start === text.length);
  const hasFold = (grid: Grid, index: number): boolean =>
    found[index]!.some(({ offset }) => offset > 0) && isFoldGuessed(grid, search, elsewhere);
  const isGuessed =
    typeof pattern !== "string" && (grids.some(hasFold) || takesNextWord(grids, found, elsewhere, isMatch));
  const known = new KnownSecrets();
  for (const text of typeof pattern === "string" ? [pattern] : [...elsewhere, ...stitched])
    known.add(cellsOfText(text));
  for (const { secret } of found.flat()) known.add(secret);
  const carry = (from: number, to: number): void => {
    for (const piece of found[from] ?? [])
      add(found[to]!, follow(piece, found[from]!, grids[from]!, grids[to]!));
  };
  // What the text before the cursor grows into, and that text on the screen after this one.
  let grown = "";
  let next = "";
  for (let index = frames.length - 1; index >= 0; index--) {
    const grid = grids[index]!;
    const pieces = found[index]!;
    const lines = known.isEmpty ? [] : [...terminalLines(grid)];
    const before = textBeforeCursor(grid, lines);
    if (frames[index + 1]?.label === "RET") grown = `${before}\n`;
    else if (!next.startsWith(before) || next === `${before}^C`)
      grown = printedRest(frames, grids, index, before) ?? before;
    next = before;
    const future = {
      typed: grown.slice(before.length),
      brings: (secret: Cells): boolean => startsAgain(secret, pieces, found[index + 1]),
    };
    const parts = [
      ...brokenSecrets(grid, lines, known),
      ...lines.flatMap((line) => cutSecrets(grid, line, known, future)),
    ];
    carry(index + 1, index);
    for (const part of parts) add(pieces, part);
  }
  for (let index = 1; index < frames.length; index++) carry(index - 1, index);
  return { hits: found, known, isWhole, isGuessed };
}
