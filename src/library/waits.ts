import { StepError, StopmoError } from "../model/errors.js";
import { matcherOf, matches, type Pattern } from "../model/pattern.js";
import { formatDuration, parseNumber } from "../model/quantities.js";
import { rowText, sameScreen, screenText } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import { OPEN_LINE } from "./command-watch.js";
import type { Filming } from "./filming.js";
import { ENDS_IN_CLEAR } from "./hidden-commands.js";
import type { Keys } from "./keys.js";
import { matchesAnything, nearMiss } from "./misses.js";
import { type Patience, type Search, type Settings, TIME } from "./settings.js";
import { cellsMatching } from "./targets.js";

/** The steps of a session that let time pass, for a while or until something is so. */
export class Waits {
  private readonly capturer: Capturer;

  constructor(
    private readonly filming: Filming,
    private readonly keys: Pick<Keys, "isLastKeyClear" | "lastLine" | "typed" | "isTypedOnShow">,
    private readonly settings: Readonly<Required<Settings>>,
  ) {
    this.capturer = filming.capturer;
  }

  async sleep(ms: number): Promise<void> {
    await this.capturer.sleep(parseNumber(ms, TIME));
    if (ms > 0) this.capturer.frameLog.notePause(Number(ms));
    await this.capturer.editor?.throwReported();
  }

  private whyNot(timeoutMs: number): string {
    const { canWake, name, terminal } = this.capturer;
    if (terminal.pty.exit) return `${name} has exited with status ${terminal.pty.exit.status}`;
    return canWake ? `timed out after ${formatDuration(timeoutMs)}` : "nothing more can happen";
  }

  private async until(
    isDone: () => boolean,
    expected: string,
    patience: Patience,
    hint?: () => string | undefined,
  ): Promise<void> {
    const { capturer } = this;
    const { timeoutMs = this.settings.waitTimeoutMs } = patience;
    const startMs = capturer.clock.nowMs;
    const before = capturer.screen;
    const wasDone = await capturer.waitFor(isDone, parseNumber(timeoutMs, TIME));
    // A pause before this was no time to read what has come since.
    const hasMovedOn = capturer.frameLog.frozen
      ? !sameScreen(before, capturer.screen)
      : capturer.clock.nowMs > startMs;
    if (hasMovedOn) capturer.frameLog.notePause(0);
    capturer.frameLog.noteWait(hasMovedOn);
    await capturer.editor?.throwReported();
    if (wasDone) return;
    const parts = [`expected ${expected}, but ${this.whyNot(timeoutMs)}`, hint?.()];
    throw new StepError(parts.filter(Boolean).join("; "));
  }

  async forText(pattern: Pattern, options: Search): Promise<void> {
    const { scope = "screen", not = false } = options;
    const matcher = matcherOf(pattern);
    const isThere = (): boolean => {
      const { screen } = this.capturer;
      const text = scope === "line" ? rowText(screen.rows[screen.cursor.row]!) : screenText(screen);
      return matches(matcher, text);
    };
    const expected = `${matcher} ${not ? "not " : ""}to be on the ${scope === "line" ? "cursor's line" : "screen"}`;
    const hint = (): string | undefined =>
      not
        ? undefined
        : (nearMiss(matcher, this.capturer.screen, scope === "line" ? this.widening : undefined) ??
          this.maskedMiss(matcher));
    const wasAbsent = not && !isThere();
    await this.until(() => isThere() !== not, expected, options, hint);
    const { searches, notices, reporting } = this.filming;
    if (pattern === "")
      return reporting.onWarning("an empty text is on every screen, so this checks nothing");
    if (!not && matchesAnything(matcher))
      return reporting.onWarning(
        `${matcher} matches an empty text, which is on every screen, so this checks nothing; plain text goes in quotes`,
      );
    if (scope === "screen") searches.noteSearch(matcher, not);
    const miss = not && scope === "screen" && nearMiss(matcher, this.capturer.screen, undefined);
    if (miss) reporting.onWarning(`${matcher} is missed, though it may be meant to match; ${miss}`);
    if (!not) searches.noteFound(matcher, this.keys.typed, this.filming.at);
    if (wasAbsent && this.keys.isTypedOnShow) searches.noteAbsentUnentered(matcher, this.filming.at);
    if (!not) notices.noteFound(matcher);
    else if (scope === "screen" && this.capturer.frameLog.frozen)
      searches.noteCheckedAbsent(matcher, this.filming.at);
    else if (scope === "screen" && wasAbsent && !miss) searches.noteGoneAlready(matcher, this.filming.at);
  }

