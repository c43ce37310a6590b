import type { Input } from "../capture/input.js";
import { isText } from "../model/key.js";
import { type Screen, screenText } from "../model/screen.js";

/** Shorter text may be on the screen by chance, and gives little away. */
const LEAST_TELLING = 6;
/** On any later screen, a line is known by so many characters of its start. A suggestion may be cut short. */
const KNOWN_BY = { least: 10, most: 32 };

const squeezed = (text: string): string => text.replace(/\s/g, "");

function textOf(input: Input): string {
  if (input.kind === "paste") return input.text;
  if (input.kind !== "key") return "\n";
  return input.key.name === "space" ? " " : isText(input.key) ? input.key.name : "\n";
}

/** What a person types in the pauses of a recording, and so likely means to keep out of it. */
export class PausedTyping {
  private typed = "";
  /** The screen as the last pause began. */
  private before = "";
  /** The starts of the lines of earlier pauses that have not been filmed. */
  private unfilmed: string[] = [];
  /** The end of what has been typed outside the pauses. */
  private filmed = "";

  /** Whether nothing has been typed in the last pause. */
  get isEmpty(): boolean {
    return this.typed === "";
  }

  pause(screen: Screen): void {
    this.typed = "";
    this.before = squeezed(screenText(screen));
  }

  add(inputs: readonly Input[]): void {
    this.typed += inputs.map(textOf).join("");
  }

  /** Ends a pause, and says whether the screen shows a line of it that it did not show before. */
  resume(screen: Screen): boolean {
    const now = squeezed(screenText(screen));
    const lines = this.typed
      .split("\n")
      .map(squeezed)
      .filter((line) => line.length >= LEAST_TELLING && !this.before.includes(line));
    const gone = lines.filter((line) => line.length >= KNOWN_BY.least && !now.includes(line));
    this.unfilmed.push(...gone.map((line) => line.slice(0, KNOWN_BY.most)));
    return lines.some((line) => now.includes(line));
  }

  /** Notes keys outside a pause. A line that is typed again there is meant to be seen. */
  addFilmed(inputs: readonly Input[]): void {
    if (this.unfilmed.length === 0) return;
    this.filmed = this.filmed.slice(-KNOWN_BY.most) + squeezed(inputs.map(textOf).join(""));
    this.unfilmed = this.unfilmed.filter((start) => !this.filmed.includes(start));
  }

  /** Whether a line of an earlier pause has come back, as from a shell's history. */
  isBackOn(screen: Screen): boolean {
    if (this.unfilmed.length === 0) return false;
    const now = squeezed(screenText(screen));
    return this.unfilmed.some((start) => now.includes(start));
  }
}
