import type { Frame } from "../model/frame.js";
import { expandHome } from "../model/home.js";
import { kbdSlip } from "../model/kbd-slips.js";
import { type Key, keysOfText, parseChord, parseKbd } from "../model/key.js";
import { checkGrid } from "../model/limits.js";
import type { Pattern } from "../model/pattern.js";
import { parseNumber } from "../model/quantities.js";
import { type Cursor, rowText, type Screen, screenText } from "../model/screen.js";
import type { Written } from "../output/files.js";
import type { OutputOptions } from "../output/output.js";
import type { Capturer } from "../session/capturer.js";
import { EditorSteps } from "./editor.js";
import type { Filming } from "./filming.js";
import { type Keyboard, Keys } from "./keys.js";
import { Mouse } from "./mouse.js";
import { Saving } from "./saving.js";
import {
  changedSettings,
  type Clicking,
  DEFAULT_SETTINGS,
  type Pace,
  type Patience,
  type Search,
  type Settings,
  TIME,
} from "./settings.js";
import { matchSnapshot, type SnapshotUpdate } from "./snapshots.js";
import { type Aiming, type Target, withCells } from "./targets.js";
import { Typist } from "./typist.js";
import { Waits } from "./waits.js";

/** A program in a terminal, driven step by step. Each action gives one frame. Steps run in the order of their calls. */
export class Session implements AsyncDisposable {
  private readonly settings = { ...DEFAULT_SETTINGS };
  private readonly typist = new Typist(this.settings.seed);
  private readonly capturer: Capturer;
  private readonly editor: EditorSteps;
  private readonly keyboard: Keys;
  private readonly mouse: Mouse;
  private readonly waits: Waits;
  private readonly saving: Saving;

  /** `launch` and `launchShell` make sessions. No later setting changes those that are `fixed`. */
  constructor(
    private readonly filming: Filming,
    saveDefaults: OutputOptions = {},
    private readonly fixed: Settings = {},
  ) {
    this.capturer = filming.capturer;
    this.editor = new EditorSteps(this.capturer, this.settings);
    this.keyboard = new Keys(filming, this.editor, this.settings);
    this.waits = new Waits(filming, this.keyboard, this.settings);
    this.mouse = new Mouse(filming, this.waits, this.settings);
    this.saving = new Saving(filming, saveDefaults);
  }

  private step<T>(work: () => T | Promise<T>): Promise<T> {
    return this.filming.step(work);
  }

  private delayMs({ delayMs = this.settings.typingSpeedMs }: Pace = {}): number {
    const meanMs = parseNumber(delayMs, TIME);
    return this.settings.typingStyle === "human" ? this.typist.delayMs(meanMs) : meanMs;
  }

  /** The screen as a grid of styled cells. */
  get screen(): Screen {
    return this.capturer.screen;
  }

  /** The screen's rows, right-trimmed and joined by newlines. */
  get text(): string {
    return screenText(this.screen);
  }

  /** The text of the cursor's row. */
  get line(): string {
    return rowText(this.screen.rows[this.cursor.row]!);
  }

  get cursor(): Cursor {
    return this.screen.cursor;
  }

  /** The program's exit status, once it has exited. */
  get exitStatus(): number | undefined {
    return this.capturer.terminal.pty.exit?.status;
  }

  /** The script time that has passed, hidden steps included. */
  get elapsedMs(): number {
    return this.capturer.elapsedMs;
  }

  /** The folder in which the program was started. */
  get cwd(): string {
    return this.filming.workspace.cwd;
  }

  /** The frames so far. */
  get frames(): readonly Frame[] {
    return [...this.filming.film().frames];
  }

  /** Changes settings for the steps that follow. */
  configure(settings: Settings): void {
    const changed = changedSettings(settings);
    const { frameLog } = this.capturer;
    this.filming.inTurn(() => {
      Object.assign(this.settings, changed, this.fixed);
      if (changed.seed !== undefined) this.typist.restart(changed.seed);
      frameLog.speed = this.settings.playbackSpeed;
      frameLog.delayLines(this.settings.lineDelayMs);
      frameLog.endKeys(!this.settings.showKeys);
      if (!this.settings.showPointer) frameLog.hidePointer();
    });
  }

  /** Presses a key such as `"Enter"` or `"Ctrl+C"`, or several, each one an action. */
  async press(keys: string | Key | readonly (string | Key)[], pace: Pace = {}): Promise<void> {
    const parsed = [keys].flat().map((key) => (typeof key === "string" ? parseChord(key) : key));
    return this.step(() => this.keyboard.pressAll(parsed, () => this.delayMs(pace)));
  }

