import { InputErrors, type Location, StepError, StopmoError, type Warn } from "../model/errors.js";
import type { Frame } from "../model/frame.js";
import type { Look } from "../model/look.js";
import { matcherOf, type Pattern, type TextSpan } from "../model/pattern.js";
import type { Screen } from "../model/screen.js";
import { splitClusters } from "../model/width.js";
import { forgetDroppedKeys, withKeysOfStrips } from "./key-strip.js";
import { linesOf, orderMasks, OVERLAP_WARNING } from "./mask-order.js";
import { replacePiece } from "./replace-piece.js";
import { findSecrets } from "./secrets.js";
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

/** What is said of a mask for which `maskFrames` calls `onCut`. */
export const CUT_WARNING =
  "a replacement that is longer than its match pushes text off the end of a row; shorten it, or add columns";

/** Sequences that colour text, which may stand in the middle of a secret. */
// eslint-disable-next-line no-control-regex
const STYLING = /\x1b\[[\d;:]*[mK]/g;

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
  const quoted = typeof pattern === "string" ? JSON.stringify(pattern).slice(1, -1) : pattern;
  return quoted === pattern ? result : replaceMatches(result, quoted, replacement);
}

function maskScreen(screen: Screen, pieces: readonly Piece[], mask: Mask, onCut?: () => void): Screen {
  const replacement = splitClusters(mask.replacement);
  const title = screen.title && maskText(screen.title, mask);
  return pieces
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (before, piece) => replacePiece(before, piece, replacement, onCut),
      title === screen.title ? screen : { ...screen, title },
    );
}

/**
 * Replaces text in every frame, also where it is wrapped over rows or only partly typed. The keys that typed it are
 * forgotten. Frames in which nothing matches come out as they went in. `onCut` is called where other text is lost.
 * A match in the `unfilmed` texts that looks random is a secret too, whose parts may be in the frames.
 */
export function maskFrames(
  frames: readonly Frame[],
  mask: Mask,
  onCut?: () => void,
  unfilmed: Iterable<string> = [],
): Frame[] {
  const { pattern } = mask;
  const keyed = withKeysOfStrips(frames);
  const typed = searchKeys(keyed, pattern);
  const secrets = findSecrets(frames, pattern, [...typed.secrets, ...randomMatchesIn(unfilmed, pattern)]);
  const typing = typingFrames(keyed, typed, secrets);
  const stripped = keyed === frames ? frames : forgetDroppedKeys(frames, (index) => typing.has(index));
  return stripped.map((frame, index) => {
    const found = secrets.hits[index]!;
    const { screen, caption, label, markers, key } = frame;
    const isTyping = typing.has(index);
    const notes = [screen.title, caption, label, ...(markers ?? []).map(({ name }) => name)];
    const isNoted = notes.some((note) => note && maskText(note, mask) !== note);
    if (!found.length && !isTyping && !isNoted) return frame;
    return {
      ...frame,
      screen: maskScreen(screen, found, mask, onCut),
      caption: caption && maskText(caption, mask),
      markers: markers?.map((marker) => ({ ...marker, name: maskText(marker.name, mask) })),
      label: isTyping ? undefined : label && maskText(label, mask),
      key: isTyping ? undefined : key,
    };
  });
}

/** The masks of a run. Every text, screen and frame that leaves stopmo passes through here. */
export class Masker {
  private readonly masks: Mask[];
  private readonly matched = new Set<Mask>();
  private readonly warnings = new Map<Mask, Set<string>>();
  private readonly unfilmed = new Set<string>();
  private readonly hiddenScreens = new Set<Screen>();

  /** `first` is applied before all the masks, which see what it has put in. */
  constructor(
    masks: readonly Mask[] = [],
    private readonly warn?: Warn,
    private readonly first?: Mask,
  ) {
    this.masks = [...masks];
  }

  add(mask: Mask): void {
    this.masks.push(mask);
  }

  /** Notes a text or a screen that is in no frame, and may hold the whole of a secret that frames show a part of. */
  learn(source: string | Screen): void {
    if (typeof source === "string") this.unfilmed.add(source);
    else this.hiddenScreens.add(source);
  }

  private unfilmedTexts(): Iterable<string> {
    for (const line of linesOf(Array.from(this.hiddenScreens, (screen) => ({ screen }))))
      this.unfilmed.add(line);
    this.hiddenScreens.clear();
    return this.unfilmed;
  }

  private warnOnce(message: string, mask: Mask): void {
    const said = this.warnings.get(mask) ?? new Set();
    if (said.has(message)) return;
    this.warnings.set(mask, said.add(message));
    this.warn?.(message, mask.at);
  }

  private inOrder(texts: Iterable<string>): readonly Mask[] {
    const { ordered, overlapping, broken } = orderMasks(this.masks, texts);
    for (const mask of overlapping) this.matched.add(mask);
    for (const mask of broken) this.warnOnce(OVERLAP_WARNING, mask);
    return this.first ? [this.first, ...ordered] : ordered;
  }

  /** Masks a message. One that quotes a screen should quote what `screen` gives, which knows wrapped rows. */
  text(text: string): string {
    return this.inOrder([text.replace(STYLING, "")]).reduce((before, mask) => {
      const after = maskText(before, mask);
      if (after !== before) this.matched.add(mask);
      return after;
    }, text);
  }

  /** Masks the title that a look puts in the window's bar. */
  look<T extends Pick<Look, "windowTitle">>(look: T): T {
    return look.windowTitle ? { ...look, windowTitle: this.text(look.windowTitle) } : look;
  }

  /** The masks that have matched in nothing that has been masked so far. */
  get idle(): Mask[] {
    return this.masks.filter((mask) => !this.matched.has(mask));
  }

  /** A mask with a slip in it leaves its secret on show. */
  warnOfIdle(): void {
    for (const mask of this.idle)
      this.warnOnce(`${mask.at ? "this Mask" : "a mask"} matches in no line, so it hides nothing`, mask);
  }

  /** Masks a screen by itself. Only `frames` can know a secret by what comes before and after. */
  screen(screen: Screen): Screen {
    return this.frames([{ screen, durationMs: 0 }])[0]!.screen;
  }

  frames(frames: readonly Frame[]): Frame[] {
    const masks = this.inOrder(linesOf(frames));
    const masked = masks.reduce(
      (before, mask) => {
        const after = maskFrames(before, mask, () => this.warnOnce(CUT_WARNING, mask), this.unfilmedTexts());
        if (after.some((frame, index) => frame !== before[index])) this.matched.add(mask);
        return after;
      },
      [...frames],
    );
    if (masks.length === 0) return masked;
    // What has scrolled off is in no output, but a library's caller holds the screens themselves.
    return masked.map((frame) =>
      frame.screen.above ? { ...frame, screen: { ...frame.screen, above: undefined } } : frame,
    );
  }

  /** Masks an error in place: its message, stack and cause, and the line and the screen that it shows. */
  error<T>(error: T): T {
    if (!(error instanceof Error)) return error;
    const message = this.text(error.message);
    if (error.stack) error.stack = this.text(error.stack);
    // Some of Node's own errors have a message that cannot be assigned.
    if (message !== error.message)
      Object.defineProperty(error, "message", { value: message, writable: true });
    if (error.cause !== error) this.error(error.cause);
    if (error instanceof StopmoError && error.at?.source)
      error.at = { ...error.at, source: this.text(error.at.source) };
    if (error instanceof StepError && error.screen) error.screen = this.screen(error.screen);
    if (error instanceof InputErrors) for (const each of error.errors) this.error(each);
    return error;
  }
}
