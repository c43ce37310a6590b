import type { Frame } from "../model/frame.js";
import { blankRow, BLANK, CELL, CODE, type Row, type Screen, styledCells, textOf } from "../model/screen.js";
import { splitClusters } from "../model/width.js";

/** Text to replace wherever it is on screen. */
export interface Mask {
  readonly pattern: RegExp | string;
  readonly replacement: string;
}

/** Cells `start` to `end` of a screen, counted row after row, which show all or part of a secret. */
interface Hit {
  readonly start: number;
  readonly end: number;
  /** The whole secret, a cell at a time. */
  readonly secret: readonly string[];
}

function cellTexts(screen: Screen): string[] {
  const texts: string[] = [];
  for (const row of screen.rows) for (let at = 0; at < row.length; at += CELL) texts.push(textOf(row[at]!));
  return texts;
}

/** The end of the line that holds a cell. A row written up to its edge runs on into the next. */
function lineEnd(texts: readonly string[], cols: number, cell: number): number {
  let end = (Math.floor(cell / cols) + 1) * cols;
  while (end < texts.length && (texts[end - 1] !== " " || (texts[end - 2] !== " " && texts[end] !== " ")))
    end += cols;
  return end;
}

function wholeHits(texts: readonly string[], cols: number, pattern: RegExp): Hit[] {
  const hits: Hit[] = [];
  for (let first = 0, end; first < texts.length; first = end) {
    end = lineEnd(texts, cols, first);
    const cells = texts.slice(first, end);
    let cellAt: number[] | undefined;
    for (const match of cells.join("").trimEnd().matchAll(pattern)) {
      cellAt ??= cells.flatMap((text, cell) => Array<number>(text.length).fill(first + cell));
      const [start, stop] = [cellAt[match.index]!, cellAt[match.index + match[0].length] ?? end];
      if (stop > start) hits.push({ start, end: stop, secret: texts.slice(start, stop) });
    }
  }
  return hits;
}

/** Finds what is left of a neighbouring frame's hit: its start while it is typed or erased, its end as it scrolls off. */
function partialHit(
  screen: Screen,
  texts: readonly string[],
  other: readonly string[],
  hit: Hit,
): Hit | undefined {
  const { cols, cursor } = screen;
  const { secret } = hit;
  const col = hit.start % cols;
  const context = other.slice(hit.start - col, hit.start).join("");
  const cursorCell = cursor.row * cols + cursor.col;
  for (const start of [hit.start, hit.start + cols, hit.start - cols]) {
    let end = start;
    while (end - start < secret.length && texts[end] === secret[end - start]) end++;
    if (end === start || texts.slice(start - col, start).join("") !== context) continue;
    const isBeingEdited = cursorCell >= start && cursorCell <= start + secret.length + 2;
    if (isBeingEdited || (texts[end] === " " && end - start > 3)) return { start, end, secret };
  }
  for (let gone = cols - col; gone < secret.length; gone += cols) {
    const tail = secret.slice(gone);
    if (tail.every((text, cell) => texts[cell] === text)) return { start: 0, end: tail.length, secret: tail };
  }
  return undefined;
}