  /** Types text, a key at a time. */
  type(text: string, pace?: Pace): Promise<void> {
    return this.press(keysOfText(text), pace);
  }

  /** Presses keys written in Emacs's `kbd` notation, such as `C-x C-s` or `ESC :w RET`. */
  async keys(notation: string, pace?: Pace): Promise<void> {
    const keys = parseKbd(notation);
    const slip = kbdSlip(notation, keys);
    if (slip) this.filming.reporting.onWarning(`keys() ${slip}`);
    return this.press(keys, pace);
  }

  /** Pastes text as one action. With `asKeys`, the program is not told that it is a paste. */
  paste(text: string, options: Pace & { asKeys?: boolean } = {}): Promise<void> {
    return this.step(() =>
      this.keyboard[options.asKeys ? "typeAtOnce" : "paste"](text, this.delayMs(options)),
    );
  }

  /** Clicks on a cell, or on the middle of some text, which is waited for and must be on the screen only once. */
  click(...given: Aiming<[options?: Clicking]>): Promise<void> {
    const [target, options = {}] = withCells(given) as [Target, Clicking?];
    return this.step(() => this.mouse.click(target, options.button ?? "left", this.delayMs(options)));
  }

  /** Clicks twice. */
  doubleClick(...given: Aiming<[options?: Clicking]>): Promise<void> {
    const [target, options = {}] = withCells(given) as [Target, Clicking?];
    return this.step(() => this.mouse.doubleClick(target, options.button ?? "left", this.delayMs(options)));
  }

  /** Moves the mouse with no button down. */
  hover(...given: Aiming<[pace?: Pace]>): Promise<void> {
    const [target, pace] = withCells(given) as [Target, Pace?];
    return this.step(() => this.mouse.hover(target, this.delayMs(pace)));
  }

  /** Holds a button from one target to another, a cell at a time. */
  drag(...given: Aiming<Aiming<[options?: Clicking]>>): Promise<void> {
    const [from, to, options = {}] = withCells(given) as [Target, Target, Clicking?];
    return this.step(() => this.mouse.drag(from, to, options.button ?? "left", () => this.delayMs(options)));
  }

  /** Turns the wheel where the mouse is. If the program does not take the mouse, it acts as in any terminal. */
  wheel(direction: "up" | "down", count = 1, pace: Pace = {}): Promise<void> {
    return this.step(async () => {
      for (let turn = 0; turn < count; turn++) await this.mouse.wheel(direction, this.delayMs(pace));
    });
  }

  /** Scrolls the view through what has left the top of the screen, a row at a time. The next key scrolls back. */
  scroll(direction: "up" | "down", rows = 1, pace: Pace = {}): Promise<void> {
    return this.step(async () => {
      for (let row = 0; row < rows; row++) {
        const before = this.screen;
        await this.mouse.scroll(direction, this.delayMs(pace));
        this.filming.leaks.hidden.noteMove(before);
      }
    });
  }

  /** Gives the terminal another size. */
  resize(cols: number, rows: number): Promise<void> {
    return this.step(async () => {
      checkGrid(cols, rows);
      const before = this.screen;
      await this.capturer.act("Resize", this.delayMs(), () => this.capturer.terminal.resize(cols, rows));
      this.filming.leaks.hidden.noteMove(before);
    });
  }

  /** Lets script time pass. It takes real time only if the program can change the screen meanwhile. */
  sleep(ms: number): Promise<void> {
    return this.step(() => this.waits.sleep(ms));
  }

  /** Waits until text is on screen. The wait is part of the film. */
  wait(pattern: Pattern, options: Search = {}): Promise<void> {
    return this.step(() => this.waits.forText(pattern, options));
  }

  /** Asserts that text is on screen, waiting if need be. It adds no time to the film. */
  expect(pattern: Pattern, options: Search = {}): Promise<void> {
    return this.step(() => this.capturer.offTheClock(() => this.waits.forText(pattern, options)));
  }

  /** Waits until the shell's command has ended, or a launched program has exited. */
  waitForPrompt(options: Patience = {}): Promise<void> {
    return this.step(() => this.waits.forPrompt(options));
  }

  /** Asserts the exit status of the shell's last command, or of a launched program. It adds no time to the film. */
  expectExit(status: number, options: Patience = {}): Promise<void> {
    return this.step(() => this.capturer.offTheClock(() => this.waits.forStatus(status, options)));
  }

