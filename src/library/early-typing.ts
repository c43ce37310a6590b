import type { Location, Warn } from "../model/errors.js";
import type { Capturer } from "../session/capturer.js";

/** Where a line's typing was filmed over a command that still ran. */
export interface Early {
  readonly at: Location | undefined;
}

/** Warns, once, of a command that is typed while the last still runs. Only its fate tells it from an answer to that one. */
export class EarlyTyping {
  /** Set if the line being typed began over a command. */
  private pending: Early | undefined;
  private hasWarned = false;
  /** The last line of text that was entered, if it was filmed, and the bytes sent before its Enter. */
  private entered: (Early & { readonly text: string; readonly sentBytes: number }) | undefined;

  constructor(
    private readonly capturer: Capturer,
    private readonly warn: Warn,
  ) {}

  /** Notes the first key of a line, and whether the screen showed it after an earlier line. */
  noteLineStart(isEchoedAfterLine: boolean, at: Location | undefined): void {
    const { frameLog, options, terminal } = this.capturer;
    const isOverCommand = isEchoedAfterLine && options.shell?.marksPrompts && !terminal.atPrompt;
    const isEarly = isOverCommand && !frameLog.isHidden && terminal.pty.lineSettings()?.isCanonical;
    this.pending = isEarly ? { at } : undefined;
  }

  /** Ends the line being typed, and says whether it was early. */
  endLine(): Early | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }

  /** Notes a line that is about to be entered, at a shell or any other program. */
  noteEnter(text: string, at: Location | undefined): void {
    const { frameLog, terminal } = this.capturer;
    if (text) this.entered = frameLog.isHidden ? undefined : { text, at, sentBytes: terminal.sentBytes };
  }

  /** Warns of a line that still waits in the terminal as the script ends, and says whether there is one. */
  noteEnd(): boolean {
    const { entered } = this;
    const { hasExited, terminal } = this.capturer;
    // What was typed early and never entered has come to the shell all the same.
    if (terminal.atPrompt) this.noteCommand(this.endLine());
    if (!entered || hasExited) return false;
    const unread = terminal.pty.unreadInput?.() ?? 0;
    // Later keys may be all that waits.
    if (unread <= entered.text.length || unread < terminal.sentBytes - entered.sentBytes) return false;
    this.entered = undefined;
    this.warn(
      "this line is never read, as the last command is still running at the end; wait for the prompt, or for some text, first",
      entered.at,
    );
    return true;
  }

  /** Notes that the shell has taken a line as a command. */
  noteCommand(early: Early | undefined): void {
    if (!early || this.hasWarned) return;
    this.hasWarned = true;
    this.warn(
      "this is typed while the last command still runs, so it is shown twice or mixed with its output; wait for the prompt first",
      early.at,
    );
  }
}
