import type { Listing } from "../model/frame.js";

/** The lines of a script, numbered from 1. */
export function numberedLines(source: string): Listing["lines"] {
  const lines = source.trimEnd().split(/\r?\n/);
  return lines.map((text, index) => ({ number: index + 1, text }));
}

/** A line that gives a program a value, which is never on screen, or a private command that is commented out. */
const UNSEEN_VALUE =
  /^\s*launch\b.*(\w=|-(token|pass|secret|key|auth))|^\s*#[#\s]*(setup|teardown|env|var|copy|mask|launch)\b.*["'`/]/i;

/** Typing that is commented out, which may have been hidden or a password. */
const UNRUN_TYPING = [
  /^\s*#[#\s]*((hide|wait|expect|sleep|enter)\b.*\s)?(type|keys)(@\S+)?(\s*["'`]|\s+\S+\s+enter\b)/i,
  // After other words, small letters are likely prose.
  /^([^"'`#]|"[^"]*"|'[^']*'|`[^`]*`)*#.*\b(Type|Keys)(@\S+)?(\s*["'`]|\s+\S+\s+Enter\b)/,
];

/** The lines, from `first` to `last`, of a command that types text. */
export interface Typing {
  readonly first: number;
  readonly last: number;
}

/** Follows the commands of a tape, to tell which of its lines may be shown beside its film. */
export class PublicLines {
  readonly typings: Typing[] = [];
  private readonly privateLines = new Set<number>();
  /** The first line after the last command, if the filming is stopped there. Comments may tell of what is hidden. */
  private hiddenFrom = Infinity;

  /** Takes each command in its order, and whether the filming is stopped after it. */
  note(
    { line, text, isPrivate }: { line: number; text: string; isPrivate: boolean },
    isHidden: boolean,
  ): void {
    const nextLine = line + text.split("\n").length;
    if (/^(type|keys)\b/i.test(text)) this.typings.push({ first: line, last: nextLine - 1 });
    const end = isPrivate ? nextLine : line;
    for (let number = Math.min(this.hiddenFrom, line); number < end; number++) this.privateLines.add(number);
    this.hiddenFrom = isHidden ? nextLine : Infinity;
  }

  of(source: string): Listing["lines"] {
    return numberedLines(source).filter(
      ({ number, text }) =>
        number < this.hiddenFrom &&
        !this.privateLines.has(number) &&
        !UNSEEN_VALUE.test(text) &&
        !UNRUN_TYPING.some((sign) => sign.test(text)),
    );
  }
}
