import { basename } from "node:path";
import type { EmulatorOptions } from "../capture/emulator.js";
import { formatKbd, type Key } from "../model/key.js";
import { StepError } from "../model/errors.js";
import { checkGrid } from "../model/limits.js";
import { type Screen, screenText } from "../model/screen.js";
import type { Theme } from "../model/theme.js";
import { clockOf, type ClockRequest, prepareClock, startProgram } from "./clocks/choose.js";
import type { Clock, Passage } from "./clocks/clock.js";
import { TICK_MS, Timekeeper } from "./clocks/timekeeper.js";
import { Bridge } from "./editors/bridge.js";
import { Editor } from "./editors/editor.js";
import { editorKind, pluginVariable } from "./editors/kinds.js";
import { findProgram } from "../system/programs.js";
import { Parting } from "./parting.js";
import { PasswordWatch, type Verdict } from "./password.js";
import { FrameLog } from "./frame-log.js";
import { ANSWER_MS, Motion } from "./motion.js";
import { Terminal } from "./terminal.js";
import type { Workspace } from "./workspace.js";

/** What to run, and how to film it. */
export interface CapturerOptions extends ClockRequest, Omit<EmulatorOptions, "warn"> {
  readonly file: string;
  readonly args: readonly string[];
  readonly env?: Readonly<Record<string, string>> | undefined;
  /** Whether the program is the shell that a script types commands into, and if so whether it marks its prompts. */
  readonly shell?: { readonly marksPrompts: boolean } | undefined;
  readonly workspace: Workspace;
  readonly cols: number;
  readonly rows: number;
  readonly theme: Theme;
  readonly framerate: number;
  readonly plugins: readonly string[];
  readonly signal: AbortSignal;
  /** Told of every screen, shown or hidden. */
  readonly onScreen?: ((screen: Screen) => void) | undefined;
  readonly onOutput?: (bytes: Buffer) => void;
}

/** Some input, and how things stood as it was sent. */
interface Sent {
  readonly data: string | Buffer;
  /** If it is filmed: what the screen that answers it tells of passwords. An input is known by its place in the frame log. */
  readonly judge: ((after: Screen) => Verdict<number>[]) | undefined;
  readonly outputs: number;
}

/** What the program draws this soon after an action is that action's result: more between keys, less in a pause. */
const GRACE_MS = { betweenKeys: 100, inPause: 50 };
/** An action that follows another with no pause waits this long for the work of that one to end. */
const PATIENCE_MS = 2000;
/** Programs wait up to this long to tell Escape from the start of a sequence, or the longer time if a timer shows it. */
const ESCAPE_MS = { unseen: 600, seen: 1100 };
/** The most real time that a pause gives to what was started off screen. */
const COMPANY_MS = 5000;
/** A timer on the machine's clock may fire this late. */
const MARGIN_MS = 20;
/** How long a program may take to start, and how long a shell that has drawn something is given to mark its prompt. */
const STARTUP_MS = { atMost: 15_000, forMark: 2000 };

/** A program being filmed: it turns actions and pauses into frames. */
export class Capturer {
  readonly terminal: Terminal;
  readonly clock: Clock;
  readonly frameLog: FrameLog;
  readonly editor: Editor | undefined;
  readonly name: string;
  /** The screen as last filmed. */
  screen: Screen;
  private readonly bridge: Bridge | undefined;
  private readonly passwords: PasswordWatch<number>;
  private readonly timekeeper: Timekeeper;
  private readonly motion = new Motion();
  /** Until when the next action waits for the work of the last. */
  private patientUntilMs = 0;
  /** Set if the program was still busy and blank when the session opened. The first step waits for it. */
  private isLoading = false;
  private runsAwaited = 0;
  private hasTakenRealTime = false;
  private graceMs = GRACE_MS.inPause;
  private readonly parting: Parting;

