import { decodeInput, encodePaste } from "../capture/input.js";
import { encodeKey, hasOwnBytes, lostModifierWarning } from "../capture/keyboard.js";
import { StepError } from "../model/errors.js";
import { formatChord, formatKbd, isText, type Key, keysOfText } from "../model/key.js";
import {
  CELL,
  rowText,
  sameScreen,
  type Screen,
  screenText,
  squeezed,
  squeezedText,
} from "../model/screen.js";
import type { Capturer } from "../session/capturer.js";
import { cursorRow, isEchoed } from "../capture/password-signs.js";
import type { EditorSteps } from "./editor.js";
import type { Filming } from "./filming.js";
import type { Settings } from "./settings.js";

/** A person's keyboard, lent to a suspended session. The result gives it back. */
export type Keyboard = (onInput: (data: string) => void) => () => void;

const RESUME_KEY = "\x1d";
const POLL_MS = 100;
const SEEN_BY_LENGTH = 4;

/** Whether a key left no trace where the cursor is, or only one of the marks that stand for hidden characters. */
function showsNothingOf({ name }: Key, before: Screen, after: Screen): boolean {
  const marksOn = (screen: Screen): number => screenText(screen).replace(/[^*•●]/g, "").length;
  if (isEchoed({ typed: name, before, after })) return false;
  if (cursorRow(after) !== cursorRow(before) && cursorRow(after).endsWith(name)) return false;
  if (name !== "*" && marksOn(after) === marksOn(before) + 1) return true;
  const isStill = after.cursor.col === before.cursor.col && after.cursor.row === before.cursor.row;
  return after.cursor.visible ? isStill && cursorRow(after) === cursorRow(before) : sameScreen(before, after);
}

const textOf = (key: Key): string => (key.name === "space" ? " " : isText(key) ? key.name : "\n");

/** The keys of a session. Each key or paste is one action, after its delay. */
export class Keys {
  /** The last line of text that was entered, and how often Enter alone has followed it. */
  lastLine = { text: "", entersAfter: 0 };
  /** The text that has been typed since, and not entered. */
  typed = "";
  /** Whether Ctrl+L, which has a shell clear the screen, was the last key. */
  isLastKeyClear = false;
  private hasDroppedKeys = false;
  private readonly capturer: Capturer;

  constructor(
    private readonly filming: Filming,
    private readonly editor: EditorSteps,
    private readonly settings: Readonly<Required<Settings>>,
  ) {
    this.capturer = filming.capturer;
  }

  /** Whether text that was typed still stands before the cursor, and has not gone to a program as its keys. */
  get isTypedOnShow(): boolean {
    const { rows, cursor } = this.capturer.screen;
    const last = this.typed.trim().slice(-1);
    return last !== "" && rowText(rows[cursor.row]!.subarray(0, cursor.col * CELL)).endsWith(last);
  }

  /** Presses keys, and notes whether they were mostly text that went unseen. */
  async pressAll(keys: readonly Key[], delayMs: () => number): Promise<void> {
    const { capturer } = this;
    let balance = 0;
    try {
      for (const key of keys) {
        const before = capturer.screen;
        await this.press(key, delayMs());
        if (isText(key)) balance += showsNothingOf(key, before, capturer.screen) ? 1 : -1;
      }
    } finally {
      capturer.frameLog.noteText(keys.map(textOf).join(""), balance > 0);
    }
  }

  private async press(key: Key, delayMs: number): Promise<void> {
    const { capturer } = this;
    const label = formatKbd(key);
    const shown = this.settings.showKeys ? key : undefined;
    const { editor, screen: before } = capturer;
    const typedBefore = this.typed;
    const typed = this.remember(key);
    let isSecret = false;
    editor?.noteKey();
    if (editor && (key.super || key.hyper || (editor.name === "Emacs" && !hasOwnBytes(key))))
      await this.editor.act(label, delayMs, "key", { ...key, kbd: label }, shown);
    else isSecret = await capturer.press(label, delayMs, () => this.encode(key), shown);
    const press = { key, before, typed, typedBefore, isSecret, at: this.filming.at };
    this.filming.leaks.notePress(press);
    this.filming.lines.notePress(press);
    if (isText(key) && typed === key.name)
      this.filming.commands.noteLineStart(!showsNothingOf(key, before, capturer.screen), this.filming.at);
    if (key.name === "enter") this.filming.notices.look(this.filming.at);
  }

