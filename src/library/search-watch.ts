import { cursorRow } from "../capture/password-signs.js";
import type { Location, Warn } from "../model/errors.js";
import { type Matcher, matches } from "../model/pattern.js";
import { isEmptyScreen, rowText, screenText } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import type { CommandWatch, Entered } from "./command-watch.js";
import { isOnlyAbove, isOnlyInCommand } from "./misses.js";

const SCROLLED_OFF = "output, and has only scrolled off; add rows, so that this can fail";

/** A search, with the count of inputs that the program had had. */
interface Searched {
  readonly matcher: Matcher;
  readonly at: Location | undefined;
  readonly inputs: number;
}

/** Follows a script's searches, stills and cuts, and warns of those that have not seen what they were likely meant for. */
export class SearchWatch {
  /** The last line, with the row that echoed it, if it went to another program than the shell. */
  private answerRow: { row: string; text: string } | undefined;
  /** The screen's text as that line was entered, unless a search has found text since. */
  private textAtEnter: string | undefined;
  /** Whether no text has been found since a program's launch, or since a line that went to the shell. */
  private isUnsearched: boolean;
  /** A check for no text that was made on a part of what a command prints. */
  private onPart: Searched | undefined;
  /** The text of the screen on which a search last found what it looked for. */
  private lastFoundOn = "";
  /** What was found absent too soon. */
  private absent: (Searched & { hasCome?: boolean })[] = [];
  /** The last search that has passed for the sake of a line that had not been entered. */
  private unentered: (Searched & { readonly isAbsent?: boolean }) | undefined;
  /** The rows in which searches have found text, each with the shell's last command at that time. */
  private readonly found = new Map<string, Entered | undefined>();
  /** The rows of output that came just as the filming was stopped. */
  private glimpsed: { readonly rows: readonly string[]; readonly at: Location | undefined } | undefined;

  constructor(
    private readonly capturer: Capturer,
    private readonly commands: CommandWatch,
    private readonly warn: Warn,
  ) {
    this.isUnsearched = !capturer.options.shell;
  }

  /** Notes a line that is about to be entered. */
  noteEnter(line: string): void {
    const { screen, terminal } = this.capturer;
    if (terminal.emulator.modes.alternateScreen) return;
    this.isUnsearched = terminal.atPrompt;
    const row = cursorRow(screen);
    const text = line.trim();
    this.answerRow = !terminal.atPrompt && text && row.endsWith(text) ? { row, text } : undefined;
    this.textAtEnter = this.answerRow && screenText(screen).trimEnd();
  }

  /** Looks, after each step, for absent text that has come since with no further input. */
  noteStep(): void {
    const { screen, terminal } = this.capturer;
    if (this.onPart?.inputs !== terminal.inputs) this.onPart = undefined;
    this.absent = this.absent.filter(({ inputs, hasCome }) => hasCome || inputs === terminal.inputs);
    for (const each of this.absent) each.hasCome ||= matches(each.matcher, screenText(screen));
  }

  /** Warns of a search that has passed without a look at what the shell's last command prints. */
  noteSearch(matcher: Matcher, not: boolean): void {
    const { screen, terminal } = this.capturer;
    const [command, ...later] = this.commands.lines;
    // A script that goes on to look for text has meant that it was not there yet.
    if (!not) this.absent = this.absent.filter((each) => !matches(each.matcher, screenText(screen)));
    const { answerRow } = this;
    if (
      !not &&
      answerRow &&
      screen.rows.some((row) => rowText(row) === answerRow.row) &&
      isOnlyInCommand(matcher, screen, answerRow.text)
    )
      this.warn(
        `${matcher} matches only the typed line; to look for the program's answer, anchor it with ^ on each row`,
      );
    if (not && this.isLaunchedSilent)
      this.warn(
        `the program has printed nothing yet, so ${matcher} could not be there; wait for some text, or its exit, first`,
      );
    const finders = [...this.found].filter(([row]) => matches(matcher, row)).map(([, finder]) => finder);
    if (not && finders.length === 0 && this.hasLaunchedScrolledOff(matcher))
      this.warn(`${matcher} is in the program's ${SCROLLED_OFF}`);
    if (!not) this.noteFoundRows(matcher, command);
    if (!command?.text.trim() || later.some(({ text }) => text) || terminal.emulator.modes.alternateScreen)
      return;
    const { text } = command;
    const wasFoundBefore = finders.length > 0 && !finders.includes(command);
    const isOld = (): boolean =>
      matches(matcher, screenText(command.screen)) && isOnlyAbove(matcher, screen, cursorRow(command.screen));
    if (not && !terminal.atPrompt && this.commands.isCommandSilent)
      this.warn(
        `the command has printed nothing yet, so ${matcher} could not be there; wait for the prompt first`,
      );
    else if (not && !finders.includes(command) && matches(matcher, this.scrolledOutput(command)))
      this.warn(`${matcher} is in the command's ${SCROLLED_OFF}`);
    else if (!not && isOnlyInCommand(matcher, screen, text))
      this.warn(
        `${matcher} matches only the typed command; to look for its output, anchor it with ^ on each row`,
      );
    else if (!not && (!terminal.atPrompt || wasFoundBefore) && isOld())
      this.warn(
        `${matcher} matches only what was there before the last command; if new output is meant, clear the screen first`,
      );
  }