  constructor(readonly options: CapturerOptions) {
    const { file, args, workspace, cols, rows, signal } = options;
    prepareClock(options.clock);
    checkGrid(cols, rows);
    this.name = basename(file);
    if (!findProgram(file, workspace.env.PATH, workspace.cwd)) {
      throw new StepError(
        `cannot run "${file}": there is no such program${this.name === file ? " on the PATH" : ""}`,
      );
    }
    workspace.furnish();
    const kind = editorKind(file, args);
    const env = { ...kind?.env, ...workspace.envWith(options.env), ...pluginVariable(kind, options.plugins) };
    this.bridge = kind && new Bridge(kind);
    try {
      this.terminal = new Terminal(
        {
          file,
          args: kind?.withBridge(args) ?? args,
          env: this.bridge ? { ...env, STOPMO_BRIDGE: this.bridge.path } : env,
          cwd: workspace.cwd,
        },
        {
          cols,
          rows,
          theme: options.theme,
          cell: options.cell,
          followsTitle: options.followsTitle,
          warn: options.warn,
          onOutput: options.onOutput,
          start: (program, connection) => startProgram(program, connection, options),
          bridgePath: this.bridge?.path,
          scriptMs: () => this.clock.nowMs,
        },
      );
    } catch (error) {
      this.bridge?.close();
      throw error;
    }
    this.passwords = new PasswordWatch(this.terminal.pty);
    const samplePeriodMs = 1000 / options.framerate;
    this.frameLog = new FrameLog(samplePeriodMs);
    this.parting = new Parting(this.terminal, this.frameLog, options.warn);
    this.clock = clockOf(this.terminal, options, {
      signal,
      samplePeriodMs,
      isAnimating: () => this.isAnimating,
      hasCompany: () => workspace.hasCompany,
      warn: options.warn,
      advanced: (ms) => this.frameLog.advance(ms),
      observed: (screen) => this.film(screen),
    });
    this.timekeeper = new Timekeeper(this.clock, this.frameLog);
    this.editor = this.bridge && new Editor(this.bridge, this.terminal, this.clock);
    this.screen = this.terminal.screen;
  }

  /** The script time that has passed, off the film too. */
  get elapsedMs(): number {
    return this.timekeeper.nowMs;
  }

  private get isAnimating(): boolean {
    return this.motion.isAnimating(this.clock.nowMs);
  }

  /** Why real time has passed since the last call, where the virtual clock would have skipped it. */
  takeRealTimeReasons(): string[] {
    const reasons = this.clock.takeRealTimeReasons();
    this.hasTakenRealTime ||= reasons.length > 0;
    return reasons;
  }

  /** Whether another run should give the same film to the millisecond, going by the reasons taken so far. */
  get isRepeatable(): boolean {
    return this.clock.name === "virtual" && !this.hasTakenRealTime;
  }

  private film(screen: Screen): void {
    this.motion.noteScreen(screen, this.clock.nowMs);
    this.screen = this.options.shell ? screen : this.parting.screenToFilm(screen, this.clock.nowMs);
    this.frameLog.observe(this.screen, this.isAnimating ? TICK_MS : this.graceMs);
    this.options.onScreen?.(this.screen);
  }

  /** Films the opening screen. A slow start is not filmed. */
  async open(): Promise<void> {
    const { clock, terminal, editor } = this;
    const hasDrawn = (): boolean => !clock.isBusy && !this.isBlank;
    this.frameLog.action(this.screen, "start");
    await this.offTheClock(() => clock.settle());
    if (this.options.shell?.marksPrompts) {
      await this.awaitStart(() => terminal.atPrompt, STARTUP_MS.forMark);
      await this.awaitStart(() => terminal.atPrompt || hasDrawn(), STARTUP_MS.atMost);
    } else if (editor) await this.awaitStart(hasDrawn, STARTUP_MS.atMost);
    else this.isLoading = clock.isBusy && this.isBlank;
    if (this.isBlank) await this.awaitLateAnswer(terminal.outputs);
    await editor?.throwReported();
  }

  /** Waits off the film until the program is ready, or until some time after it was started; says which. */
  private awaitStart(isReady: () => boolean, untilMs: number): Promise<boolean> {
    const { clock } = this;
    const isDone = (): boolean => isReady() || this.hasExited;
    return this.offTheClock(() => clock.pass(Math.max(0, untilMs - clock.nowMs), { isDone }));
  }

  /** Lets a program that is still loading finish, and says whether it has. */
  private async awaitLoading(untilMs = STARTUP_MS.atMost): Promise<boolean> {
    if (!this.isLoading) return true;
    this.isLoading = false;
    return this.awaitStart(() => !this.clock.isBusy || !this.isBlank, untilMs);
  }

  private get isBlank(): boolean {
    return screenText(this.screen).trim() === "";
  }

  get hasExited(): boolean {
    return this.terminal.pty.exit !== undefined;
  }

  /** Runs something during which the film's time stands still, and all that is drawn goes into one frame. */
  offTheClock<T>(work: () => Promise<T>): Promise<T> {
    return this.timekeeper.offFilm(work);
  }

  /** Lets script time pass, or less of it if `isDone` comes true; says whether it did. */
  async pause(ms: number, isDone?: () => boolean, isLive?: boolean): Promise<boolean> {
    await this.awaitLoading();
    return this.pauseFor(ms, { isDone, isLive });
  }

  /** Waits for something that must come true within some script time; says whether it did. */
  async waitFor(isDone: () => boolean, timeoutMs: number): Promise<boolean> {
    if (!(await this.awaitLoading(timeoutMs))) return isDone();
    return this.pauseFor(timeoutMs, { isDone, isAwaited: true });
  }

  private pauseFor(ms: number, passage: Passage): Promise<boolean> {
    this.graceMs = GRACE_MS.inPause;
    this.patientUntilMs = 0;
    return this.timekeeper.pause(ms, passage);
  }

