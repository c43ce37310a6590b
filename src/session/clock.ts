import { setImmediate as nextTurn, setTimeout as delay } from "node:timers/promises";
import type { Screen } from "../model/screen.js";
import type { Terminal } from "./terminal.js";

/** A program that is busy for this long may never rest. */
const BUSY_MS = 2000;
/** How long one that was moving when a pause ended is given to come to rest. */
const LULL_MS = 100;
/** The same, after each action, for one known to be restless. */
const GLANCE_MS = 10;
/** Most programs answer within this time, so it is polled more finely than timers can. */
const EAGER_MS = 4;
const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** Timers that follow script time and not the wall clock: an editor's, through its bridge. */
export interface ScriptTimers {
  /**
   * Fires the timers due by `nowMs`. If none was, and none is before `quietUntilMs`, moves their clock on to that.
   * Gives when the next is due, and whether any fired.
   */
  sync(nowMs: number, quietUntilMs: number): Promise<{ nextMs: number; fired: boolean }>;
}

/** What the clock tells its owner. */
export interface ClockListener {
  /** Script time has passed. */
  advanced(ms: number): void;
  /** The screen, which may have changed. */
  observed(screen: Screen): void;
}

/** Keeps script time, and spends real time only where something could happen. docs/clock.md explains it. */
export class Clock {
  nowMs = 0;
  timers: ScriptTimers | undefined;
  /** `moving`: it has stirred and not yet settled. `restless`: it has been waited for in vain. */
  private state: "resting" | "moving" | "restless" = "resting";
  /** The real time that `nowMs` stands for. */
  private realMs = 0;
  private sampledAtMs = 0;
  /** When the editor's next timer is due, unless it must be asked. */
  private timerDueMs: number | undefined;
  private timersNowMs = 0;

  constructor(
    private readonly terminal: Terminal,
    private readonly listener: ClockListener,
    private readonly options: {
      readonly realtime: boolean;
      readonly samplePeriodMs: number;
      readonly signal: AbortSignal;
    },
  ) {}

  get isRestless(): boolean {
    return this.state === "restless";
  }

  /** Lets a moment of real time pass; shorter while a wait is young. */
  async nap(waitedMs: number): Promise<void> {
    if (waitedMs < EAGER_MS) {
      Atomics.wait(sleeper, 0, 0, 0.05);
      await nextTurn();
    } else await delay(waitedMs < 100 ? 1 : 3);
    this.options.signal.throwIfAborted();
  }

  private moveTo(ms: number): void {
    const stepMs = ms - this.nowMs;
    if (stepMs <= 0) return;
    this.nowMs = ms;
    this.listener.advanced(stepMs);
  }

  private skipTo(ms: number): void {
    this.moveTo(ms);
    this.realMs = performance.now();
  }

  /** Waits for rest for at most some real time, and gives what was on screen meanwhile if there was none. */
  private async awaitRest(mostMs: number): Promise<{ atMs: number; screen: Screen }[]> {
    const { terminal } = this;
    const startMs = performance.now();
    const samples: { atMs: number; screen: Screen }[] = [];
    for (let waitedMs = 0; !terminal.isSettled(); waitedMs = performance.now() - startMs) {
      if (waitedMs - (samples.at(-1)?.atMs ?? 0) >= this.options.samplePeriodMs && !terminal.isMidUpdate) {
        samples.push({ atMs: waitedMs, screen: terminal.screen });
      }
      if (waitedMs >= mostMs && (!terminal.isMidUpdate || waitedMs > mostMs + LULL_MS)) {
        [this.state, this.realMs] = ["restless", performance.now()];
        return [...samples, { atMs: waitedMs, screen: terminal.screen }];
      }
      await this.nap(waitedMs);
    }
    [this.state, this.realMs] = ["resting", performance.now() - terminal.probe.restedForMs];
    return [];
  }