  /** Whether a launched program is at work, and has printed nothing at all, or nothing since a line that it was given. */
  private get isLaunchedSilent(): boolean {
    const { canWake, editor, hasExited, options, screen } = this.capturer;
    if (options.shell || editor || hasExited || !canWake) return false;
    const { textAtEnter } = this;
    const text = screenText(screen).trimEnd();
    // Enter may have scrolled the screen.
    if (textAtEnter !== undefined) return text !== "" && textAtEnter.endsWith(text);
    return (
      isEmptyScreen(screen) &&
      !this.lastFoundOn &&
      !this.capturer.frameLog.hasShown((shown) => shown.trim() !== "")
    );
  }

  private get scrolledRows(): string[] {
    const { emulator } = this.capturer.terminal;
    const rows: string[] = [];
    for (let back = emulator.scrollbackRows; back > 0; back -= emulator.rows)
      rows.push(...emulator.look(back).rows.slice(0, back).map(rowText));
    return rows;
  }

  private noteFoundRows(matcher: Matcher, command: Entered | undefined): void {
    const text = screenText(this.capturer.screen);
    const rows = text.split("\n").filter((row) => matches(matcher, row));
    for (const row of rows.length > 0 ? rows : [text]) this.found.set(row, command);
  }

  /** Whether a launched program has printed text that is now above the screen. */
  private hasLaunchedScrolledOff(matcher: Matcher): boolean {
    if (this.capturer.options.shell) return false;
    const rows = this.scrolledRows;
    return rows.length > 0 && matches(matcher, rows.join("\n"));
  }

  /** What a command has printed that is above the screen. */
  private scrolledOutput(command: Entered): string {
    const { screen } = this.capturer;
    const commandRow = cursorRow(command.screen);
    const rows = this.scrolledRows;
    const at = [...rows, ...screen.rows.map(rowText)].findLastIndex(
      (row) => row === commandRow || (commandRow.startsWith(row) && row.endsWith(command.text.trim())),
    );
    return at < 0 ? "" : rows.slice(at + 1).join("\n");
  }

  /** Notes text that a script has found, with what it has typed since its last Enter. */
  noteFound(matcher: Matcher, typed: string, at: Location | undefined): void {
    const { options, screen, terminal } = this.capturer;
    this.isUnsearched = false;
    this.textAtEnter = undefined;
    this.lastFoundOn = screenText(screen);
    this.commands.noteLook();
    // To look for all that was typed is to check the typing.
    const isPart = matches(matcher, typed) && [...matcher.spans(typed)].every(({ start }) => start > 0);
    if (options.shell && terminal.atPrompt && isPart && isOnlyInCommand(matcher, screen, typed))
      this.unentered = { matcher, at, inputs: terminal.inputs };
  }

  /** Notes text that a script has found absent while a program was still at work, and may yet print it. */
  private noteAbsent(matcher: Matcher, at: Location | undefined): void {
    const { editor, terminal, hasExited } = this.capturer;
    if (!editor && !terminal.atPrompt && !hasExited)
      this.absent.push({ matcher, at, inputs: terminal.inputs });
  }

  /** Notes a check that some text is absent. */
  noteCheckedAbsent(matcher: Matcher, at: Location | undefined): void {
    const { options, terminal } = this.capturer;
    this.noteAbsent(matcher, at);
    // A program that is silent has had its warning.
    const isSilent = options.shell ? this.commands.isCommandSilent : this.isLaunchedSilent;
    if (!isSilent && this.isMidOutput) this.onPart ??= { matcher, at, inputs: terminal.inputs };
  }