  /** Compares the screen's text and styles with a file. A missing one is written, except under CI. */
  snapshot(path: string, options: { update?: SnapshotUpdate | undefined } = {}): Promise<void> {
    return this.step(async () => {
      await this.capturer.linger();
      this.filming.searches.noteStill();
      const screen = this.filming.maskedScreen();
      const manner = { update: options.update, isOfTape: this.filming.at !== undefined };
      matchSnapshot(screen, expandHome(path), manner, this.filming.reporting.onWarning);
      this.filming.noteWritten([path], [{ screen, durationMs: 0 }]);
    });
  }

  /** Stops filming; steps still run. */
  hide(): Promise<void> {
    return this.step(() => {
      this.filming.searches.noteHide(this.filming.at);
      this.capturer.frameLog.hide();
    });
  }

  /** Starts filming again, once a shell has taken what was typed ahead. */
  show(): Promise<void> {
    return this.step(async () => {
      if (!this.filming.isHidden) return;
      const isWarned = await this.waits.forSetUp();
      await this.capturer.linger();
      this.filming.commands.noteShow();
      this.filming.searches.noteShow();
      this.capturer.frameLog.show(this.screen);
      this.filming.leaks.hidden.noteShow(isWarned, this.keyboard.typed);
      this.filming.lines.noteShow(this.keyboard.typed);
    });
  }

  /** Sets the caption under the terminal; an empty one clears it. */
  caption(text: string): Promise<void> {
    return this.step(() => {
      if (this.capturer.frameLog.setCaption(text))
        this.filming.reporting.onWarning(
          "the caption before this one is given no time, so it is never seen; put a pause between them",
        );
    });
  }

  /** Draws the eye to a pattern's matches, wherever they move, and dims the rest. Without one, it stops. */
  highlight(pattern?: Pattern): Promise<void> {
    const highlight = pattern === undefined ? undefined : { pattern, at: this.filming.at };
    return this.step(() => {
      if (this.capturer.frameLog.setHighlight(highlight))
        this.filming.reporting.onWarning(
          "the highlight before this is given no time, so it is never seen; put a pause between them, or write one pattern like /a|b/",
        );
    });
  }

  /** Sets a chapter mark here. */
  marker(name: string): Promise<void> {
    return this.step(() => this.capturer.frameLog.mark(name));
  }

  /** Replaces text in every frame that is saved, earlier ones too. */
  mask(pattern: Pattern, replacement: string): void {
    this.filming.addMask({ pattern, replacement });
  }

  /** Runs an editor command as a key bound to it would; keys that follow answer its prompts. */
  async call(command: string, pace: Pace = {}): Promise<void> {
    await this.step(() => this.editor.call(command, this.delayMs(pace)));
  }

  /** Evaluates code in the editor as an action, and gives its value as printed; none if it stopped at a prompt. */
  async eval(code: string, pace: Pace = {}): Promise<string | undefined> {
    return (await this.step(() => this.editor.act("Eval", this.delayMs(pace), "eval", code))).value;
  }

  /** Fires the editor's idle timers as if it had been left alone for a time. That time is not in the film. */
  async idle(ms: number): Promise<void> {
    await this.step(() => this.editor.act("Idle", this.delayMs(), "idle", parseNumber(ms, TIME)));
  }

  /** Gives the printed value of code in the editor. It is no action, and adds no time. */
  async query(code: string): Promise<string> {
    return (await this.step(() => this.editor.inspect(code))).value ?? "";
  }

  /** Asserts that code is true in the editor. */
  assert(code: string): Promise<void> {
    return this.step(() => this.editor.assert(code));
  }

  /** Runs a shell command off screen, in the folder and environment that the program was started with. */
  run(command: string): Promise<void> {
    return this.step(async () => {
      await this.capturer.clock.synchronize();
      await this.filming.workspace.run(command, this.filming.reporting.signal);
    });
  }

  /** Hands the program to a person's keyboard until they press Ctrl+], or `isOver` says so. Their keys are filmed. */
  suspend(keyboard: Keyboard, isOver?: () => Promise<boolean>): Promise<void> {
    return this.keyboard.follow(keyboard, isOver);
  }

  /** Writes the film so far; each path's ending picks its format. It works after `close` too. */
  save(output: string | readonly string[], options: OutputOptions = {}): Promise<Written[]> {
    return this.saving.film(output, options);
  }

  /** Writes the screen as it is now. */
  async screenshot(path: string, options: OutputOptions = {}): Promise<Written[]> {
    return this.saving.still(path, options);
  }

  /** Ends the program and everything that it started. A step still running is stopped. */
  close(): Promise<void> {
    this.filming.warnAtClose();
    return this.filming.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