  /** Waits until the program has settled, which takes no script time unless it stays busy. */
  async settle(busyMs = BUSY_MS): Promise<void> {
    this.timerDueMs = undefined;
    const wasRestless = this.isRestless && busyMs === BUSY_MS;
    const samples = await this.awaitRest(wasRestless ? GLANCE_MS : busyMs);
    const startMs = this.nowMs;
    for (const [index, { atMs, screen }] of wasRestless ? [] : samples.entries()) {
      if (index) this.moveTo(startMs + atMs);
      this.listener.observed(screen);
    }
    this.observe();
  }

  private observe(): void {
    this.sampledAtMs = this.nowMs;
    if (!this.terminal.isMidUpdate) this.listener.observed(this.terminal.screen);
  }

  /** Lets a little real time pass as script time, up to a limit, and samples the screen. */
  private async tick(limitMs: number): Promise<void> {
    const { terminal } = this;
    await this.nap(limitMs - this.nowMs < 5 ? EAGER_MS : Infinity);
    const realMs = performance.now();
    this.moveTo(Math.min(limitMs, this.nowMs + realMs - this.realMs));
    this.realMs = realMs;
    if (this.state === "resting") {
      if (!terminal.probe.hasStirred()) return;
      [this.state, this.sampledAtMs] = ["moving", this.nowMs];
    }
    if (terminal.isSettled()) [this.state, this.timerDueMs] = ["resting", undefined];
    if (this.state === "resting" || this.nowMs - this.sampledAtMs >= this.options.samplePeriodMs)
      this.observe();
  }

  /** Waits for a timer of the program's own, and puts what it does at the script time when it was due. */
  private async awaitTimer(dueMs: number): Promise<void> {
    while (!this.terminal.probe.hasStirred()) await this.nap(EAGER_MS);
    this.moveTo(dueMs);
    await this.syncTimersIfBehind();
    await this.settle();
  }

  private async syncTimers(quietUntilMs: number): Promise<void> {
    const { realMs, state } = this;
    const { nextMs, fired } = await this.timers!.sync(this.nowMs, quietUntilMs);
    this.timersNowMs = !fired && nextMs > quietUntilMs ? quietUntilMs : this.nowMs;
    await this.settle();
    // Talking to the editor must not hold back a stretch that runs in real time.
    if (!fired && state === "resting") this.realMs = realMs;
    this.timerDueMs = nextMs;
  }

  private async syncTimersIfBehind(): Promise<void> {
    if (this.timers && this.timersNowMs < this.nowMs && !this.terminal.pty.exit)
      await this.syncTimers(this.nowMs);
  }

  /** When the program's next known timer is due, and whether anything else could wake it before some time. */
  outlook(untilMs: number): { dueMs: number; unsure: boolean } {
    if (this.state !== "resting") return { dueMs: Infinity, unsure: true };
    return this.terminal.pty.exit ? { dueMs: Infinity, unsure: false } : this.terminal.probe.outlook(untilMs);
  }

  /** Lets script time pass, or less of it if `isDone` comes true first; says whether it did. */
  async pass(
    ms: number,
    isDone: () => boolean = () => false,
    realtime = this.options.realtime,
  ): Promise<boolean> {
    const endMs = this.nowMs + ms;
    this.realMs = Math.max(this.realMs, performance.now() - this.terminal.probe.restedForMs);
    let wasDone = false;
    for (;;) {
      this.options.signal.throwIfAborted();
      const { dueMs, unsure } = this.outlook(endMs);
      const hasTimers = this.timers && this.state === "resting" && !this.terminal.pty.exit;
      const timerMs = hasTimers ? (this.timerDueMs ?? -Infinity) : Infinity;
      const limitMs = Math.min(endMs, timerMs);
      if (isDone()) {
        wasDone = true;
        break;
      }
      if (timerMs <= this.nowMs)
        await this.syncTimers(unsure ? this.nowMs : Math.max(this.nowMs, Math.min(endMs, dueMs)));
      else if (dueMs <= (unsure ? this.nowMs : limitMs)) await this.awaitTimer(dueMs);
      else if (this.nowMs >= endMs) break;
      else if (unsure || realtime) await this.tick(limitMs);
      else this.skipTo(limitMs);
    }
    if (this.state === "moving") await this.awaitRest(LULL_MS);
    await this.syncTimersIfBehind();
    this.observe();
    return wasDone || isDone();
  }
}