  /** Whether a command that takes no keys may print more, and the script has waited for none of its text. */
  private get isMidOutput(): boolean {
    const { canWake, hasExited, options, terminal } = this.capturer;
    const isRunning = !hasExited && (!options.shell || (options.shell.marksPrompts && !terminal.atPrompt));
    return this.isUnsearched && isRunning && canWake && terminal.pty.lineSettings()?.isCanonical === true;
  }

  /** Notes text that a script has found absent while a command stands typed at the prompt. */
  noteAbsentUnentered(matcher: Matcher, at: Location | undefined): void {
    const { options, terminal } = this.capturer;
    if (options.shell && terminal.atPrompt && !this.hasBeenFilmed(matcher))
      this.unentered = { matcher, at, inputs: terminal.inputs, isAbsent: true };
  }

  private hasBeenFilmed(matcher: Matcher): boolean {
    return this.capturer.frameLog.hasShown((text) => matches(matcher, text));
  }

  /** Notes a wait for text to go that has had nothing to wait for. */
  noteGoneAlready(matcher: Matcher, at: Location | undefined): void {
    // What was shown while hidden, or very briefly, is not logged.
    const mayHaveBeen =
      this.capturer.frameLog.isHidden || matches(matcher, this.lastFoundOn) || this.hasBeenFilmed(matcher);
    if (mayHaveBeen) this.noteAbsent(matcher, at);
    else if (!this.isLaunchedSilent)
      this.warn(`${matcher} has not been in the film, so this waits for nothing; wait for it to come first`);
  }

  /** Warns of a snapshot or screenshot that holds only the command whose result it was likely meant for. */
  noteStill(): void {
    this.commands.noteLook();
    const { lines, isUnfinished, isCommandSilent } = this.commands;
    if (this.isLaunchedSilent)
      this.warn(
        "the program has printed nothing yet, so this holds none of its output; wait for that, or its exit, first",
      );
    if (!lines[0]?.text || !isUnfinished) return;
    if (isCommandSilent)
      this.warn(
        "the command has printed nothing yet, so this holds none of its output; wait for that, or the prompt, first",
      );
    else if (this.isUnsearched)
      this.warn(
        "the command is still running, so this holds only the start of its output; wait for the prompt, or for some text, first",
      );
  }

  /** Notes the output of a command that has ended, if the filming stops before it has had any time. */
  noteHide(at: Location | undefined): void {
    const { frameLog, screen, terminal } = this.capturer;
    if (!frameLog.isJustEntered || !terminal.atPrompt || terminal.emulator.modes.alternateScreen) return;
    const isNew = (row: string): boolean => !frameLog.hasShown((text) => text.includes(row), frameLog.index);
    this.glimpsed = { rows: screen.rows.slice(0, screen.cursor.row).map(rowText).filter(isNew), at };
  }

  /** Warns of that output if it is gone as the filming starts again. */
  noteShow(): void {
    const { rows = [], at } = this.glimpsed ?? {};
    const text = screenText(this.capturer.screen);
    this.glimpsed = undefined;
    if (rows.length > 0 && !rows.some((row) => text.includes(row)))
      this.warn(
        "the last command's output is shown only for an instant; pause before Hide, or put Hide before Enter",
        at,
      );
  }

  /** Warns, once each, of the searches that the later steps have put in doubt. */
  noteEnd(): void {
    const { onPart, unentered } = this;
    if (unentered?.inputs === this.capturer.terminal.inputs)
      this.warn(
        `${unentered.matcher} ${unentered.isAbsent ? "is looked for before the typed command has run" : "matches only the typed command"}; did you leave out Enter?`,
        unentered.at,
      );
    for (const each of this.absent.filter(({ hasCome }) => hasCome))
      this.warn(
        `${each.matcher} came on the screen after this had passed; wait for the program first`,
        each.at,
      );
    if (onPart && !this.absent.some(({ hasCome }) => hasCome) && this.isMidOutput)
      this.warn(
        `the command is still running at the end, so ${onPart.matcher} may yet come; wait for its end, or for some text, first`,
        onPart.at,
      );
    this.unentered = undefined;
    this.onPart = undefined;
    this.absent = this.absent.filter(({ hasCome }) => !hasCome);
  }
}
