import type { Location, Warn } from "../model/errors.js";
import type { Command, Step } from "./tape.js";

const TYPING_SPEED = /^set\s+typingspeed\s+/i;
const INSTANT = /\s(0+(\.0+)?\s*(m?s)?|[1-5]\s*ms)$/i;

/** For a tape that ends hidden, given whether anything was filmed and the text of each step. */
function endingSlip(hasFilmed: boolean, steps: readonly string[]): string | undefined {
  const isTest = steps.some((text) => /^(expect|assert|snapshot|screenshot)/i.test(text));
  if (!hasFilmed) return isTest ? undefined : "no Show follows this Hide, so nothing is filmed";
  const sinceHide = steps.slice(steps.findLastIndex((text) => /^hide\b/i.test(text)));
  const hasStill = sinceHide.some((text) => /^screenshot/i.test(text));
  if (
    !hasStill &&
    sinceHide.some((text) => /^(marker|caption\s+(?!["'`]{2})|highlight\s+(?!off))/i.test(text))
  )
    return "no Show follows this Hide, so the steps after it, with their captions, highlights and markers, are not filmed";
  // Hidden steps at the end are usually a clean-up, which has no use for seconds of pause.
  const endsOnPause = /^sleep\s+([2-9]|\d\d+)(\.\d+)?\s*s?$/i.test(steps.at(-1) ?? "");
  return endsOnPause
    ? "no Show follows this Hide, so the tape's last steps and Sleep are not filmed"
    : undefined;
}

/** Follows `Hide` and `Show` as a tape is read, and warns where they seem not to hide what they are meant to. */
export class Hiding {
  /** Whether a step that needs the running program has been filmed, or a `Show` has followed it. */
  hasFilmed = false;
  /** Where the filming was stopped, while it is. */
  private hiddenAt: Location | undefined;
  private shownAt: Location | undefined;
  private hasActedHidden = false;
  /** Where a hidden step made the typing instant, if it still is. */
  private hurriedAt: Location | undefined;
  /** A second `Hide` after hidden actions. If the stretch ends in one `Show`, the first has none of its own. */
  private unpaired: { readonly first: Location; readonly second: Location } | undefined;

  constructor(private readonly warn: Warn) {}

  get isHidden(): boolean {
    return this.hiddenAt !== undefined;
  }

  /** Takes each command once it has been read, and whether the program has had a step by then. */
  note(command: Command, text: string, at: Location, hasStarted: boolean): void {
    if (command.hides === true) this.noteHide(at);
    if (command.hides === false) this.noteShow(at);
    this.hasActedHidden = this.isHidden && (this.hasActedHidden || command.kind === "action");
    this.hasFilmed ||= hasStarted && !this.isHidden;
    this.noteSpeed(text, at);
  }

  private noteHide(at: Location): void {
    const first = this.hiddenAt;
    if (first?.file === at.file && this.hasActedHidden) this.unpaired ??= { first, second: at };
    this.hiddenAt ??= at;
  }

  private noteShow(at: Location): void {
    if (this.hiddenAt) this.shownAt = at;
    else if (this.shownAt) {
      const { file, line } = this.shownAt;
      this.warn(`Hide does not nest: all since the Show at ${file}:${line} is filmed`, at);
      this.unpaired = undefined;
    }
    this.hiddenAt = undefined;
  }

  private noteSpeed(text: string, at: Location): void {
    if (TYPING_SPEED.test(text)) this.hurriedAt = this.isHidden && INSTANT.test(text) ? at : undefined;
    if (!this.hurriedAt || this.isHidden || !/^type\b(?!\s*@)/i.test(text)) return;
    this.warn(
      "this speed stays on after Show, so the filmed text is typed at once; leave it out, as hidden steps are not in the film",
      this.hurriedAt,
    );
    this.hurriedAt = undefined;
  }

  /** Takes all the steps of the outermost `file`, once it has been read. */
  noteEnd(steps: readonly Step[], file: string, hasChecks: boolean): void {
    const { hiddenAt, unpaired } = this;
    const texts = steps.map(({ text }) => text);
    const slip = hiddenAt && endingSlip(this.hasFilmed, texts);
    if (slip) this.warn(slip, hiddenAt);
    else if (unpaired)
      this.warn(
        `no Show has followed the Hide of line ${unpaired.first.line}, so nothing since is filmed`,
        unpaired.second,
      );
    else if (hiddenAt && hiddenAt.file !== file && steps.at(-1)!.at.file === file && !hasChecks)
      this.warn(`no Show follows this Hide, so the last steps of ${file} are not filmed`, hiddenAt);
  }
}
