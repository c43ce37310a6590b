import type { Warn } from "../model/errors.js";
import type { Screen } from "../model/screen.js";
import type { FrameLog } from "./frame-log.js";
import type { Terminal } from "./terminal.js";

/** A program that exits this soon after leaving the alternate screen has left it in order to exit. */
export const PARTING_MS = 500;

/** A row that says nothing: a blank one, or a multiplexer's word that it has ended. */
const NO_RESULT = /^(\[(exited|detached.*|screen is terminating)\])?$/;

/** Whether a program has printed anything since it left the alternate screen. */
export function hasPrintedSinceLeaving({ emulator, uncoveredRows }: Terminal): boolean {
  const told = (rows: readonly string[]): string => rows.filter((row) => !NO_RESULT.test(row)).join("\n");
  return !told(uncoveredRows).endsWith(told(emulator.mainRows));
}

/** Has a full-screen program that exits remembered by its last screen, unless it prints on the one that it restores. */
export class Parting {
  /** The last screen drawn on the alternate screen, and the frame and time at which that was given up. */
  private last: { screen: Screen; left?: { index: number; atMs: number } } | undefined;

  constructor(
    private readonly terminal: Terminal,
    private readonly frameLog: FrameLog,
    private readonly warn: Warn,
  ) {}

  private warnOfUncovered(): void {
    const { isHidden, shownIndex } = this.frameLog;
    if (isHidden || shownIndex < 0) return;
    const isUnfilmed = (row: string): boolean =>
      row !== "" && !this.frameLog.hasShown((text) => text.includes(row), shownIndex + 1);
    if (this.terminal.uncoveredRows.some(isUnfilmed))
      this.warn(
        "leaving the full screen uncovers text from the hidden steps, so it is filmed; mask it, or end the film before this",
      );
  }

  screenToFilm(screen: Screen, nowMs: number): Screen {
    const { terminal, frameLog } = this;
    if (terminal.emulator.modes.alternateScreen) {
      this.last = { screen };
      return screen;
    }
    this.last ??= terminal.partingScreen && { screen: terminal.partingScreen };
    if (!this.last) return screen;
    const left = (this.last.left ??= { index: frameLog.index, atMs: nowMs });
    if (hasPrintedSinceLeaving(terminal) || (!terminal.pty.exit && nowMs - left.atMs > PARTING_MS)) {
      this.last = terminal.partingScreen = undefined;
      this.warnOfUncovered();
    }
    if (!terminal.pty.exit || !this.last) return screen;
    if (!frameLog.isHidden) frameLog.holdFrom(left.index, this.last.screen);
    return this.last.screen;
  }
}
