import { setImmediate as nextTurn } from "node:timers/promises";
import type { Report, TracedProgram } from "../../system/system.js";
import type { Terminal } from "../terminal.js";
import type { Clock, ClockOwner, Passage } from "./clock.js";

/** A program that polls, for a file say, cannot be seen to wait on the outside. So the end of a wait takes real time. */
const LAST_CHANCE = { share: 1 / 3, mostMs: 5000 };
/** The delay before a key costs no word to the tracer. A longer pause does, so that it looks at the program again. */
const MOST_UNTOLD_US = 200_000;
/** A program that asks the terminal question after question is not waited for beyond this many. */
const MOST_ANSWERS = 500;

/** The event loop gets a turn this often in real time, for signals and the caller's own work. */
const TURN_EVERY_MS = 4;

/** What the virtual clock needs besides what every clock does. */
export interface VirtualClockOwner extends ClockOwner {
  warn(message: string): void;
  /** Whether a command that was run off screen has left something running, which the program may be polling. */
  hasCompany(): boolean;
}

/** The script's time, which is also the only time that the program can see. */
export class VirtualClock implements Clock {
  readonly name = "virtual";
  private nowUs = 0;
  private last: Report | undefined;
  /** The time that has passed since the last report. Nothing was due in it, so the tracer has not been told. */
  private skippedUs = 0;
  private turnedAtMs = 0;
  private readonly reasons = new Set<string>();

  constructor(
    private readonly terminal: Terminal,
    private readonly program: TracedProgram,
    private readonly owner: VirtualClockOwner,
  ) {
    owner.signal.addEventListener("abort", () => program.letEnd());
  }

  get nowMs(): number {
    return this.nowUs / 1000;
  }

  get isBusy(): boolean {
    return this.last?.isBusy ?? true;
  }

  private get wakesInUs(): number {
    return (this.last?.wakesInUs ?? 0) - this.skippedUs;
  }

  private moveTo(us: number): void {
    const stepUs = us - this.nowUs;
    if (stepUs <= 0) return;
    this.nowUs = us;
    this.owner.advanced(stepUs / 1000);
  }

  /** A screen is not yet the program's answer while that is waiting for the terminal's. */
  private observe(): void {
    const isWhole = !this.terminal.isMidUpdate && (!this.program.hasUnsentInput || this.isBusy);
    if (isWhole) this.owner.observed(this.terminal.screen);
  }

  /** Runs until there is something to report, or until a time; says whether that has been reached. */
  private async runUntil(
    endUs: number,
    { isDone, isLive = false, isAwaited = false }: Passage,
  ): Promise<boolean> {
    const { program, owner } = this;
    owner.signal.throwIfAborted();
    const fromUs = this.nowUs;
    const stretch = {
      skippedUs: this.skippedUs,
      forUs: Math.max(0, endUs - fromUs),
      stopsAtChange: Boolean(isDone),
      isPaced: isLive,
      isAwaited,
    };
    this.skippedUs = 0;
    let hasDelivered = false;
    const report = await program.run(stretch, (afterUs, deliver) => {
      if (hasDelivered && !this.terminal.isMidUpdate) owner.observed(this.terminal.screen);
      this.moveTo(fromUs + afterUs);
      deliver();
      hasDelivered = true;
    });
    this.last = report;
    this.observe();
    this.moveTo(fromUs + report.passedUs);
    for (const reason of report.realTimeReasons) this.reasons.add(reason);
    for (const warning of report.warnings) owner.warn(warning);
    if (performance.now() - this.turnedAtMs > TURN_EVERY_MS) {
      await nextTurn();
      this.turnedAtMs = performance.now();
    }
    owner.signal.throwIfAborted();
    return report.isOver && !program.hasUnsentInput;
  }

  async settle(): Promise<void> {
    const endUs = this.nowUs;
    for (let answers = 0; answers < MOST_ANSWERS; answers++) {
      if ((await this.runUntil(endUs, {})) || this.isBusy) break;
    }
    this.observe();
  }

  async synchronize(): Promise<void> {
    if (this.skippedUs > 0) await this.settle();
  }

  private async passUntil(endUs: number, passage: Passage): Promise<boolean> {
    const isDone = (): boolean =>
      (!this.program.hasUnsentInput || this.isBusy) && passage.isDone?.() === true;
    const isQuiet = !passage.isDone && !passage.isLive && this.last?.isOver && !this.program.hasUnsentInput;
    if (isQuiet && endUs - this.nowUs < Math.min(MOST_UNTOLD_US - this.skippedUs, this.wakesInUs - 1)) {
      this.skippedUs += endUs - this.nowUs;
      this.moveTo(endUs);
    }
    let isOver = this.nowUs >= endUs;
    let answersAtEnd = 0;
    while (!isOver && !isDone())
      isOver =
        (await this.runUntil(endUs, passage)) ||
        (this.nowUs >= endUs && (this.isBusy || ++answersAtEnd > MOST_ANSWERS));
    this.observe();
    return passage.isDone?.() === true;
  }

  async pass(ms: number, passage: Passage = {}): Promise<boolean> {
    const endUs = this.nowUs + Math.round(ms * 1000);
    if (this.wakesInMs() <= ms && this.owner.hasCompany()) {
      this.reasons.add("a command that was run off screen is still running");
      return this.passUntil(endUs, { ...passage, isLive: true });
    }
    if (!passage.isAwaited) return this.passUntil(endUs, passage);
    const lastChanceMs = Math.min(ms * LAST_CHANCE.share, LAST_CHANCE.mostMs);
    if (await this.passUntil(endUs - Math.round(lastChanceMs * 1000), passage)) return true;
    return this.passUntil(endUs, { ...passage, isLive: passage.isLive || this.wakesInMs() <= lastChanceMs });
  }

  wakesInMs(): number {
    return this.wakesInUs / 1000;
  }

  takeRealTimeReasons(): string[] {
    const reasons = [...this.reasons];
    this.reasons.clear();
    return reasons;
  }
}
