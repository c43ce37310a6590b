import type { Frame } from "../model/frame.js";
import { matcherOf, type Pattern } from "../model/pattern.js";
import type { Screen } from "../model/screen.js";
import { splitClusters } from "../model/width.js";
import { forgetDroppedKeys, withKeysOfStrips } from "./key-strip.js";
import { type Mask, maskText } from "./mask.js";
import { afterMoves, type Move, overlaysAfter } from "./mask-moves.js";
import { replacePiece } from "./replace-piece.js";
import { findSecrets, type Secrets } from "./secrets.js";
import { looksRandom } from "./secrets-cut.js";
import type { Piece } from "./secrets-grid.js";
import { searchKeys, typingFrames } from "./secrets-keys.js";

/** Other matches, such as a stretch of the PATH, share too much with text that is no secret. */
function randomMatchesIn(texts: Iterable<string>, pattern: Pattern): string[] {
  if (typeof pattern === "string") return [];
  const matcher = matcherOf(pattern);
  return [...texts]
    .flatMap((text) => Array.from(matcher.spans(text), ({ start, end }) => text.slice(start, end)))
    .filter(looksRandom);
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

const isPart = ({ start, end, secret }: Piece): boolean => end - start < secret.length;

/** Whether a piece hides all that another does, and more or a whole secret. */
function takesOver(piece: Piece, other: Piece): boolean {
  const covers = piece.row === other.row && piece.start <= other.start && other.end <= piece.end;
  return covers && (piece.end - piece.start > other.end - other.start || !isPart(piece));
}

/** What one mask has met in a film. */
export interface Findings {
  readonly isMatched: boolean;
  /** Whether a whole match was on screen or typed, and not only parts of one. */
  readonly isWhole: boolean;
  /** Whether its replacement pushed other text off a row. */
  readonly isCut: boolean;
  /** Whether it took a word of the next row that may be no part of its match. */
  readonly isGuessed: boolean;
}

/** Frames that are masked by one mask after another. Those in which nothing matches stay as they went in. */
export class MaskedFrames {
  frames: readonly Frame[];
  /** What the replacements so far have done to each frame. */
  private readonly moves: Move[][];
  private readonly originalHits = new Map<Mask, Secrets["hits"]>();

  /** A match in the `unfilmed` texts that looks random is a secret too, whose parts may be in the frames. */
  constructor(
    private readonly original: readonly Frame[],
    private readonly unfilmed: Iterable<string> = [],
  ) {
    this.frames = original;
    this.moves = original.map(() => []);
  }

  /** Where a mask's text was before any replacement, as things stand now. */
  private carried(mask: Mask): Piece[][] {
    const { original, moves, originalHits } = this;
    const { pattern } = mask;
    if (!originalHits.has(mask))
      originalHits.set(
        mask,
        findSecrets(
          original,
          pattern,
          this.elsewhere(searchKeys(withKeysOfStrips(original), pattern), pattern),
        ).hits,
      );
    return originalHits
      .get(mask)!
      .map((pieces, index) => afterMoves(pieces, moves[index]!, original[index]!.screen.cols));
  }

  private elsewhere(typed: { secrets: readonly string[] }, pattern: Pattern): string[] {
    return [...typed.secrets, ...randomMatchesIn(this.unfilmed, pattern)];
  }

  /** Finds a mask's text. What seems a part of it, and is within a later mask's text, is left for that one. */
  private find(mask: Mask, elsewhere: readonly string[], later: readonly Mask[]): Secrets {
    const hasMoves = this.moves.some((each) => each.some(({ growth }) => growth !== 0));
    const secrets = findSecrets(this.frames, mask.pattern, elsewhere, hasMoves ? this.carried(mask) : []);
    if (!secrets.hits.some((pieces) => pieces.some(isPart))) return secrets;
    const others = later.map((other) => this.carried(other));
    const hits = secrets.hits.map((pieces, index) =>
      pieces.filter(
        (piece) =>
          !isPart(piece) || !others.some((each) => each[index]!.some((other) => takesOver(other, piece))),
      ),
    );
    return { ...secrets, hits };
  }

  /** Replaces text in every frame, also where it is wrapped over rows or only partly typed. The keys that typed it are forgotten. */
  apply(mask: Mask, later: readonly Mask[] = []): Findings {
    const { frames } = this;
    const { pattern } = mask;
    const keyed = withKeysOfStrips(frames);
    const typed = searchKeys(keyed, pattern);
    const secrets = this.find(mask, this.elsewhere(typed, pattern), later);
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
    return {
      isMatched: this.frames.some((frame, index) => frame !== frames[index]),
      isWhole,
      isCut,
      isGuessed: secrets.isGuessed,
    };
  }
}

/** Some frames with one mask applied. */
export function maskFrames(frames: readonly Frame[], mask: Mask): readonly Frame[] {
  const masked = new MaskedFrames(frames);
  masked.apply(mask);
  return masked.frames;
}
