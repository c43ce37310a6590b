// The keys that type a secret, which the key strip and the labels would give away.
import type { Frame } from "../model/frame.js";
import { matcherOf, type Pattern, type TextSpan } from "../model/pattern.js";
import type { Secrets } from "./secrets.js";
import { type KnownSecrets, looksRandom } from "./secrets-cut.js";
import { type Cells, cellsOfText, type Piece } from "./secrets-grid.js";

/** Keys that type no text, and so tell nothing of a secret that they bring on screen. */
const NO_TEXT = /^((RET|TAB|ESC|[CM]-\S+|<\S+>)( |$))+$/;

/** What a frame's keys spell. Any other key or action ends the text. */
function typedIn({ key, label }: Frame): string {
  const words = (key ?? label)?.split(" ") ?? [];
  return words.map((word) => word.replace("SPC", " ").replace(/^..+$/su, "\n")).join("");
}

/** Where some cells have a part of a known secret that looks random. */
function* randomParts(cells: Cells, known: KnownSecrets): Generator<TextSpan> {
  for (let at = 0; at < cells.length; at++) {
    const part = known
      .partsAt(cells, at, cells.length)
      .find(({ from, to }) => to > at && looksRandom(cells.slice(from, to).join("")));
    if (!part) continue;
    yield { start: part.from, end: part.to };
    at = part.to - 1;
  }
}

/** The numbers of the frames that spans touch, where the spans count through what all frames typed. */
function framesOf(spans: Iterable<TextSpan>, typed: readonly (string | Cells)[]): number[] {
  const frameAt = typed.flatMap(({ length }, index) => Array<number>(length).fill(index));
  return [...spans].flatMap(({ start, end }) => frameAt.slice(start, end));
}

/** What a film's keys spell. */
interface Typed {
  readonly byFrame: readonly string[];
  /** A pattern's matches in it, which may never have been on screen whole. */
  readonly secrets: readonly string[];
  /** The numbers of the frames that type those. */
  readonly secretFrames: readonly number[];
}

/** Spells out the frames' keys, and finds a pattern's matches in them. */
export function searchKeys(frames: readonly Frame[], pattern: Pattern): Typed {
  const byFrame = frames.map(typedIn);
  const whole = byFrame.join("");
  const spans = [...matcherOf(pattern).spans(whole)];
  return {
    byFrame,
    secrets: spans.map(({ start, end }) => whole.slice(start, end)),
    secretFrames: framesOf(spans, byFrame),
  };
}

/** The frames whose keys spell a telling part of a secret. */
function spellingParts({ byFrame }: Typed, known: KnownSecrets): number[] {
  if (known.isEmpty) return [];
  const cells = byFrame.map(cellsOfText);
  return framesOf(randomParts(cells.flat(), known), cells);
}

/** How many of a screen's cells are hidden, counting those of its first piece that have scrolled off. */
function hiddenCells(pieces: readonly Piece[]): number {
  const shown = pieces.filter(({ row }) => row >= 0);
  const scrolledOff = shown.find(({ row, start }) => row === 0 && start === 0)?.offset ?? 0;
  return shown.reduce((sum, { start, end }) => sum + end - start, scrolledOff);
}

/** Whether a text is what the frame before it hid under the cursor, as when it is typed over a shell's suggestion. */
function typesOver(text: string, before: Frame | undefined, pieces: readonly Piece[]): boolean {
  if (!before) return false;
  const { row, col } = before.screen.cursor;
  const piece = pieces.find((each) => each.row === row && each.start <= col && col < each.end);
  const hidden = piece?.secret[piece.offset + col - piece.start];
  return Boolean(hidden) && text.startsWith(hidden!);
}

/** The numbers of the frames whose keys may tell of a secret. */
export function typingFrames(frames: readonly Frame[], typed: Typed, { hits, known }: Secrets): Set<number> {
  const typing = new Set([...typed.secretFrames, ...spellingParts(typed, known)]);
  const hidden = hits.map(hiddenCells);
  for (const [index, frame] of frames.entries()) {
    const {
      key,
      screen: { cursor },
    } = frame;
    const isAtCursor = hits[index]!.some(({ row, end }) => row === cursor.row && end === cursor.col);
    const typesMore = hidden[index]! > (hidden[index - 1] ?? 0) && !NO_TEXT.test(key ?? "");
    const editsEnd = isAtCursor && hidden[index] !== hidden[index - 1] && key !== "RET";
    if (typesMore || editsEnd || typesOver(typed.byFrame[index]!, frames[index - 1], hits[index - 1] ?? []))
      typing.add(index);
  }
  return typing;
}