  /**
   * Lets a script's pause pass. Its start is real if a command that was run off screen since the last action has left
   * something running, such as a server, for which the pause may be meant.
   */
  async sleep(ms: number): Promise<void> {
    const { workspace } = this.options;
    const isForCompany = workspace.runCount > this.runsAwaited && workspace.hasCompany;
    const realMs = isForCompany ? Math.min(ms, COMPANY_MS) : 0;
    this.runsAwaited = workspace.runCount;
    if (realMs > 0) await this.pause(realMs, undefined, true);
    if (realMs === 0 || ms > realMs) await this.pause(ms - realMs);
  }

  /** Whether anything but input could still make the program draw. */
  get canWake(): boolean {
    return this.clock.wakesInMs() < Infinity;
  }

  /** Waits out an action's delay, does it, and films the result. `key` is given if it may be shown. */
  async act<T>(label: string, delayMs: number, perform: () => T | Promise<T>, key?: Key): Promise<T> {
    const { clock, timekeeper } = this;
    await this.awaitLoading();
    this.graceMs = GRACE_MS.betweenKeys;
    if (clock.isBusy && clock.nowMs < this.patientUntilMs)
      await timekeeper.pause(this.patientUntilMs - clock.nowMs, { isDone: () => !clock.isBusy });
    await timekeeper.pause(delayMs);
    const { exit } = this.terminal.pty;
    // As in VHS, a tape may go on after its shell has been left.
    if (exit && !this.options.shell)
      throw new StepError(
        `${this.name} exited with status ${exit.status} while the script still had keys and steps for it`,
      );
    this.frameLog.action(this.screen, label, key && formatKbd(key));
    this.runsAwaited = this.options.workspace.runCount;
    this.motion.noteAction(clock.nowMs);
    this.patientUntilMs = clock.isBusy || this.isAnimating ? 0 : clock.nowMs + PATIENCE_MS;
    const result = await perform();
    await timekeeper.settle();
    await this.editor?.throwReported();
    return result;
  }

  private send(data: string | Buffer, key: Key | undefined): Sent {
    const { terminal, frameLog } = this;
    terminal.scrolledBack = 0;
    const judge = frameLog.isHidden
      ? undefined
      : this.passwords.watch(frameLog.index, this.screen, String(data), key !== undefined);
    const sent = { data, judge, outputs: terminal.outputs };
    terminal.send(data);
    return sent;
  }

  /**
   * Sends bytes as one action, and says whether they are known to be a part of a password. A redraw that a timer makes in
   * answer is waited for, and belongs to its frame.
   */
  async press(label: string, delayMs: number, encode: () => string | Buffer, key?: Key): Promise<boolean> {
    const { data, judge, outputs } = await this.act(label, delayMs, () => this.send(encode(), key), key);
    // Emacs has no such timeout: to it, Escape is always a prefix.
    if (data === "\x1b" && this.editor?.name !== "Emacs") await this.outwaitEscape();
    else await this.awaitLateAnswer(outputs);
    const verdicts = judge?.(this.screen) ?? [];
    for (const verdict of verdicts) this.forgetIfSecret(verdict);
    return verdicts.at(-1)?.isSecret === true;
  }

  private forgetIfSecret({ inputs, isSecret }: Verdict<number>): void {
    if (isSecret) for (const index of inputs) this.frameLog.forgetKey(index);
  }

  /** Lets the timeout run out after which Escape no longer fuses with the next key. */
  private async outwaitEscape(): Promise<void> {
    // Time left out of the film would make an animation jump, so there the script's own pauses must do.
    if (this.isAnimating) return this.timekeeper.lookAhead(TICK_MS);
    const wakesInMs = this.clock.wakesInMs();
    if (wakesInMs > ESCAPE_MS.seen) return;
    const timeoutMs = Math.max(wakesInMs + MARGIN_MS, ESCAPE_MS.unseen);
    await this.motion.answering(() => this.offTheClock(() => this.clock.pass(timeoutMs)));
  }

  /** If nothing has been drawn since the count of outputs was taken, gives a ticking program time for one tick. */
  private async awaitLateAnswer(outputs: number): Promise<void> {
    const { terminal } = this;
    if (terminal.outputs === outputs)
      await this.timekeeper.lookAhead(
        this.isAnimating ? TICK_MS : ANSWER_MS,
        () => terminal.outputs > outputs,
      );
  }

  /** Lets the last action have its late effects, as it would if another followed. */
  async linger(): Promise<void> {
    this.forgetIfSecret(this.passwords.pending);
    await this.awaitLoading();
    await this.timekeeper.lookAhead(GRACE_MS.inPause);
    await this.editor?.throwReported();
  }

  async close(): Promise<void> {
    this.forgetIfSecret(this.passwords.pending);
    await this.editor?.quit();
    await this.terminal.close();
    this.bridge?.close();
  }
}
