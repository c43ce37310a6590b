import { cursorRow } from "../capture/password-signs.js";
import type { Location, Warn } from "../model/errors.js";
import { type Screen, screenText } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import { type Early, EarlyTyping } from "./early-typing.js";
import { hasPrintedNothing, promptOf } from "./misses.js";

/** What a shell gives for a command that it cannot find. */
const NOT_FOUND = 127;
/** The signals of Ctrl+C, Ctrl+\, a closed pipe and `kill`, and those that stop a job on Linux or macOS. */
const MEANT_SIGNALS = new Set([2, 3, 13, 15, 17, 18, 19, 20, 21, 22]);
/** A shell's own word, or cat's, that a command, a folder or a file is not there. */
const COMPLAINT =
  // eslint-disable-next-line no-control-regex
  /(?:[\r\n\x07]|\x1b\\|\x1b\[\d*m)(?:(?:ba|da|z|m?k|fi)?sh|cd|cat|source|\.):(?! (?:type|hash):)[^\r\n]{0,200}(?:not found|unknown command|no such file|does not exist)/i;
/** What keeps a command's status from being its line's: a later command, a substitution, or the background. */
const HIDES_STATUS = /[;|`]|[$<]\(|(?<![&>])&(?![&>])/;
/** The name of a line's last command, if that is left in the background. */
const IN_BACKGROUND = /([^\s;&|]+)[^;&|]*&\s*$/;
/** bash is set to tell of a command that fails just before a `clear`. */
const FAILURE_BEFORE_CLEAR = /133;P;cleared=(\d+)/;
/** bash gives no status for a line that it cannot parse. */
const REFUSAL = /bash: syntax error/;
/** zsh marks a start after every line, but its prompt names what is still open. */
const ZSH_SECOND_PROMPT = /^(\w+ )*([bd]?quote|heredocd?|cmdsubst|subsh|cursh|for|while|then)>\s*$/;
const COMPLAINT_CHARACTERS = 250;

/** What is said of a line that the shell takes as unfinished. */
export const OPEN_LINE =
  "the shell waits for the rest of a command, so it has run nothing since; close its quote, bracket or here-document";

/** Whether a line has a command before its first `clear` that is meant to succeed, and so is no test and not hushed. */
function mattersBeforeClear(line: string): boolean {
  const commands = line.split(";").map((command) => command.trim());
  const before = commands[commands.findIndex((command) => /^clear\b/.test(command)) - 1];
  return (
    before !== undefined && !/^(\[|test |type |command -v |which )|(2|&)> *\/dev\/null|2>&1/.test(before)
  );
}

/** A line that a script has entered. */
export interface Entered {
  readonly text: string;
  readonly at: Location | undefined;
  /** The screen as the line was entered. */
  readonly screen: Screen;
  readonly isHidden: boolean;
  readonly early?: Early | undefined;
}

/** Follows the commands that a script gives its shell, and warns where it goes on as if they had done their work. */
export class CommandWatch {
  /** The last line entered at the prompt, and those entered since, which the shell may run in their turn. */
  lines: Entered[] = [];
  /** How many of those have given a status. */
  private endedCount = 0;
  /** The failures that the script has not looked at. One in the middle of a line has no status. */
  private failures: { status?: number; line: Entered; isHidden: boolean }[] = [];
  /** The end of what has been printed while hidden, as a complaint may come in pieces. */
  private hiddenOutput = "";
  private isExitExpected = false;
  private readonly early: EarlyTyping;
  private isInterrupted = false;
  private hasUnreadLine = false;
  /** The last line that has been entered since filming stopped. */
  private lastHidden: Entered | undefined;
  /** The last job that such a line has left in the background. */
  private background: { name: string; line: Entered } | undefined;

  constructor(
    private readonly capturer: Capturer,
    private readonly warn: Warn,
  ) {
    this.early = new EarlyTyping(capturer, warn);
  }

  /** Notes the first key of a line, which may be a running command's answer, or the next command typed too soon. */
  noteLineStart(isEchoed: boolean, at: Location | undefined): void {
    this.early.noteLineStart(isEchoed && this.lines.length > 0, at);
  }

  /** Notes Ctrl+C, which throws away what was typed ahead, and may have the shell give a status for no command. */
  noteInterrupt(): void {
    this.noteStatuses();
    this.early.endLine();
    this.isInterrupted = true;
  }

  /** Notes a key that hands a running command the line so far, or erases that. */
  noteLineGone(): void {
    this.early.endLine();
  }

  /** Notes a line that is about to be entered. */
  noteEnter(text: string, at: Location | undefined): void {
    const { options, screen, terminal } = this.capturer;
    this.early.noteEnter(text, at);
    if (terminal.emulator.modes.alternateScreen || !options.shell) return;
    this.noteStatuses();
    if (terminal.atPrompt) {
      this.lines = [];
      this.endedCount = 0;
      this.isInterrupted = false;
    }
    const early = this.early.endLine();
    const line = {
      text,
      at,
      screen,
      isHidden: this.capturer.frameLog.isHidden,
      early: text ? early : undefined,
    };
    if (terminal.atPrompt) this.early.noteCommand(line.early);
    this.lines.push(line);
    if (line.isHidden && text) this.lastHidden = line;
    const name = line.isHidden && IN_BACKGROUND.exec(text.replace(/\d?>&\d|&>/g, ""))?.[1];
    if (name) this.background = { name, line };
  }

  /** Whether a status is a failure's, as git's 128 and a crash's are. A shell adds 128 or 256 to a signal's number. */
  private isFailure(status: number): boolean {
    // ssh and ffmpeg answer Ctrl+C with 255.
    if (this.isInterrupted && status > NOT_FOUND) return false;
    return status > 0 && !(status > 128 && MEANT_SIGNALS.has(status % 128));
  }

  /** Looks for a failure in a hidden line such as `cd nosuch; clear`, which leaves neither its status nor its message. */
  noteOutput(bytes: Buffer): void {
    if (this.lines.length === 0 || !this.capturer.frameLog.isHidden) return;
    const output = this.hiddenOutput + bytes.toString("latin1");
    this.noteBackgroundOutput(output);
    const isRefused = REFUSAL.test(output);
    const hasComplaint = isRefused || COMPLAINT.test(output);
    const cleared = Number(FAILURE_BEFORE_CLEAR.exec(output)?.[1]);
    this.hiddenOutput = hasComplaint || cleared ? "" : output.slice(-COMPLAINT_CHARACTERS);
    if (!hasComplaint && !this.isFailure(cleared)) return;
    this.noteStatuses();
    const line = this.lines[this.endedCount];
    if (!line?.isHidden) return;
    const isInMiddle = hasComplaint && HIDES_STATUS.test(line.text) && !/\|\||\bor /.test(line.text);
    if (isRefused || isInMiddle || (cleared && mattersBeforeClear(line.text)))
      this.failures.push({ line, isHidden: true });
  }

  /** A job's complaint may come after its line's status, and in the middle of a row. */
  private noteBackgroundOutput(output: string): void {
    const { background } = this;
    if (!background) return;
    const { name, line } = background;
    const complaints = [
      `${name}: command not found`,
      `${name}: No such file`,
      `found: ${name}`,
      `directory: ${name}`,
    ];
    if (!complaints.some((text) => output.includes(text))) return;
    this.background = undefined;
    this.failures.push({ line, isHidden: true });
  }

  /** Takes the statuses of the commands that have ended. An empty line has that of the command before it. */
  noteStatuses(): void {
    for (const status of this.capturer.terminal.takeStatuses()) {
      const line = this.lines[this.endedCount++];
      if (line && !this.isInterrupted) this.early.noteCommand(line.early);
      if (line?.text && this.isFailure(status))
        this.failures.push({ status, line, isHidden: line.isHidden && this.capturer.frameLog.isHidden });
    }
  }

  /** The first line of each command that the shell did not find, unless the script has expected that. */
  private get missing(): Entered[] {
    this.noteStatuses();
    const lines = this.failures.filter(({ status }) => status === NOT_FOUND).map(({ line }) => line);
    const names = lines.map(({ text }) => text.trim().split(" ")[0]!);
    // A comment or a blank line may have the status of the command before it.
    const isNew = (name: string, index: number): boolean =>
      /^[^#]/.test(name) && names.indexOf(name) === index;
    return lines.filter((_, index) => index === 0 || isNew(names[index]!, index));
  }

  /** The line that the shell has not run because it waits for its end, if there is one. */
  get openLine(): Entered | undefined {
    const { hasExited, name, screen, terminal } = this.capturer;
    // In other shells, a command that reads keys would look the same.
    if (!/^(bash|zsh|fish)/.test(name)) return undefined;
    this.noteStatuses();
    const line = this.lines[this.endedCount];
    const hasMovedOn = line && cursorRow(screen) !== cursorRow(line.screen);
    const isAsked = name.startsWith("zsh")
      ? !terminal.atPrompt && ZSH_SECOND_PROMPT.test(cursorRow(screen))
      : terminal.awaitsRestOfLine;
    return hasMovedOn && !hasExited && isAsked ? line : undefined;
  }

  /** Whether a command, or what a launched one was to start, was not found. */
  get lacksProgram(): boolean {
    return this.missing.length > 0 || this.capturer.terminal.pty.exit?.status === NOT_FOUND;
  }

  /** Notes that the last command's status is the one that the script expects. */
  noteExpectedStatus(): void {
    this.noteStatuses();
    this.isExitExpected = true;
    if (this.lines.length === 0 && !this.capturer.hasExited && this.capturer.options.shell)
      this.warn("no command has been entered, so this is the status of none");
    this.failures = this.failures.filter(({ line }) => line !== this.lines[this.endedCount - 1]);
  }

  /** Warns of the first hidden command that failed, as what is filmed next is likely to depend on it. */
  noteShow(): void {
    this.lastHidden = this.background = undefined;
    this.noteStatuses();
    const failure = this.failures.find(({ isHidden }) => isHidden);
    this.failures = this.failures.filter(({ isHidden }) => !isHidden);
    if (failure)
      this.warn(
        `a hidden command failed${failure.status ? ` with status ${failure.status}` : ""}; leave out Hide to see why, or end it with || true if that does not matter`,
        failure.line.at,
      );
  }

  /** Whether the shell's commands have printed nothing. The terminal echoes the lines that are typed ahead. */
  get isCommandSilent(): boolean {
    const waiting = this.lines
      .slice(Math.min(this.endedCount, this.lines.length - 1))
      .map(({ text }) => text);
    const [first] = this.lines;
    if (!first || !waiting.join("")) return true;
    return hasPrintedNothing(this.capturer.screen, waiting.join("\n"), promptOf(first.screen, first.text));
  }

  /** Whether the program may still print what the film was made to show. A pause is its author's limit on one that does. */
  get isUnfinished(): boolean {
    const { canWake, frameLog, hasExited, options, screen, terminal } = this.capturer;
    if (frameLog.isHidden || hasExited || terminal.emulator.modes.alternateScreen || !canWake) return false;
    if (!options.shell) {
      const takesKeys = terminal.pty.lineSettings()?.isCanonical === false;
      return !takesKeys && (!frameLog.endsOnPause || screenText(screen).trim() === "");
    }
    if (!options.shell.marksPrompts || terminal.atPrompt) return false;
    return !frameLog.endsOnPause || this.isCommandSilent;
  }

  /** Warns of a launched program that has failed by itself, unless the script has expected its status. */
  noteExit(at?: Location): void {
    const { options, terminal } = this.capturer;
    const status = terminal.pty.exit?.status;
    if (status && !options.shell && !this.isExitExpected)
      this.warn(`the program exited with status ${status}`, at);
  }

  /** Warns of a line that was entered, and that no program has read by the end. */
  noteUnread(): void {
    this.hasUnreadLine = this.early.noteEnd();
  }

  /** Notes a search or a still, for which a hidden command may have been left running. */
  noteLook(): void {
    this.lastHidden = undefined;
  }

  /** Warns of hidden steps at the end, such as a clean-up, that have failed or are to be cut short. */
  private noteHiddenEnd(remedy: string): void {
    const { canWake, hasExited, options, terminal } = this.capturer;
    const { lastHidden } = this;
    this.noteShow();
    if (!lastHidden || !options.shell?.marksPrompts || terminal.atPrompt || hasExited) return;
    // A line that a waiting program has read was no command of the shell's.
    if (canWake || this.lines[this.endedCount] === lastHidden)
      this.warn(
        `this hidden command is cut short, as the script ends before it does; end with ${remedy}`,
        lastHidden.at,
      );
  }

  /** Warns of what is amiss as a film ends. `remedy` is the step that waits for a command. */
  noteEnd(remedy: string, at?: Location): void {
    const { openLine } = this;
    if (openLine) return this.warn(OPEN_LINE, openLine.at);
    if (this.capturer.frameLog.isHidden) this.noteHiddenEnd(remedy);
    for (const missing of this.missing)
      this.warn(
        missing.text.startsWith("#")
          ? "this shell takes a comment for a command; in zsh, type setopt interactive_comments in a hidden step"
          : "the shell did not find this command; add its folder with Path, or if that is meant, expect the status 127",
        missing.at,
      );
    const orPause = this.capturer.frameLog.endsOnPause ? "" : ", or if it is meant to go on, with a pause";
    if (this.isUnfinished && !this.hasUnreadLine)
      this.warn(
        `the film ends while a command is still running; to show its result, end with ${remedy}${orPause}`,
        at,
      );
  }
}
