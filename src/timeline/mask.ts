import type { Location } from "../model/errors.js";
import type { Frame } from "../model/frame.js";
import { matcherOf, type Pattern, type TextSpan } from "../model/pattern.js";
import type { Screen } from "../model/screen.js";
import { splitClusters } from "../model/width.js";
import { forgetDroppedKeys, withKeysOfStrips } from "./key-strip.js";
import { afterMoves, type Move, overlaysAfter } from "./mask-moves.js";
import { replacePiece } from "./replace-piece.js";
import { findSecrets, type Secrets } from "./secrets.js";
import { looksRandom } from "./secrets-cut.js";
import type { Piece } from "./secrets-grid.js";
import { searchKeys, typingFrames } from "./secrets-keys.js";

/** Text to replace wherever it is on screen. */
export interface Mask {
  readonly pattern: Pattern;
  readonly replacement: string;
  /** Where a script gives it. */
  readonly at?: Location;
}

/** Sequences that colour text, which may stand in the middle of a secret. */
// eslint-disable-next-line no-control-regex
export const STYLING = /\x1b\[[\d;:]*[mK]/g;

/** A sign after backslashes, as a pattern or a shell needs them, or any other character. */
const SPELLING = /\\{1,4}[^\w\s\\]|[^]/g;

/** A pattern's matches in a text, with those that it spells with backslashes, as in `bob@corp\.com`. They may overlap. */
function spansIn(text: string, pattern: Pattern): TextSpan[] {
  const matcher = matcherOf(pattern);
  const spans = [...matcher.spans(text)];
  if (!text.includes("\\")) return spans;
  const spellings = [...text.matchAll(SPELLING)];
  const indexOf = (at: number): number => spellings[at]?.index ?? text.length;
  for (const { start, end } of matcher.spans(spellings.map(([spelling]) => spelling.at(-1)).join("")))
    if (indexOf(end) - indexOf(start) > end - start) spans.push({ start: indexOf(start), end: indexOf(end) });
  return spans.sort((a, b) => a.start - b.start);
}

function replaceMatches(text: string, pattern: Pattern, replacement: string): string {
  let result = "";
  let kept = 0;
  for (const { start, end } of spansIn(text, pattern)) {
    if (end === start) continue;
    if (start >= kept) result += text.slice(kept, start) + replacement;
    kept = Math.max(kept, end);
  }
  return result + text.slice(kept);
}

/** Other matches, such as a stretch of the PATH, share too much with text that is no secret. */
function randomMatchesIn(texts: Iterable<string>, pattern: Pattern): string[] {
  if (typeof pattern === "string") return [];
  const matcher = matcherOf(pattern);
  return [...texts]
    .flatMap((text) => Array.from(matcher.spans(text), ({ start, end }) => text.slice(start, end)))
    .filter(looksRandom);
}

/** Replaces a mask's matches in a text, also where they are partly coloured, quoted or escaped. Colours go if any matched. */
export function maskText(text: string, { pattern, replacement }: Mask): string {
  const plain = text.replace(STYLING, "");
  const masked = replaceMatches(plain, pattern, replacement);
  const result = masked === plain ? text : masked;
  if (typeof pattern !== "string") return result;
  // As JSON and Vim quote it.
  return [JSON.stringify(pattern).slice(1, -1), pattern.replaceAll("'", "''")]
    .filter((quoted) => quoted !== pattern)
    .reduce((before, quoted) => replaceMatches(before, quoted, replacement), result);
}

function maskScreen(
  screen: Screen,
  pieces: readonly Piece[],
  mask: Mask,
  onMove: (move: Move) => void,
): Screen {
  const replacement = splitClusters(mask.replacement);
  const title = screen.title && maskText(screen.title, mask);
  return pieces
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (before, piece) => replacePiece(before, piece, replacement, onMove),
      title === screen.title ? screen : { ...screen, title },
    );
}

/** What one mask has met in a film. */
export interface Findings {
  readonly isMatched: boolean;
  /** Whether a whole match was on screen or typed, and not only parts of one. */
  readonly isWhole: boolean;
  /** Whether its replacement pushed other text off a row. */
  readonly isCut: boolean;
}

/** Frames that are masked by one mask after another. Those in which nothing matches stay as they went in. */
export class MaskedFrames {
  frames: readonly Frame[];
  /** What the replacements so far have done to each frame. */
  private readonly moves: Move[][];

  /** A match in the `unfilmed` texts that looks random is a secret too, whose parts may be in the frames. */
  constructor(
    private readonly original: readonly Frame[],
    private readonly unfilmed: Iterable<string> = [],
  ) {
    this.frames = original;
    this.moves = original.map(() => []);
  }

  private find(pattern: Pattern, elsewhere: readonly string[]): Secrets {
    const { original, moves } = this;
    if (!moves.some((each) => each.some(({ growth }) => growth !== 0)))
      return findSecrets(this.frames, pattern, elsewhere);
    const carried = findSecrets(original, pattern, elsewhere).hits.map((pieces, index) =>
      afterMoves(pieces, moves[index]!, original[index]!.screen.cols),
    );
    return findSecrets(this.frames, pattern, elsewhere, carried);
  }

  /** Replaces text in every frame, also where it is wrapped over rows or only partly typed. The keys that typed it are forgotten. */
  apply(mask: Mask): Findings {
    const { frames } = this;
    const { pattern } = mask;
    const keyed = withKeysOfStrips(frames);
    const typed = searchKeys(keyed, pattern);
    const secrets = this.find(pattern, [...typed.secrets, ...randomMatchesIn(this.unfilmed, pattern)]);
    const typing = typingFrames(keyed, typed, secrets);
    const stripped = keyed === frames ? frames : forgetDroppedKeys(frames, (index) => typing.has(index));
    let isCut = false;
    let isWhole = secrets.isWhole || typed.secrets.length > 0;
    this.frames = stripped.map((frame, index) => {
      const found = secrets.hits[index]!;
      const { screen, caption, label, markers, key } = frame;
      const isTyping = typing.has(index);
      const notes = [screen.title, caption, label, ...(markers ?? []).map(({ name }) => name)];
      const isNoted = notes.some((note) => note && maskText(note, mask) !== note);
      if (!found.length && !isTyping && !isNoted) return frame;
      isWhole ||= isNoted;
      const moves: Move[] = [];
      const masked = maskScreen(screen, found, mask, (move) => moves.push(move));
      this.moves[index]!.push(...moves);
      isCut ||= moves.some(({ end, gap, growth }) => gap > end && gap + growth > screen.cols);
      return {
        ...frame,
        ...overlaysAfter(frame, moves),
        screen: masked,
        caption: caption && maskText(caption, mask),
        markers: markers?.map((marker) => ({ ...marker, name: maskText(marker.name, mask) })),
        label: isTyping ? undefined : label && maskText(label, mask),
        key: isTyping ? undefined : key,
      };
    });
    return { isMatched: this.frames.some((frame, index) => frame !== frames[index]), isWhole, isCut };
  }
}

/** Some frames with one mask applied. */
export function maskFrames(frames: readonly Frame[], mask: Mask): readonly Frame[] {
  const masked = new MaskedFrames(frames);
  masked.apply(mask);
  return masked.frames;
}
