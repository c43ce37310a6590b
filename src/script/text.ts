import { didYouMean } from "../model/names.js";
import { nestingSlip } from "./slips.js";
import type { Reading } from "./tape.js";

/** A string or a bare word of a text. */
interface Part {
  readonly text: string;
  readonly isQuoted: boolean;
  /** Whether there is no space between it and the part before. */
  readonly touches: boolean;
  warn(message: string): void;
}

/** Takes strings and words up to the next command. */
function readParts({ lexer, name, isCommand }: Reading): Part[] {
  const parts: Part[] = [];
  // In `Type echo enter` the last word is text, as in VHS; in `type echo enter` and `Type "ls" enter` it is a key.
  let wordsAreText = isCommand(name, true);
  for (;;) {
    const touches = parts.length > 0 && lexer.touches;
    const quoted = lexer.quoted();
    const word = lexer.peek(/[A-Za-z]\w*(?![^\s+@"'`])/y);
    const text =
      quoted ?? (word && isCommand(word, wordsAreText || parts.length === 0) ? undefined : lexer.bare());
    if (text === undefined) break;
    if (quoted !== undefined) wordsAreText = false;
    parts.push({ text, isQuoted: quoted !== undefined, touches, warn: lexer.doubter() });
  }
  if (parts.length === 0 || lexer.peek(/[“”„‘’«»]/y)) throw lexer.expected("a string");
  return parts;
}

/** Warns of the first part that is likely not meant as it will be typed. */
function doubtParts(parts: readonly Part[], written: string, { suggestCommand }: Reading): void {
  // The lexer has warned of an escaped quote.
  if (parts.slice(0, -1).some(({ text, isQuoted }) => isQuoted && text.endsWith("\\"))) return;
  const startsBare = !parts[0]!.isQuoted;
  if (parts.some(({ touches, isQuoted }) => touches || (isQuoted && startsBare)))
    return parts[0]!.warn(nestingSlip(written));
  const isStray = ({ text, isQuoted }: Part): boolean =>
    !isQuoted &&
    (!startsBare || (/^[A-Z]\w{3}/.test(text) && didYouMean(text, ["Enter", "Escape", "Sleep"]) !== ""));
  const stray = parts.slice(1).find(isStray);
  if (!stray) return;
  const advice = /^\d+$/.test(stray.text)
    ? "; only a key such as Enter takes a count"
    : suggestCommand(stray.text);
  stray.warn(
    `${stray.text} is no command, so it is taken as more text${advice || "; if that is meant, put it in the quotes"}`,
  );
}

/** Takes strings up to the next command, and joins them with spaces. */
export function readText(reading: Reading): string {
  const start = reading.lexer.mark();
  const parts = readParts(reading);
  doubtParts(parts, reading.lexer.since(start), reading);
  const last = parts.at(-1)!;
  if (!last.isQuoted && /^#[^\s#]/.test(reading.lexer.comment))
    last.warn("# starts a comment, so the rest of this line is left out; to type it, put the text in quotes");
  return parts.map(({ text }) => text).join(" ");
}
