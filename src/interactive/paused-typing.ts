import type { Input } from "../capture/input.js";
import { isText } from "../model/key.js";
import { type Screen, screenText } from "../model/screen.js";

/** Shorter text may be on the screen by chance, and gives little away. */
const LEAST_TELLING = 6;

const squeezed = (text: string): string => text.replace(/\s/g, "");

function textOf(input: Input): string {
  if (input.kind === "paste") return input.text;
  if (input.kind !== "key") return "\n";
  return input.key.name === "space" ? " " : isText(input.key) ? input.key.name : "\n";
}

/** What a person does during one pause of a recording, and so likely means to keep out of it. */
export class PausedTyping {
  private typed = "";

  constructor(private readonly before: Screen) {}

  get isEmpty(): boolean {
    return this.typed === "";
  }

  add(inputs: readonly Input[]): void {
    this.typed += inputs.map(textOf).join("");
  }

  /** Whether a screen shows a line of it that the screen before the pause did not. */
  isLeftOn(screen: Screen): boolean {
    const old = squeezed(screenText(this.before));
    const now = squeezed(screenText(screen));
    return this.typed
      .split("\n")
      .map(squeezed)
      .some((line) => line.length >= LEAST_TELLING && now.includes(line) && !old.includes(line));
  }
}
