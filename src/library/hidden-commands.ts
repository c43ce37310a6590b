import type { Warn } from "../model/errors.js";
import { CELL, rowText, type Screen, screenText, squeezed, squeezedText } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import type { Masker } from "../timeline/masker.js";
import type { Press } from "./leaks.js";
import { namesSecret, SECRET_FLAG, showsAnswer, TOKEN, tokensIn } from "./secret-signs.js";

const CLEAR = String.raw`(^|[;&|])\s*((tput\s+|\S*\/)?(clear|cls|reset)(\s+-x|-host)?|printf\s+\S*\\(033|e|x1b)(c|\[2J)\S*)`;
const HAS_CLEAR = new RegExp(String.raw`${CLEAR}\s*([;&|#]|$)`, "i");
const ONLY_CLEAR = new RegExp(`^${CLEAR}$`, "i");

/** A command line whose last act is to clear the screen. */
export const ENDS_IN_CLEAR = new RegExp(String.raw`${CLEAR}[\s;]*(#.*)?$`, "i");

/** A shorter suggestion, such as the rest of `clear`, gives nothing away. */
const LEAST_SUGGESTED = 5;
/** A command is known again by so much of its start, if it is not a short one. */
const KNOWN_BY = { leastLength: 8, mostLength: 40 };
const ASSIGNMENT = /(?<=^|\s)\w+=\S/g;
const EXPORT = /^\s*export\s/;
const REMEDY = "move it to Setup or Env";

/** What some texts are known by in a screen without its blanks. */
function startsOf(texts: readonly string[]): string[] {
  return texts
    .map((text) => squeezed(text).slice(0, KNOWN_BY.mostLength))
    .filter((start) => start.length >= KNOWN_BY.leastLength);
}

/** What a token on a masked screen has kept of the real one. A mask's replacement keeps a prefix at most. */
function realPartOf(token: string, realText: string): string | undefined {
  if (realText.includes(token)) return token;
  const run = token.replace(/.*[_-]/, "");
  return Array.from(run, (_, start) => run.slice(start, start + KNOWN_BY.leastLength)).find(
    (part) => part.length === KNOWN_BY.leastLength && realText.includes(part),
  );
}

/** The commands that a shell, or another program that reads lines, was given while hidden. It warns, once, if one is filmed after all. */
export class HiddenCommands {
  private commands: string[] = [];
  /** How many of them came before the present hiding. */
  private earlierCount = 0;
  /** The lines and parts of lines that the present hiding has typed, followed or not, and those of all hidings. */
  private typed: string[] = [];
  private readonly everTyped: string[] = [];

  constructor(
    private readonly capturer: Capturer,
    private readonly masker: Masker,
    private readonly warn: Warn,
  ) {}

  /** Notes a line that has just been entered. That which starts a full-screen program is no secret by itself. */
  add(command: string): void {
    const { alternateScreen } = this.capturer.terminal.emulator.modes;
    if (alternateScreen && command.search(ASSIGNMENT) < 0) return;
    this.typed.push(command);
    // Other programs than shells print their input again in their own ways, and have no `clear`.
    const isFollowed =
      this.capturer.options.shell || [SECRET_FLAG, TOKEN, EXPORT].some((sign) => sign.test(command));
    if (isFollowed) this.commands.push(command);
  }

  /** Notes text that a key other than Enter has followed, and that may still stand in its line. */
  addPart(text: string): void {
    this.typed.push(text);
    if ((EXPORT.test(text) || namesSecret(text)) && !this.isFilmed(text)) this.add(text);
  }

  private report(message: string): void {
    this.commands = [];
    this.earlierCount = 0;
    this.warn(message);
  }

  /** Looks at the screen as filming starts again. `isWarned` says that the set-up has had a warning already. */
  noteShow(isWarned: boolean, unentered: string): void {
    if (this.isSecretAtPrompt(unentered)) this.add(unentered);
    const typed = unentered ? [...this.typed, unentered] : this.typed;
    this.typed = [];
    // What git is given in hexadecimal is a commit.
    this.everTyped.push(...typed.filter((line) => !/\bgit /.test(line)));
    const latest = this.commands.slice(this.earlierCount);
    this.earlierCount = this.commands.length;
    const clearedCount = latest.findLastIndex((command) => HAS_CLEAR.test(command)) + 1;
    const kept = squeezed(latest.slice(clearedCount).join(""));
    const now = squeezedText(this.capturer.screen);
    const isShown = (sign: RegExp): boolean =>
      startsOf(latest.filter((line) => line.search(sign) >= 0 && this.masker.text(line) === line)).some(
        (start) => now.includes(start),
      );
    const isLeft = (start: string): boolean => now.includes(start) && !kept.includes(start);
    const clearing = latest[clearedCount - 1]?.trim();
    const next = latest.slice(clearedCount).find((line) => line.trim());
    const isEchoLeft = clearing !== undefined && this.standsAbove(clearing, next?.trim());
    if (!isWarned && (isEchoLeft || startsOf(latest.slice(0, clearedCount)).some(isLeft)))
      this.report(
        `the hidden clear has not run, so the hidden steps are filmed; ${
          ONLY_CLEAR.test(clearing!)
            ? "the command before may have read it, so answer that first"
            : "enter it as a line of its own"
        }`,
      );
    else if (!isWarned && isShown(ASSIGNMENT))
      this.report(
        `a hidden command that sets a variable is still on the screen; enter clear before Show, or ${REMEDY}`,
      );
    else if (!isWarned && [SECRET_FLAG, TOKEN].some(isShown))
      this.report(
        `a hidden command that is given a secret is still on the screen; enter clear before Show, or ${REMEDY}`,
      );
    else if (!isWarned && typed.length > 0 && this.showsNewToken())
      this.report(
        "a hidden command has left what looks like a token on the screen; enter clear before Show, or mask it",
      );
    else if (!isWarned && this.showsNewAnswer(typed))
      this.report(
        "a hidden answer is still on the screen, as the program has shown it; enter clear before Show, or mask it",
      );
    else if (this.isInTitle())
      this.report(`the window's title shows a variable that a hidden command sets; ${REMEDY}`);
  }

