import { type Filming, maskedPlace } from "../library/filming.js";
import { type Screen, screenText } from "../model/screen.js";
import type { Step } from "../script/tape.js";

/** A step that types, and its text. */
const TYPING = /^((?:type|keys)\b\S*)\s+["'`]?(.+?)["'`]?$/is;

const countOn = (screen: Screen, text: string): number =>
  screenText(screen).replaceAll("\n", "").split(text).length;

/** Quotes steps for a log, without text that the screen has not shown, or that a mask knows there only by its place. */
export class StepQuoter {
  private readonly maskedLines = new Set<number>();

  constructor(private readonly filming: Filming) {}

  /** Quotes a step that has just been run. */
  quote({ at, line, text }: Omit<Step, "run">): Pick<Step, "at" | "text"> {
    const { capturer, masker } = this.filming;
    // Only its pasting can tell whether a text is a password.
    const [copy] = /^copy\b\S*/i.exec(text) ?? [];
    if (copy) return { at: { ...at, source: undefined }, text: `${copy} (not shown)` };
    const masked = masker.text(text);
    const [, name, typed] = TYPING.exec(masked) ?? [];
    if (typed && countOn(masker.screen(capturer.screen), typed) < countOn(capturer.screen, typed))
      this.maskedLines.add(line);
    if (!this.maskedLines.has(line) && !capturer.frameLog.secretLines.has(line))
      return { at: maskedPlace(at, masker), text: masked };
    return { at: { ...at, source: undefined }, text: name ? `${name} (not shown)` : masked };
  }
}
