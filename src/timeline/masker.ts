import { isDeepStrictEqual } from "node:util";
import { InputErrors, StepError, StopmoError, type Warn } from "../model/errors.js";
import type { Frame } from "../model/frame.js";
import type { Look } from "../model/look.js";
import type { Screen } from "../model/screen.js";
import { type Mask, maskText, STYLING } from "./mask.js";
import { runsOffLine, showsAny, startsInsideToken, tokenRests } from "./mask-rests.js";
import { MaskedFrames } from "./masked-frames.js";
import { linesOf, orderMasks, OVERLAP_WARNING } from "./mask-order.js";

const SCROLL_WARNING =
  "a match runs off its row, and the rest seems to be shown when that scrolls sideways; mask it as plain text, or add columns";
const FOLD_WARNING =
  "a word of the next row is hidden too, as it may be the rest of a match; if it is not, give the plain text or a pattern of exact length";
const CUT_WARNING =
  "a replacement that is longer than its match pushes text off the end of a row; shorten it, or add columns";

/** The masks of a run. Every text, screen and frame that leaves stopmo passes through here. */
export class Masker {
  private readonly masks: Mask[];
  private readonly matched = new Set<Mask>();
  private readonly matchedInPart = new Set<Mask>();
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

  /** Whether one of the masks does the same. */
  has({ pattern, replacement }: Mask): boolean {
    return this.masks.some(
      (mask) => isDeepStrictEqual(mask.pattern, pattern) && mask.replacement === replacement,
    );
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
    return this.masks.filter((mask) => !this.matched.has(mask) && !this.matchedInPart.has(mask));
  }

  /** Warns of plain text that is nowhere whole, and so may have a slip in it past which the secret shows. */
  warnOfParts(): void {
    for (const mask of this.masks.filter((each) => this.matchedInPart.has(each) && !this.matched.has(each))) {
      const { pattern } = mask;
      if (typeof pattern === "string" && ![...this.unfilmed].some((text) => text.includes(pattern)))
        this.warnOnce(
          "only a part of a mask's text is on screen, and only that is hidden; see that it has no slip",
          mask,
        );
    }
  }

  /** A mask with a slip in it leaves its secret on show. */
  warnOfIdle(): void {
    for (const mask of this.idle)
      this.warnOnce(
        `${mask.at ? "this Mask" : "a mask"} matches in no line, so it hides nothing in the film`,
        mask,
      );
    this.warnOfParts();
  }

  /** Masks a screen by itself. Only `frames` can know a secret by what comes before and after. */
  screen(screen: Screen): Screen {
    return this.frames([{ screen, durationMs: 0 }])[0]!.screen;
  }

  /** Warns of a mask that leaves the rest of a token, and of text that is given twice. */
  private warnOfSlips(lines: readonly string[], masked: readonly Frame[]): void {
    const widths = new Set(masked.map(({ screen }) => screen.cols));
    for (const [index, mask] of this.masks.entries()) {
      const { pattern, replacement } = mask;
      const rests = new Set(lines.flatMap((line) => tokenRests(line, pattern)));
      if (
        lines.some((line) => runsOffLine(line, pattern, widths)) &&
        [...linesOf(masked)].some(startsInsideToken)
      )
        this.warnOnce(SCROLL_WARNING, mask);
      if (showsAny(masked, [...rests]))
        this.warnOnce(
          `a match that is replaced ends inside a token, whose rest is shown; ${typeof pattern === "string" ? "give all of its text" : "widen the pattern, as with \\S+, to take all of it"}`,
          mask,
        );
      if (
        this.masks
          .slice(0, index)
          .some((other) => other.pattern === pattern && other.replacement !== replacement)
      )
        this.warnOnce("the same text is replaced twice, and only the first counts", mask);
    }
  }

  frames(frames: readonly Frame[]): Frame[] {
    if (this.masks.length === 0 && !this.first) return [...frames];
    const lines = [...linesOf(frames)];
    const masks = this.inOrder(lines);
    const masked = new MaskedFrames(frames, this.unfilmedTexts());
    for (const [index, mask] of masks.entries()) {
      const { isMatched, isWhole, isCut, isGuessed } = masked.apply(mask, masks.slice(index + 1));
      if (isMatched) (isWhole ? this.matched : this.matchedInPart).add(mask);
      if (isCut) this.warnOnce(CUT_WARNING, mask);
      if (isGuessed) this.warnOnce(FOLD_WARNING, mask);
    }
    this.warnOfSlips(lines, masked.frames);
    // What has scrolled off is in no output, but a library's caller holds the screens themselves.
    return masked.frames.map((frame) =>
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