  /** Looks at the screen after a filmed key. */
  notePress(press: Press, isEchoed: boolean): void {
    if (this.commands.length === 0) return;
    const { key, before, typed } = press;
    // Alt with a full stop or an arrow recalls single words.
    const texts = key.alt ? this.commands.flatMap((line) => [line, ...line.split(/[\s;]/)]) : this.commands;
    if (
      this.isSuggesting(press) ||
      (key.name !== "tab" && !isEchoed && this.hasAppeared(texts, before, typed))
    )
      this.report(`this key uncovers, recalls or suggests a hidden command, so it is filmed; ${REMEDY}`);
  }

  /** Looks at the screen after it has been scrolled or resized. */
  noteMove(before: Screen): void {
    if (!this.capturer.frameLog.isHidden && this.hasAppeared(this.commands, before))
      this.report(`this brings a hidden command back from the scrollback, so it is filmed; ${REMEDY}`);
  }

  /** Whether a line that stands typed at the shell's prompt is an export, or names a secret and is not yet filmed. */
  private isSecretAtPrompt(line: string): boolean {
    const { frameLog, options, terminal } = this.capturer;
    if (!options.shell || !terminal.atPrompt) return false;
    return EXPORT.test(line) || (namesSecret(line) && !this.isFilmed(line, frameLog.index));
  }

  /** Whether a row ends in a line, above the next line if there is one. What that prints may end the same. */
  private standsAbove(line: string, next: string | undefined): boolean {
    const rows = this.capturer.screen.rows.map(rowText);
    const end = next === undefined ? rows.length : rows.findIndex((row) => row.endsWith(next));
    return rows.slice(0, Math.max(0, end)).some((row) => row.endsWith(line));
  }

  private isFilmed(line: string, before?: number): boolean {
    const { frameLog } = this.capturer;
    const typed = squeezed(line);
    return frameLog.hasShown((text) => squeezed(text).includes(typed), before);
  }

  private showsNewToken(): boolean {
    const { frameLog, options, screen, terminal } = this.capturer;
    const given = [...this.everTyped, ...Object.values(options.workspace.env)];
    if (terminal.emulator.modes.alternateScreen || tokensIn(screenText(screen), given).length === 0)
      return false;
    return tokensIn(screenText(this.masker.screen(screen)), given).some((token) => {
      const real = realPartOf(token, screenText(screen));
      return real !== undefined && !frameLog.hasShown((text) => text.includes(real), frameLog.index);
    });
  }

  private showsNewAnswer(typed: readonly string[]): boolean {
    const { frameLog, screen } = this.capturer;
    return typed.some(
      (answer) =>
        showsAnswer(screen, answer) &&
        showsAnswer(this.masker.screen(screen), answer) &&
        !this.isFilmed(answer, frameLog.index),
    );
  }

  /** fish puts the start of a running command in the title, which a screen holds only if it is followed. */
  private isInTitle(): boolean {
    const { title = "" } = this.capturer.screen;
    if (this.masker.text(title) !== title) return false;
    return this.commands.some((command) => command.match(ASSIGNMENT)?.some((start) => title.includes(start)));
  }

  /** fish and PowerShell complete what is typed from their history, which has the hidden commands too. */
  private isSuggesting({ key, typed }: Press): boolean {
    const { rows, cursor } = this.capturer.screen;
    const ahead = rowText(rows[cursor.row]!.subarray(cursor.col * CELL)).replace(/…$/, "");
    const line = (key.name === "enter" ? "" : typed) + ahead;
    return ahead.length >= LEAST_SUGGESTED && this.commands.some((command) => command.startsWith(line));
  }

  /** Whether one of some texts has come on screen, other than by being typed. */
  private hasAppeared(texts: readonly string[], before: Screen, typed = ""): boolean {
    const { screen } = this.capturer;
    if (screen === before) return false;
    const now = squeezedText(screen);
    const old = `${squeezedText(before)} ${squeezed(typed)}`;
    return startsOf(texts).some((start) => now.includes(start) && !old.includes(start));
  }
}
