import { setImmediate as nextTurn } from "node:timers/promises";
import type { Exit } from "../../pty.js";
import type { Order, Report, RunOrder, TracerLink } from "./protocol.js";
import { BRIEF_BREAK_MS, Service } from "./service.js";

/** How long the event loop is kept from its signals and sockets: during a stretch, and during a break. */
const SLICE_MS = { running: 120, idle: 5 };

/**
 * A tracer in the caller's own thread. It saves starting another, and two messages for each step; but the program
 * stands still whenever the caller does other work.
 */
export class LocalTracer implements TracerLink {
  onExit: ((exit: Exit) => void) | undefined;
  private readonly service = new Service(
    () => performance.now() > this.sliceEndMs,
    (exit) => this.onExit?.(exit),
  );
  private sliceEndMs = 0;
  private isEnding = false;
  private isRunning = false;
  private keepsNodeAlive = false;
  private breakTimer: NodeJS.Timeout | undefined;
  /** The length of that timer. To start it again is cheaper than to make another for each key. */
  private breakMs: number | undefined;

  constructor(readonly giveBack: () => void) {}

  private idleAfter(waitMs: number): void {
    if (waitMs === this.breakMs && this.service.simulation) return void this.breakTimer!.refresh();
    clearTimeout(this.breakTimer);
    this.breakMs = undefined;
    if (waitMs === Infinity || !this.service.simulation) return;
    this.breakMs = waitMs;
    this.breakTimer = setTimeout(() => this.idle(), waitMs);
    this.keepNodeAlive(this.keepsNodeAlive);
  }

  private idle(): void {
    if (this.isRunning) return;
    this.sliceEndMs = performance.now() + SLICE_MS.idle;
    this.idleAfter(this.service.idle(this.isEnding));
  }

  /** The event loop gets its turns unseen by the simulation, so the reports do not depend on when they fall. */
  private async run(order: RunOrder): Promise<Report> {
    const run = this.service.simulation!.begin(order);
    this.isRunning = true;
    try {
      while (!this.isEnding) {
        this.sliceEndMs = performance.now() + SLICE_MS.running;
        const report = run.proceed();
        if (report) return report;
        await nextTurn();
      }
      return run.cutShort();
    } finally {
      this.isRunning = false;
      this.idleAfter(BRIEF_BREAK_MS);
    }
  }

  askNow<T>(order: Order): T {
    const answer = this.service.obey(order);
    this.idleAfter(BRIEF_BREAK_MS);
    return answer as T;
  }

  async ask<T>(order: Order): Promise<T> {
    return order.kind === "run" ? ((await this.run(order)) as T) : this.askNow(order);
  }

  keepNodeAlive(keep: boolean): void {
    this.keepsNodeAlive = keep;
    if (keep) this.breakTimer?.ref();
    else this.breakTimer?.unref();
  }

  letEnd(): void {
    this.isEnding = true;
    this.idleAfter(0);
  }
}