/** Puts the replacement in each hit. The rest of the line moves up to it, as far as the next gap. */
function replaceHits(
  screen: Screen,
  texts: readonly string[],
  hits: readonly Hit[],
  replacement: string,
): Screen {
  const { cols } = screen;
  const words = screen.rows.flatMap((row) => Array.from(row));
  const isBlank = (cell: number): boolean => (words[cell * CELL]! & CODE) === BLANK;
  const clusters = splitClusters(replacement);
  let cursorCell = screen.cursor.row * cols + screen.cursor.col;
  for (const { start, end, secret } of [...hits].sort((a, b) => b.start - a.start)) {
    const shown = clusters.slice(0, Math.ceil((clusters.length * (end - start)) / secret.length));
    const cells = styledCells(shown, words.slice(start * CELL, (start + 1) * CELL));
    const growth = cells.length / CELL - (end - start);
    const limit = lineEnd(texts, cols, end - 1);
    const isGap = (cell: number): boolean => {
      for (let n = 0; n < Math.max(2, growth + 1) && cell + n < limit; n++)
        if (!isBlank(cell + n)) return false;
      return true;
    };
    let gap = end;
    while (!isGap(gap)) gap++;
    const filler = gap < limit ? words.slice(gap * CELL, (gap + 1) * CELL) : Array.from(blankRow(1));
    const moved = [
      ...cells,
      ...words.slice(end * CELL, gap * CELL),
      ...Array<number[]>(Math.max(0, -growth)).fill(filler).flat(),
    ];
    moved.slice(0, (limit - start) * CELL).forEach((word, offset) => (words[start * CELL + offset] = word));
    if (cursorCell >= end && cursorCell <= gap + 1)
      cursorCell = Math.min(cursorCell + growth, words.length / CELL - 1);
    else if (cursorCell > start && cursorCell < end) cursorCell = Math.min(cursorCell, end + growth);
  }
  const rows = screen.rows.map((row, y): Row => {
    const changed = row.some((word, at) => word !== words[y * row.length + at]);
    return changed ? Uint32Array.from(words.slice(y * row.length, (y + 1) * row.length)) : row;
  });
  return {
    cols,
    rows,
    cursor: { ...screen.cursor, col: cursorCell % cols, row: Math.floor(cursorCell / cols) },
  };
}

function globalPattern(pattern: Mask["pattern"]): RegExp {
  if (typeof pattern === "string") return new RegExp(pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "g");
  return new RegExp(pattern, pattern.flags.replace(/[gy]/g, "") + "g");
}

function traceHits(screens: readonly Screen[], pattern: RegExp): Hit[][] {
  const hits = screens.map((screen) => wholeHits(cellTexts(screen), screen.cols, pattern));
  const carry = (from: number, to: number): void => {
    if (hits[from]!.length === 0 || screens[from]!.cols !== screens[to]!.cols) return;
    const [other, texts] = [cellTexts(screens[from]!), cellTexts(screens[to]!)];
    for (const hit of hits[from]!) {
      const part = partialHit(screens[to]!, texts, other, hit);
      if (part && !hits[to]!.some(({ start, end }) => start < part.end && part.start < end))
        hits[to]!.push(part);
    }
  };
  for (let index = screens.length - 1; index > 0; index--) carry(index, index - 1);
  for (let index = 1; index < screens.length; index++) carry(index - 1, index);
  return hits;
}

/** Replaces a mask's matches in a plain text. */
export function maskText(text: string, { pattern, replacement }: Mask): string {
  return text.replace(globalPattern(pattern), (match) => match && replacement);
}

/**
 * Replaces text in every frame, also where it is wrapped over rows or only partly typed. The keys that typed it are
 * forgotten. Frames in which nothing matches come out as they went in.
 */
export function maskFrames(frames: readonly Frame[], mask: Mask): Frame[] {
  const hits = traceHits(
    frames.map(({ screen }) => screen),
    globalPattern(mask.pattern),
  );
  const hiddenCells = hits.map((found) => found.reduce((sum, { start, end }) => sum + end - start, 0));
  let keysAreTainted = false;
  return frames.map((frame, index) => {
    const found = hits[index]!;
    const isTyping = hiddenCells[index]! > (hiddenCells[index - 1] ?? 0) && frame.key !== "RET";
    keysAreTainted = Boolean(frame.keys) && (keysAreTainted || isTyping);
    const notes = [frame.caption, frame.label, ...(frame.markers ?? []).map(({ name }) => name)];
    if (!found.length && !keysAreTainted && notes.every((note) => !note || maskText(note, mask) === note))
      return frame;
    return {
      ...frame,
      screen: found.length
        ? replaceHits(frame.screen, cellTexts(frame.screen), found, mask.replacement)
        : frame.screen,
      caption: frame.caption && maskText(frame.caption, mask),
      markers: frame.markers?.map((marker) => ({ ...marker, name: maskText(marker.name, mask) })),
      label: isTyping ? undefined : frame.label && maskText(frame.label, mask),
      key: isTyping ? undefined : frame.key,
      keys: keysAreTainted ? undefined : frame.keys,
    };
  });
}