  /** Notes a key, and gives the text of its line. */
  private remember(key: Key): string {
    const entered = this.typed;
    this.isLastKeyClear = key.ctrl === true && key.name === "l";
    if (key.ctrl && key.name === "c") this.filming.commands.noteInterrupt();
    if (key.ctrl && /^[du\\z]$/.test(key.name)) this.filming.commands.noteLineGone();
    if (key.name === "enter" || (key.ctrl && /^[jm]$/.test(key.name))) this.filming.noteEnter(entered);
    if (key.name === "enter" && this.typed) this.lastLine = { text: this.typed, entersAfter: 0 };
    else if (key.name === "enter") this.lastLine.entersAfter++;
    if (key.name === "space") this.typed += " ";
    else if (key.name === "backspace" && !key.alt && !key.ctrl) this.typed = this.typed.replace(/.$/u, "");
    else this.typed = isText(key) ? this.typed + key.name : "";
    return key.name === "enter" ? entered : this.typed;
  }

  /** A tape may go on after its shell has been left. Nothing is sent, since the terminal would still echo. */
  private drop(): "" {
    if (!this.hasDroppedKeys)
      this.filming.reporting.onWarning(
        `${this.capturer.name} has exited, so the keys from here on are dropped`,
      );
    this.hasDroppedKeys = true;
    return "";
  }

  private encode(key: Key): string {
    if (this.capturer.hasExited) return this.drop();
    const { modes } = this.capturer.terminal.emulator;
    if ((key.super || key.hyper) && !modes.kittyFlags) {
      throw new StepError(
        `${formatChord(key)} cannot be sent: the program has not asked for the kitty keyboard protocol, ` +
          "and is no launched Emacs, Vim or Neovim",
      );
    }
    const warning = lostModifierWarning(key, modes);
    if (warning) this.filming.reporting.onWarning(warning);
    return encodeKey(key, modes);
  }

  async paste(text: string, delayMs: number): Promise<void> {
    const { capturer } = this;
    const hasLines = /[\r\n]/.test(text);
    if (hasLines && !capturer.terminal.emulator.modes.bracketedPaste) this.filming.noteEnter("");
    this.typed = hasLines ? "" : this.typed + text;
    await capturer.press("Paste", delayMs, () => encodePaste(text, capturer.terminal.emulator.modes));
    this.notePasted(text);
  }

  /** Text that comes all at once went unseen if it is one line, and its end is not on the screen. */
  private notePasted(text: string): void {
    const { frameLog, screen } = this.capturer;
    const end = squeezed(text).slice(-SEEN_BY_LENGTH);
    frameLog.noteText(text, !/[\r\n]/.test(text) && !squeezedText(screen).includes(end));
  }

  /** Types text in no time, as one action whose keys are not shown. */
  async typeAtOnce(text: string, delayMs: number): Promise<void> {
    const { capturer } = this;
    const keys = keysOfText(text);
    const [first, ...rest] = keys;
    for (const key of keys) this.remember(key);
    await capturer.press("Paste", delayMs, () => (first ? this.encode(first) : ""));
    await capturer.offTheClock(async () => {
      for (const key of rest) await capturer.press("Paste", 0, () => this.encode(key));
    });
    this.notePasted(text);
  }

  /** Presses what a person types, in steps of its own, until they press Ctrl+] or `isOver` says so. */
  async follow(keyboard: Keyboard, isOver?: () => Promise<boolean>): Promise<void> {
    const { capturer } = this;
    let typed = "";
    const giveBack = keyboard((data) => (typed += data));
    const forward = async (): Promise<boolean> => {
      await capturer.pause(POLL_MS, () => typed !== "", true);
      const inputs = decodeInput(typed);
      typed = "";
      for (const input of inputs) {
        if (input.data === RESUME_KEY || capturer.hasExited) return true;
        if (input.kind === "key") await this.press(input.key, 0);
      }
      return capturer.hasExited;
    };
    try {
      while (!(await this.filming.step(forward)) && !(await isOver?.()));
    } finally {
      giveBack();
    }
  }
}
