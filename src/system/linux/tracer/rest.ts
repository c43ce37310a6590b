import { descriptorTarget, procNumbers } from "../procfs.js";
import { hasHadTime } from "../transit.js";
import { canBorrow, withBorrowed } from "./borrow.js";
import { isReadable, type Master } from "./master.js";
import type { Output } from "./output.js";
import type { Strangers } from "./strangers.js";
import type { Supervisor } from "./supervisor.js";
import { realNs } from "./time.js";
import { type Process, processorNs, type Thread } from "./tracee.js";

/** Data in a terminal that cannot be flushed is given up to this long to arrive. */
const TRANSIT_MS = 25;

/** Tells when a program is at rest: every thread is blocked, and no data is on its way through a terminal. */
export class Rest {
  private readonly canFlush = canBorrow();
  /** The descriptors of each process that are inner terminals, and its processor time when they were listed. */
  private readonly innerTerminals = new WeakMap<Process, { atNs: number; fds: number[] }>();
  /** A number that changes whenever anything has run, and the real time at which it last did. */
  private activity = 0;
  private stirredAtNs = 0;
  /** Input has been written behind some that is unread, where its arrival cannot be waited for. */
  private isInputInTransit = false;
  /** The thread that was last found awake. While it still is, no other need be looked at. */
  private lastAwake: Thread | undefined;

  constructor(
    private readonly supervisor: Supervisor,
    private readonly master: Master,
    private readonly output: Output,
    private readonly strangers: Strangers,
  ) {}

  /** Moves input and output along, and says whether there was any. */
  exchange(): boolean {
    const wasUnread = this.master.hasUnsentInput && this.master.hasUnreadInput;
    const hasWritten = this.master.flush();
    if (hasWritten && wasUnread) {
      this.isInputInTransit = true;
      this.stirredAtNs = realNs();
    }
    return this.output.drain() || hasWritten;
  }

  private innerTerminalsOf(process: Process, atNs: number): number[] {
    const known = this.innerTerminals.get(process);
    if (known?.atNs === atNs) return known.fds;
    const isInner = (target = ""): boolean =>
      /^\/dev\/(pts\/|ptmx)/.test(target) && target !== this.master.path;
    const fds = procNumbers(`${process.pid}/fd`).filter((fd) => isInner(descriptorTarget(process.pid, fd)));
    this.innerTerminals.set(process, { atNs, fds });
    return fds;
  }

  /** Has the kernel hand over what is crossing the program's own terminals, and says whether that could be done. */
  private flushInnerTerminals(processes: readonly Process[], times: readonly number[]): boolean {
    const ends = processes.flatMap((process, index) =>
      this.innerTerminalsOf(process, times[index]!).map((fd) => ({ pid: process.pid, fd })),
    );
    if (!this.canFlush) return ends.length === 0;
    // The second round is for the echo of the first.
    for (const { pid, fd } of [...ends, ...ends]) withBorrowed(pid, fd, isReadable);
    return true;
  }

  private hasBeenStill(activity: number): boolean {
    if (activity !== this.activity) this.stirredAtNs = realNs();
    this.activity = activity;
    return hasHadTime((realNs() - this.stirredAtNs) / 1e6, TRANSIT_MS);
  }

  /**
   * No process has had a processor between the two readings of their times, and in between the terminals were emptied
   * and then every thread was found asleep. So nothing is left that could wake one.
   */
  isReached(): boolean {
    const { supervisor, strangers } = this;
    const suspect = this.lastAwake?.process.threads.has(this.lastAwake)
      ? this.lastAwake
      : supervisor.lastResumed;
    if (suspect?.isRunning() || supervisor.serve()) return false;
    this.lastAwake = undefined;
    const processes = [...supervisor.processes.values()];
    const times = processes.map(({ pid }) => processorNs(pid));
    strangers.refresh();
    const { activity } = strangers;

    if (!this.master.hasUnreadInput) this.isInputInTransit = false;
    const isFlushed = !supervisor.hints.hasInnerTerminal || this.flushInnerTerminals(processes, times);
    if (this.exchange()) {
      // That was most likely a program's last output before its rest, so the next look need not wait.
      supervisor.isAboutToRest = true;
      return false;
    }

    for (const process of processes) {
      for (const thread of process.threads) {
        if (thread.isAsleep()) continue;
        this.lastAwake = thread;
        return false;
      }
    }
    if (!strangers.areAsleep || processes.some(({ pid }, index) => processorNs(pid) !== times[index]))
      return false;
    const mayBeInTransit = !isFlushed || this.isInputInTransit || strangers.pids.length > 0;
    if (mayBeInTransit && !this.hasBeenStill(times.reduce((sum, ns) => sum + ns, activity))) return false;
    if (strangers.activity !== activity || supervisor.serve()) return false;

    this.isInputInTransit = false;
    for (const [index, process] of processes.entries()) process.restedNs = process.countedNs = times[index]!;
    return true;
  }
}