  /** Why a pattern is missed that a failure's screen, which is masked, seems to show. */
  private maskedMiss(pattern: Pattern): string | undefined {
    const isShown = matches(pattern, screenText(this.filming.maskedScreen()));
    return isShown && !matches(pattern, screenText(this.capturer.screen))
      ? "steps see the screen before its masks, and before a sandbox is given its usual path"
      : undefined;
  }

  /** How the step under way would look at the whole screen. An expectation is a wait off the film's clock. */
  private get widening(): string {
    if (!this.filming.at) return 'leave out { scope: "line" }';
    return this.capturer.frameLog.frozen ? "use Expect without +Line" : "use Wait+Screen";
  }

  /** Waits for text that the mouse is to go to. */
  forTarget(pattern: Pattern): Promise<void> {
    const isThere = (): boolean => cellsMatching(this.capturer.screen, pattern).length > 0;
    return this.until(isThere, `${matcherOf(pattern)} to be on the screen, within one row`, {}, () =>
      this.maskedMiss(pattern),
    );
  }

  forPrompt(patience: Patience): Promise<void> {
    const { capturer } = this;
    const { shell } = capturer.options;
    if (shell && !shell.marksPrompts)
      throw new StopmoError(`${capturer.name} does not mark its prompts; wait for a pattern instead`);
    if (shell && capturer.terminal.atPrompt && this.keys.isTypedOnShow)
      this.filming.reporting.onWarning("what was last typed has not been run; did you leave out Enter?");
    const expected = shell ? "the shell's command to end" : `${capturer.name} to exit`;
    const hint = (): string | undefined => {
      if (this.filming.commands.openLine) return OPEN_LINE;
      const mayLackMark = shell && /^(sh|dash|m?ksh)$/.test(capturer.name) && !capturer.canWake;
      return mayLackMark ? "if the tape sets PS1, use Set Prompt in its place" : undefined;
    };
    return this.until(() => capturer.terminal.atPrompt || capturer.hasExited, expected, patience, hint);
  }

  /**
   * Waits until the shell has taken all that was typed ahead, and for the end of a command that clears up after itself.
   * Any other command that still runs may be the one to film. Says whether the wait was in vain.
   */
  async forSetUp(): Promise<boolean> {
    const { capturer } = this;
    const { lastLine } = this.keys;
    const { terminal, options } = capturer;
    if (!options.shell) return false;
    if (ENDS_IN_CLEAR.test(this.keys.typed))
      this.filming.reporting.onWarning(
        "clear was typed and not entered, so the hidden steps are filmed; add Enter",
      );
    const hasLinesAhead = (): boolean => (terminal.pty.unreadInput?.() ?? 0) > lastLine.entersAfter;
    // A program that reads keys has taken its Ctrl+L; one that does not has left it for the shell.
    const willClear =
      ENDS_IN_CLEAR.test(lastLine.text) ||
      (this.keys.isLastKeyClear && terminal.pty.lineSettings()?.isCanonical === true);
    const isClearing = (): boolean => willClear && options.shell!.marksPrompts && !terminal.atPrompt;
    const isDone = (): boolean =>
      capturer.hasExited || terminal.emulator.modes.alternateScreen || !(hasLinesAhead() || isClearing());
    if (isDone() || (await capturer.offTheClock(() => capturer.waitFor(isDone, this.settings.waitTimeoutMs))))
      return false;
    const { openLine } = this.filming.commands;
    if (openLine) this.filming.reporting.onWarning(OPEN_LINE, openLine.at);
    else
      this.filming.reporting.onWarning(
        `a hidden command is still running (${this.whyNot(this.settings.waitTimeoutMs)}), so what was typed after it may be filmed; ` +
          "answer it if it asks for input, or wait for it with Wait+Prompt, or raise WaitTimeout",
      );
    return true;
  }

  async forStatus(status: number, patience: Patience): Promise<void> {
    await this.forPrompt(patience);
    const { pty, commandStatus } = this.capturer.terminal;
    const actual = pty.exit?.status ?? commandStatus;
    if (actual === undefined)
      throw new StepError(
        "the shell has reported no exit status; cmd cannot, so use Set Shell pwsh or expect its output",
      );
    if (actual !== status) throw new StepError(`expected exit status ${status}, but it was ${actual}`);
    this.filming.commands.noteExpectedStatus();
  }
}
