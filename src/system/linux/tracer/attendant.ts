import { CALL } from "../calls.js";
import { syscall } from "../libc.js";
import { catchUp } from "./catch-up.js";
import type { Master } from "./master.js";
import type { Output } from "./output.js";
import { pin, sharesProcessor } from "./programs.js";
import { Rest } from "./rest.js";
import type { Strangers } from "./strangers.js";
import type { Supervisor } from "./supervisor.js";
import { realNs, STEP_NS } from "./time.js";
import { type Verdict, Work } from "./work.js";

/** A thread that blocks without a timeout makes no stop, so the wait for one lasts only a share of the work so far. */
const PATIENCE = { leastUs: 150, mostUs: 2000, share: 1 / 8 };
/** Soon after a stop or some input, the next stop is polled for: to sleep and be woken would take longer than it does. */
const POLLING = { livelyNs: 200e3, mostNs: 150e3 };
/** Work that has been silent for a while, such as a build, is looked at less often, to leave it the processors. */
const SILENT_WORK = { afterNs: 500e6, stepNs: 10e6 };
/** Between its sleeps, a program may work so many times as long as they last, and this much more, before time flows. */
const OVERWORK = { factor: 10, graceNs: 4000e6 };

/** Stays with a program while it works. Time stands still, unless the work proves long or visible: then it flows. */
export class Attendant {
  /** Why time flows, while it does. */
  flowReason = "";
  private readonly rest: Rest;
  private work: Work | undefined;
  /** When the present work began, or last had input or output. */
  private stirredAtRealNs = 0;
  private stoppedAtRealNs = 0;
  private lookedAtRealNs = 0;
  private overworkNs = 0;

  /** `isCalled` says whether the thread is wanted for something else. */
  constructor(
    private readonly supervisor: Supervisor,
    master: Master,
    private readonly output: Output,
    private readonly strangers: Strangers,
    private readonly isCalled: () => boolean,
  ) {
    this.rest = new Rest(supervisor, master, output, strangers);
  }

  /** Hands the program its input, if it has any. */
  beginStretch(hasInput: boolean): void {
    this.rest.exchange();
    this.supervisor.isAboutToRest = true;
    if (!hasInput) return;
    this.overworkNs = 0;
    this.stirredAtRealNs = realNs();
  }

  /** Sets a sleep against the work that came before it. */
  noteSleep(ns: number): void {
    this.overworkNs = Math.max(0, this.overworkNs - ns * OVERWORK.factor);
  }

  /** Looks for a stop for as long as the thread that was last let go on is running. */
  private poll(untilNs: number): boolean {
    const { supervisor } = this;
    while (!supervisor.serve()) {
      if (realNs() >= untilNs || supervisor.lastResumed?.isRunning() === false) return false;
    }
    return true;
  }

  /** Deals with the stops that come within some time, and says whether there was one. */
  private awaitStop(withinUs: number): boolean {
    const { supervisor } = this;
    const startNs = realNs();
    const isLively = startNs - Math.max(this.stirredAtRealNs, this.stoppedAtRealNs) < POLLING.livelyNs;
    let hasStopped = false;
    if (isLively && !supervisor.time.isFlowing && !sharesProcessor()) {
      const untilNs = startNs + Math.min(withinUs * 1000, POLLING.mostNs);
      hasStopped = this.poll(untilNs);
    } else hasStopped = supervisor.serve(withinUs);
    if (hasStopped) this.stoppedAtRealNs = realNs();
    return hasStopped;
  }

  /** Deals with the program's stops and output for a moment, and says whether it was found at rest instead. */
  private attend(mostUs = PATIENCE.mostUs, lookEveryNs = STEP_NS): boolean {
    const { supervisor, rest } = this;
    const waitUs = Math.min(
      mostUs,
      Math.max(PATIENCE.leastUs, ((realNs() - this.stirredAtRealNs) / 1000) * PATIENCE.share),
    );
    if (supervisor.isAboutToRest) {
      supervisor.isAboutToRest = false;
      syscall(CALL.sched_yield);
    } else if (this.awaitStop(Math.max(1, waitUs)) && realNs() - this.lookedAtRealNs < lookEveryNs)
      return false;
    this.lookedAtRealNs = realNs();
    if (rest.isReached()) return true;
    if (rest.exchange()) this.stirredAtRealNs = realNs();
    return false;
  }

  /** Lets the program work while time stands still, and says whether it came to rest. */
  awaitRest(): boolean {
    const work = (this.work ??= new Work(this.supervisor, this.output));
    let verdict: Verdict | undefined;
    this.stirredAtRealNs = realNs();
    while (!verdict && !this.attend()) {
      if (this.isCalled()) return false;
      verdict = work.judge(this.strangers.pids.length > 0);
      if (work.usedNs > 0 && this.overworkNs > OVERWORK.graceNs)
        verdict ??= { reason: "a program works between short sleeps", isFromStart: true };
    }
    if (!verdict) this.overworkNs += work.usedNs;
    work.end();
    this.work = undefined;
    if (verdict?.isFromStart) catchUp(this.supervisor, this.output, work, () => this.attend());
    this.output.place(this.supervisor.time.nowNs);
    if (verdict) this.startFlow(verdict.reason);
    return !verdict;
  }

  private startFlow(reason: string): void {
    this.flowReason = reason;
    this.supervisor.time.flow();
    for (const process of this.supervisor.processes.values()) pin(process, false);
  }

  /** Lets a busy program run for one step of real time, or until it rests or so much output is held. */
  flow(endNs: number, mostBytes: number): void {
    const { time } = this.supervisor;
    const stepNs = realNs() - this.stirredAtRealNs > SILENT_WORK.afterNs ? SILENT_WORK.stepNs : STEP_NS;
    const untilNs = Math.min(endNs, time.nowNs + stepNs);
    do {
      for (let next; (next = time.next) && next.dueNs <= time.nowNs;) time.fire(next);
      const dueNs = Math.min(untilNs, time.next?.dueNs ?? Infinity);
      if (this.attend((dueNs - time.nowNs) / 1000, stepNs)) time.stand();
    } while (time.isFlowing && time.nowNs < untilNs && this.output.heldBytes < mostBytes);
    this.output.place(time.nowNs);
  }
}
