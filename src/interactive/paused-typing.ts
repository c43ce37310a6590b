import type { Input } from "../capture/input.js";
import { isText } from "../model/key.js";
import { rowText, type Screen, squeezed, squeezedText } from "../model/screen.js";

/** Shorter text may be on the screen by chance, and gives little away. */
const LEAST_TELLING = 6;
/** On any later screen, a line is known by so many characters of its start. A suggestion may be cut short. */
const KNOWN_BY = { least: 10, most: 32 };
const BEGUN_BY = 3;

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
  /** The lines of earlier pauses that are not meant to be filmed. */
  private readonly unfilmed = new Map<string, { knownBy: number; isFilmed: boolean }>();
  /** What has been typed outside the pauses since the last Enter. */
  private line = "";

  /** Whether nothing has been typed in the last pause. */
  get isEmpty(): boolean {
    return this.typed === "";
  }

  pause(screen: Screen): void {
    this.typed = "";
    this.before = squeezedText(screen);
  }

  add(inputs: readonly Input[]): void {
    this.typed += inputs.map(textOf).join("");
  }

  /** Ends a pause, and says whether the screen shows a line of it that it did not show before. */
  resume(screen: Screen): boolean {
    const now = squeezedText(screen);
    const lines = this.typed
      .split("\n")
      .map(squeezed)
      .filter((line) => line.length >= LEAST_TELLING && !this.before.includes(line));
    const gone = lines.filter((line) => line.length >= KNOWN_BY.least && !now.includes(line));
    for (const line of gone)
      if (!this.unfilmed.has(line)) this.unfilmed.set(line, { knownBy: KNOWN_BY.most, isFilmed: false });
    return lines.some((line) => now.includes(line));
  }

  /** Notes keys outside a pause. A line that is typed again there, or begun and then entered, is meant to be seen. */
  addFilmed(inputs: readonly Input[], { rows, cursor }: Screen): void {
    if (this.unfilmed.size === 0) return;
    const isEnter = inputs.some((input) => input.kind === "key" && input.key.name === "enter");
    const typed = this.line + squeezed(inputs.map(textOf).join(""));
    const entered = isEnter
      ? squeezed(
          rows
            .slice(0, cursor.row + 1)
            .map(rowText)
            .join(""),
        )
      : "";
    for (const [line, watch] of this.unfilmed) {
      if (typed.includes(line) || (typed.startsWith(line.slice(0, BEGUN_BY)) && entered.endsWith(line)))
        this.unfilmed.delete(line);
      // A stand-in for it may start the same.
      else while (typed.includes(line.slice(0, watch.knownBy))) watch.knownBy++;
    }
    this.line = isEnter ? "" : typed;
  }

  /** Looks for the lines of earlier pauses on a screen that is filmed. */
  look(screen: Screen): void {
    if (this.unfilmed.size === 0) return;
    const now = squeezedText(screen);
    for (const [line, watch] of this.unfilmed) watch.isFilmed ||= now.includes(line.slice(0, watch.knownBy));
  }

  /** Whether one of them has come back unmeant, as from a shell's history. */
  get hasComeBack(): boolean {
    return [...this.unfilmed.values()].some(({ isFilmed }) => isFilmed);
  }
}
