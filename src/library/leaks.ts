import type { Location, Warn } from "../model/errors.js";
import { isText, type Key } from "../model/key.js";
import { CELL, rowText, type Screen, screenText } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import { isEchoed } from "../session/password-signs.js";
import type { Masker } from "../timeline/mask.js";

/** A shorter suggestion, such as the rest of `clear`, gives nothing away. */
const LEAST_SUGGESTED = 5;
/** A command is known again by so much of its start, if it is not a short one. */
const RECALLED = { leastLength: 8, mostLength: 40 };
const ASKS_FOR_PASSWORD = /pass(word|phrase)|token|\bpin\b/i;
const TOO_EARLY =
  "this is typed before the program asks for a password, so the terminal shows it; wait for the question first";

/** A key that has been pressed. */
export interface Press {
  readonly key: Key;
  readonly before: Screen;
  /** The text of its line so far, which for Enter is the line entered. */
  readonly typed: string;
  readonly isSecret: boolean;
  readonly at: Location | undefined;
}

const unbroken = (screen: Screen): string => screenText(screen).replace(/\s/g, "");

/** Warns where the screen shows what a script has taken to be out of sight: a hidden command, or a password. */
export class LeakWatch {
  /** The commands that were entered while hidden, until one is warned of. */
  private readonly hiddenCommands = new Set<string>();
  /** The last key, if the screen showed it. */
  private echoed: Press | undefined;
  /** The last line that was entered while no program was reading. */
  private unread: Pick<Press, "typed" | "at"> | undefined;

  constructor(
    private readonly capturer: Capturer,
    private readonly masker: Masker,
    private readonly warn: Warn,
  ) {}

  notePress(press: Press): void {
    const { key, before, typed, isSecret, at } = press;
    const { frameLog, screen, terminal, options } = this.capturer;
    const isEnter = key.name === "enter";
    if (frameLog.isHidden) {
      if (isEnter && options.shell && !terminal.emulator.modes.alternateScreen)
        this.hiddenCommands.add(typed);
      return;
    }
    if (isSecret && isText(key) && this.echoed && this.echoed.at === at) this.warn(TOO_EARLY);
    this.echoed = isText(key) && isEchoed({ typed: key.name, before, after: screen }) ? press : undefined;
    if (
      isEnter &&
      typed &&
      rowText(before.rows[before.cursor.row]!) === typed &&
      terminal.pty.unreadInput?.()
    )
      this.unread = { typed, at };
    if (this.hiddenCommands.size === 0 || !(this.isSuggesting(press) || this.hasRecalled(press))) return;
    this.hiddenCommands.clear();
    this.warn(
      "the shell recalls or suggests a hidden command here, so it is filmed; move it to Setup or Env",
    );
  }

  /** Looks for a question that has come after its answer. */
  noteStep(): void {
    if (!this.unread) return;
    const { typed, at } = this.unread;
    const rows = this.capturer.screen.rows.map(rowText);
    const next = rows[rows.lastIndexOf(typed) + 1] ?? "";
    if (!rows.includes(typed) || !ASKS_FOR_PASSWORD.test(next) || !/[:?]$/.test(next)) return;
    this.unread = undefined;
    if (this.masker.text(typed) === typed) this.warn(TOO_EARLY, at);
  }

  /** fish and PowerShell complete what is typed from their history, which has the hidden commands too. */
  private isSuggesting({ key, typed }: Press): boolean {
    const { rows, cursor } = this.capturer.screen;
    const ahead = rowText(rows[cursor.row]!.subarray(cursor.col * CELL)).replace(/…$/, "");
    const line = (key.name === "enter" ? "" : typed) + ahead;
    return (
      ahead.length >= LEAST_SUGGESTED && [...this.hiddenCommands].some((command) => command.startsWith(line))
    );
  }

  /** Whether a key has brought a hidden command on screen, as Up, a search or `history` does. */
  private hasRecalled({ key, before, typed }: Press): boolean {
    const { screen } = this.capturer;
    if (key.name === "tab" || this.echoed || screen === before) return false;
    const old = unbroken(before);
    const now = unbroken(screen);
    const own = typed.replace(/\s/g, "");
    return [...this.hiddenCommands].some((command) => {
      const start = command.replace(/\s/g, "").slice(0, RECALLED.mostLength);
      return (
        start.length >= RECALLED.leastLength &&
        now.includes(start) &&
        !old.includes(start) &&
        !own.includes(start)
      );
    });
  }
}
