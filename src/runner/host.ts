import { basename, dirname, join } from "node:path";
import { Viewer } from "../interactive/viewer.js";
import { type Filming, maskedPlace, type Moment } from "../library/filming.js";
import type { Session } from "../library/session.js";
import { interruption } from "../model/control.js";
import { InputError, type Location, placed, StepError } from "../model/errors.js";
import { renamed } from "../output/files.js";
import type { Host, Step } from "../script/tape.js";
import { findProgram } from "../system/programs.js";
import { RealTimeLog } from "./real-time.js";
import { StepQuoter } from "./step-quoter.js";
import type { Following } from "./setup.js";

const INTERRUPT = "\x03";
const UNATTENDED_SUSPEND_MS = 15_000;

/** Runs one script's steps for it, with everything that touches files or the user's terminal. */
export class ScriptHost implements Host {
  readonly steps: Moment[] = [];
  readonly screenshots = new Map<string, Moment>();
  readonly stopper = new AbortController();
  readonly realTime: RealTimeLog;
  /** The step that is running, or that failed. */
  unfinished: Omit<Step, "run"> | undefined;
  private running:
    { readonly session: Session; readonly filming: Filming; readonly quoter: StepQuoter } | undefined;
  private viewer: Viewer | undefined;
  private isMirroring: boolean;
  private isStepping: boolean;
  /** The program's start takes time on some clocks, and is no part of the script's. */
  private firstStepMs: number | undefined;
  private logged: string | undefined;
  private readonly keys: string[] = [];

  constructor(
    private readonly file: string,
    private readonly options: Following,
    private readonly signal: AbortSignal,
  ) {
    this.realTime = new RealTimeLog(file);
    this.isStepping = options.step;
    this.isMirroring = this.isStepping || options.show;
    if (this.isStepping && !process.stdin.isTTY)
      throw new InputError("--step needs a terminal to take keys from");
    if (this.isMirroring) this.viewer = new Viewer();
    if (this.viewer?.isInteractive) {
      this.viewer.listen((data) =>
        data.includes(INTERRUPT) ? this.stopper.abort(interruption()) : this.keys.push(data),
      );
    }
  }

  /** Gives the host the program, once it has started. */
  attach(session: Session, filming: Filming): void {
    this.running = { session, filming, quoter: new StepQuoter(filming) };
  }

  mirror(): void {
    const filming = this.running?.filming;
    // Stepping is for an audience, which is not to see what is hidden.
    if (!filming || (this.options.step && filming.isHidden)) return;
    if (this.isMirroring) this.viewer!.show(filming.masker.screen(filming.capturer.screen));
  }

  snapshot(name: string): Promise<void> {
    const path = join(
      dirname(this.file),
      "__snapshots__",
      renamed(basename(this.file).replace(/[<>]/g, ""), ""),
      `${name}.snap`,
    );
    return this.running!.session.snapshot(path, { update: this.options.updateSnapshots });
  }

  async screenshot(path: string): Promise<void> {
    const { filming } = this.running!;
    await filming.finish();
    this.screenshots.set(path, filming.still());
  }

  async suspend(isOver?: () => Promise<boolean>): Promise<void> {
    const { session } = this.running!;
    if (!process.stdin.isTTY || !process.stdout.isTTY) {
      // A director script may resume itself, from a timer or a process's sentinel.
      for (let waitedMs = 0; isOver && waitedMs < UNATTENDED_SUSPEND_MS; waitedMs += 100) {
        if (await isOver()) return;
        await session.sleep(100);
      }
      throw new StepError("Suspend needs a terminal to hand the keyboard to, and there is none");
    }
    const wasMirroring = this.isMirroring;
    this.viewer ??= new Viewer();
    this.isMirroring = true;
    this.mirror();
    await session.suspend(this.viewer.listen, isOver);
    this.isMirroring = wasMirroring;
    if (!wasMirroring) this.release();
  }

  async delay(ms: number): Promise<void> {
    const { session, filming } = this.running!;
    await session.sleep(ms);
    filming.capturer.frameLog.notePause(0);
  }

  warn(message: string, at: Location): void {
    this.running!.filming.reporting.onWarning(message, at);
  }

  warnUnlessInstalled(program: string): void {
    const { workspace, reporting } = this.running!.filming;
    if (!findProgram(program, workspace.env.PATH, workspace.cwd))
      reporting.onWarning(`the required program "${program}" is not installed`);
  }

  log(value: string, at: Location): void {
    const { masker } = this.running!.filming;
    this.logged = value;
    this.options.onLog(masker.text(value), maskedPlace(at, masker));
  }

  private async awaitKey(): Promise<void> {
    while (this.keys.length === 0) {
      await new Promise((resolve) => setTimeout(resolve, 10));
      this.signal.throwIfAborted();
      this.stopper.signal.throwIfAborted();
    }
    const key = this.keys.shift();
    if (key === "q") throw interruption();
    if (key === "c") this.isStepping = false;
  }

  async perform(step: Omit<Step, "run">, run: () => Promise<unknown>): Promise<void> {
    const { session, filming, quoter } = this.running!;
    const { at, text, isAction } = step;
    filming.at = at;
    filming.capturer.frameLog.line = step.line;
    this.unfinished = step;
    if (this.isStepping && isAction && !filming.isHidden) await this.awaitKey();
    this.firstStepMs ??= session.elapsedMs;
    const startMs = session.elapsedMs - this.firstStepMs;
    const realStartMs = performance.now();
    const report = (result: string): void =>
      this.options.onStep?.({
        ...quoter.quote(step),
        startMs,
        realMs: performance.now() - realStartMs,
        result: filming.masker.text(result),
      });
    this.logged = undefined;
    try {
      await run();
    } catch (error) {
      report(`failed: ${(error as Error).message}`);
      throw placed(error, at);
    }
    this.unfinished = undefined;
    this.realTime.add(at, filming.capturer.takeRealTimeReasons());
    report(this.logged ?? "ok");
    this.mirror();
    if (!filming.isHidden && !/^set\b/i.test(text)) this.steps.push(filming.moment());
  }

  release(): void {
    this.viewer?.release();
    this.viewer = undefined;
  }
}
