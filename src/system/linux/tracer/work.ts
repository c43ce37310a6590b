import type { Output } from "./output.js";
import type { Supervisor } from "./supervisor.js";
import { realNs } from "./time.js";
import { type Process, processorNs, type Thread } from "./tracee.js";

// Work is measured in processor time, so that a loaded machine does not tip it over a limit.
/** This much is free, which leaves room for a slow start. */
const FREE_NS = 2000e6;
/** What a process that came and went between two counts is taken to have used. */
const BRIEF_PROCESS_NS = 1e6;
/** Work that draws in so many slots of time, this far apart, is meant to be seen. */
const VISIBLE = { slots: 5, slotNs: 50e6, spanNs: 400e6 };
const FLOOD_BYTES = 1 << 21;
/**
 * A thread spins if, in some windows in a row, it reads the clock and always from the same few places; a program that
 * is loading reads it from dozens. The windows are short for a known spinner.
 */
const SPIN = {
  windowNs: 80e6,
  windows: 3,
  knownWindowNs: 5e5,
  leastReadings: 3,
  mostReadings: 64,
  mostPlaces: 3,
};
/** Waiting for a disk or for an untraced program uses no processor time of ours, so it is measured in real time. */
const STALL_REAL_NS = 1000e6;
const COUNT_EVERY_REAL_NS = 1e6;

/**
 * A runtime's compiler and collector time each of their tasks, and yet are not waiting for a time. In Node.js 20
 * they have the same name as a script's own workers, which differ by reading the clock far more often if they spin.
 */
function isRuntimeHelper(thread: Thread, readings: number): boolean {
  const { name } = thread;
  if (/^(\.NET Tiered|V8Worker|C[12] Compiler)/.test(name)) return true;
  return name === "node" && thread.tid !== thread.process.pid && readings < SPIN.mostReadings;
}

/** Why some work must take real time, and whether the time that it has had so far is to be filmed too. */
export interface Verdict {
  readonly reason: string;
  readonly isFromStart: boolean;
}

/** Measures one stretch of work, from a step or a timer until the program rests. */
export class Work {
  readonly startRealNs = realNs();
  /** The processor time that it has been seen to use. */
  usedNs = 0;
  private readonly startBytes: number;
  private endings: number;
  private countedAtRealNs = this.startRealNs;
  private progressAtRealNs = this.startRealNs;
  private busiest: Process | undefined;
  private drawings: number;
  private readonly slots: number[] = [];
  private windowEndNs = 0;
  private readonly readings = new Map<Thread, number[]>();
  private suspects = new Map<Thread, { places: Set<number>; windows: number }>();

  constructor(
    private readonly supervisor: Supervisor,
    private readonly output: Output,
  ) {
    this.startBytes = output.totalBytes;
    this.drawings = output.drawings;
    this.endings = supervisor.endings;
  }

  /** Brings `usedNs` up to date, and gives it. */
  count(): number {
    const { processes, endings } = this.supervisor;
    const before = this.usedNs;
    this.usedNs += (endings - this.endings) * BRIEF_PROCESS_NS;
    this.endings = endings;
    let mostNs = 0;
    for (const process of processes.values()) {
      const moreNs = processorNs(process.pid) - process.countedNs || 0;
      process.countedNs += moreNs;
      this.usedNs += moreNs;
      if (moreNs > mostNs) this.busiest = process;
      mostNs = Math.max(mostNs, moreNs);
    }
    if (this.usedNs > before) this.progressAtRealNs = this.countedAtRealNs;
    return this.usedNs;
  }

  private isVisible(): boolean {
    const { slots, output } = this;
    const slot = Math.floor(this.usedNs / VISIBLE.slotNs);
    if (output.drawings > this.drawings && slot !== slots.at(-1)) slots.push(slot);
    this.drawings = output.drawings;
    return slots.length >= VISIBLE.slots && (slots.at(-1)! - slots[0]!) * VISIBLE.slotNs >= VISIBLE.spanNs;
  }

  private noteReading(thread: Thread, sp: number): void {
    const places = this.readings.get(thread) ?? [];
    this.readings.set(thread, places);
    if (places.push(sp) >= SPIN.mostReadings) this.supervisor.time.reportReadings(false);
  }

  /** Ends a window of counting readings if it is over, and begins the next. */
  private findSpinner(): Process | undefined {
    const isKnown = this.busiest?.spins && this.usedNs < SPIN.windowNs;
    const windowNs = isKnown ? SPIN.knownWindowNs : SPIN.windowNs;
    if (this.usedNs < Math.max(this.windowEndNs, windowNs)) return undefined;
    const before = this.suspects;
    this.suspects = new Map();
    for (const [thread, read] of this.readings) {
      const places = new Set([...(before.get(thread)?.places ?? []), ...read]);
      const windows = (before.get(thread)?.windows ?? 0) + 1;
      if (read.length < SPIN.leastReadings || places.size > SPIN.mostPlaces) continue;
      if (windows >= SPIN.windows && !isRuntimeHelper(thread, read.length)) return thread.process;
      this.suspects.set(thread, { places, windows });
    }
    this.readings.clear();
    this.windowEndNs = this.usedNs + windowNs;
    this.supervisor.onReading = (reader, sp) => this.noteReading(reader, sp);
    this.supervisor.time.reportReadings(true);
    return undefined;
  }

  /** Whether the work has proved long or visible. It is called again and again while the work goes on. */
  judge(hasStrangers: boolean): Verdict | undefined {
    const nowNs = realNs();
    if (nowNs - this.countedAtRealNs < COUNT_EVERY_REAL_NS) return undefined;
    this.countedAtRealNs = nowNs;
    this.count();
    const fromStart = (what: string): Verdict => ({
      reason: `${this.busiest?.name ?? "a program"} ${what}`,
      isFromStart: true,
    });
    // A spinner has made no progress so far, since it has seen no time pass.
    const spinner = this.findSpinner();
    if (spinner) spinner.spins = true;
    if (spinner) return { reason: `${spinner.name} watches the clock as it works`, isFromStart: false };
    if (this.isVisible() || this.output.totalBytes - this.startBytes > FLOOD_BYTES)
      return fromStart("draws as it works");
    if (this.usedNs > FREE_NS) return fromStart("works for long");
    if (hasStrangers && nowNs - this.startRealNs > STALL_REAL_NS)
      return { reason: "an untraced program works for long", isFromStart: true };
    return nowNs - this.progressAtRealNs > STALL_REAL_NS ? fromStart("waits for a disk") : undefined;
  }

  end(): void {
    this.supervisor.onReading = undefined;
    this.supervisor.time.reportReadings(false);
  }
}
