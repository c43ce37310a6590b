import type { Location, Warn } from "../model/errors.js";
import { isText, type Key } from "../model/key.js";
import { rowText, type Screen } from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import { isEchoed } from "../capture/password-signs.js";
import type { Masker } from "../timeline/masker.js";
import { HiddenCommands } from "./hidden-commands.js";

const ASKS_FOR_PASSWORD = /(pass(word|phrase)|token|\bpin\b).*[:?]/i;
const TOO_EARLY =
  "this is typed before the program asks for a password, so the terminal shows it; wait for the question first";

/** A key that has been pressed. */
export interface Press {
  readonly key: Key;
  readonly before: Screen;
  /** The text of its line so far, which for Enter is the line entered. */
  readonly typed: string;
  /** That text before the key. One that moves, completes or redraws starts it anew. */
  readonly typedBefore: string;
  readonly isSecret: boolean;
  readonly at: Location | undefined;
}

/** Warns where the screen shows what a script has taken to be out of sight: a hidden command, or a password. */
export class LeakWatch {
  readonly hidden: HiddenCommands;
  /** The last key, if the screen showed it. */
  private echoed: Press | undefined;
  /** The last line that was entered while no program was reading. */
  private unread: Pick<Press, "typed" | "at"> | undefined;
  /** As of the last key or step. */
  private wasFullScreen = false;

  constructor(
    private readonly capturer: Capturer,
    private readonly masker: Masker,
    private readonly warn: Warn,
  ) {
    this.hidden = new HiddenCommands(capturer, masker, warn);
  }

  notePress(press: Press): void {
    const { key, before, typed, isSecret, at } = press;
    const { frameLog, screen, terminal } = this.capturer;
    const isEnter = key.name === "enter";
    const { wasFullScreen } = this;
    this.wasFullScreen = terminal.emulator.modes.alternateScreen;
    if (frameLog.isHidden) {
      if (isEnter && !wasFullScreen) this.hidden.add(typed);
      else if (!typed && press.typedBefore && !wasFullScreen) this.hidden.addPart(press.typedBefore);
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
    this.hidden.notePress(press, this.echoed !== undefined);
  }

  /** Looks for a question that has come after its answer. */
  noteStep(): void {
    this.wasFullScreen = this.capturer.terminal.emulator.modes.alternateScreen;
    if (!this.unread) return;
    const { typed, at } = this.unread;
    const rows = this.capturer.screen.rows.map(rowText);
    const next = rows[rows.lastIndexOf(typed) + 1] ?? "";
    if (!rows.includes(typed) || !ASKS_FOR_PASSWORD.test(next) || next.includes(typed)) return;
    this.unread = undefined;
    if (this.masker.text(typed) === typed) this.warn(TOO_EARLY, at);
  }
}
