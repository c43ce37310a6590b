import type { Exit } from "../../pty.js";
import { Attendant } from "./attendant.js";
import { Master } from "./master.js";
import { Output } from "./output.js";
import { Outside } from "./outside.js";
import { Pacer } from "./pacer.js";
import type { Report, RunOrder, StartOrder, Stretch } from "./protocol.js";
import { Questions, QUESTION_NS } from "./questions.js";
import { Strangers } from "./strangers.js";
import { Supervisor } from "./supervisor.js";
import { realNs, STEP_NS } from "./time.js";

/** A report is sent at least this often, or when this much output is held. Silent work has little to report. */
const REPORT = { everyRealNs: 15e6, silentRealNs: 100e6, bytes: 1 << 18 };
/** A busy program is given this long to answer input. */
const GLANCE_NS = 5e6;
/** Between two stretches time stands still, unless the break is this long. */
const BREAK_NS = { facingOutside: 50e6, otherwise: 2000e6 };
/** The program is held up once so much awaits a report. In a flood it is less, as each report then takes long to draw. */
const MOST_HELD_BYTES = { inFlood: REPORT.bytes, otherwise: 1 << 22 };
const ENTER = 13;

const wholeUs = (ns: number): number => Math.floor(ns / 1000);

/** A stretch that is under way. */
export interface Run {
  /** Goes on until there is something to report. Gives nothing if the thread is called first, and can then go on again. */
  proceed(): Report | undefined;
  cutShort(): Report;
}

/** The virtual clock's loop: let the program come to rest, move time to what is due next, fire that, and again. */
export class Simulation {
  readonly supervisor: Supervisor;
  private readonly master: Master;
  private readonly output: Output;
  private readonly attendant: Attendant;
  private readonly pacer: Pacer;
  private readonly outside: Outside;
  private readonly questions = new Questions();
  private readonly reasons = new Set<string>();
  private hasRunOn = false;
  /** From a full report until the program next rests. */
  private isFlooding = false;
  private reportedUs: number;
  private reportedAtRealNs = realNs();

  /** `isCalled` says whether the thread is wanted for something else. */
  constructor(
    { path, program, size, dateS, mark, bridgePath }: StartOrder,
    private readonly isCalled: () => boolean,
  ) {
    this.master = new Master(size);
    try {
      this.supervisor = new Supervisor(path, program, this.master.path, dateS);
    } catch (error) {
      this.master.close();
      throw error;
    }
    this.output = new Output(this.master);
    const strangers = new Strangers(this.supervisor, mark);
    this.attendant = new Attendant(this.supervisor, this.master, this.output, strangers, isCalled);
    this.pacer = new Pacer(this.supervisor);
    this.outside = new Outside(this.supervisor, this.master, strangers, bridgePath);
    this.reportedUs = wholeUs(this.supervisor.time.nowNs);
  }

  private flow(endNs: number): void {
    this.reasons.add(this.attendant.flowReason);
    this.attendant.flow(endNs, REPORT.bytes);
  }

  /** Moves time on from a rest to what is due next, and says whether the stretch is over. */
  private advance(endNs: number, { isPaced, isAwaited }: Stretch): boolean {
    const { time } = this.supervisor;
    const { next } = time;
    const isDue = next !== undefined && wholeUs(next.dueNs) <= wholeUs(endNs);
    const untilNs = isDue ? next.dueNs : endNs;
    if (untilNs > time.nowNs) {
      this.attendant.noteSleep(untilNs - time.nowNs);
      let reason = this.outside.reasonBefore(untilNs);
      if (isAwaited && !isDue) reason ??= this.outside.reasonToAwaitSignal();
      if (reason) this.reasons.add(reason);
      const reachedNs = reason || isPaced ? this.pacer.awaitStep(untilNs) : untilNs;
      if (reachedNs < untilNs) {
        time.moveTo(wholeUs(reachedNs) * 1000);
        return false;
      }
    }
    if (isDue) time.fire(next);
    else time.moveTo(endNs);
    return !isDue;
  }

  /**
   * Runs a stretch until there is something to report, and says whether it is over; or nothing, if the thread is
   * called. Each turn finds the program at rest and moves time on, or finds it at long work and lets time flow for a step.
   */
  private runUntil(endNs: number, stretch: Stretch, exit: Exit | undefined): boolean | undefined {
    const { supervisor, output } = this;
    const { time } = supervisor;
    const startRealNs = realNs();
    for (let isFirst = true; !this.isCalled(); isFirst = false) {
      const wasFlowing = time.isFlowing;
      if (wasFlowing) this.flow(Math.max(endNs, isFirst ? time.nowNs + GLANCE_NS : 0));
      const isAtRest = !time.isFlowing && (wasFlowing || this.attendant.awaitRest());
      if (!isAtRest && !time.isFlowing) break;
      if (time.isFlowing && time.nowNs >= endNs) return true;

      if (isAtRest && output.mayAsk && this.questions.isOneTooMany(time.nowNs))
        this.advance(Math.min(endNs, time.nowNs + QUESTION_NS), stretch);
      const hasChanged = output.hasMoments || supervisor.exit !== exit || (wasFlowing && isAtRest);
      const mustReport =
        output.mayAsk || output.heldBytes >= REPORT.bytes || (stretch.stopsAtChange && hasChanged);
      const periodNs = time.isFlowing && !output.hasMoments ? REPORT.silentRealNs : REPORT.everyRealNs;
      if (mustReport || (!isFirst && time.nowNs < endNs && realNs() - startRealNs > periodNs)) return false;

      if (isAtRest && this.advance(endNs, stretch)) return true;
    }
    return undefined;
  }

  /** Gives the program its input. Time that has passed in a break is left out. */
  begin(order: RunOrder): Run {
    const { time, hints, exit } = this.supervisor;
    if (!time.isFlowing && order.skippedUs > 0) time.moveTo((wholeUs(time.nowNs) + order.skippedUs) * 1000);
    const isAfterBreak = realNs() - this.reportedAtRealNs - order.deliveryNs > 5 * BREAK_NS.facingOutside;
    const fromUs = time.isFlowing && !isAfterBreak ? this.reportedUs : wholeUs(time.nowNs);
    if (order.size) this.master.resize(order.size);
    if (order.input) this.master.write(order.input);
    this.attendant.beginStretch(order.input !== undefined);
    hints.mayFaceOutside ||= order.input?.includes(ENTER) === true;
    this.reasons.clear();
    if (this.hasRunOn) this.reasons.add("timers ran on during a long break between two steps");
    this.hasRunOn = false;
    return {
      proceed: () => {
        const isOver = this.runUntil((fromUs + order.forUs) * 1000, order, exit);
        return isOver === undefined ? undefined : this.report(fromUs, isOver);
      },
      cutShort: () => this.report(fromUs, false),
    };
  }

  private report(fromUs: number, isOver: boolean): Report {
    const { time, hints } = this.supervisor;
    if (isOver) this.questions.forget();
    const { nowNs } = time;
    const facesOutside = time.isFlowing || this.outside.reasonBefore(nowNs) !== undefined;
    const warnings = [...hints.warnings];
    hints.warnings.clear();
    this.reportedUs = wholeUs(nowNs);
    this.reportedAtRealNs = realNs();
    this.isFlooding = this.output.heldBytes >= REPORT.bytes || (this.isFlooding && time.isFlowing);
    return {
      moments: this.output.take(fromUs),
      passedUs: this.reportedUs - fromUs,
      isOver,
      isBusy: time.isFlowing,
      wakesInUs: facesOutside ? 0 : Math.max(1, wholeUs((time.next?.dueNs ?? Infinity) - nowNs)),
      realTimeReasons: [...this.reasons],
      warnings,
      exit: this.supervisor.exit,
      settings: this.master.settings,
      unreadBytes: this.master.unreadBytes,
      foregroundPid: this.master.foregroundPid,
    };
  }

  /**
   * Keeps the program going for a moment between two stretches, as someone else may be talking to it. Gives how many
   * milliseconds it can then be left alone.
   */
  idle(isEnding: boolean): number {
    const { time } = this.supervisor;
    if (isEnding) this.output.take(0);
    if (this.output.heldBytes >= MOST_HELD_BYTES[this.isFlooding ? "inFlood" : "otherwise"]) return Infinity;
    if (!time.isFlowing && !this.attendant.awaitRest()) return 0;
    const facesOutside = time.isFlowing || this.outside.reasonBefore(time.nowNs) !== undefined;
    const breakNs = facesOutside ? BREAK_NS.facingOutside : BREAK_NS.otherwise;
    const stretch = { skippedUs: 0, forUs: 0, stopsAtChange: false, isPaced: true, isAwaited: false };
    const { next } = time;
    if (time.isFlowing) this.flow(Infinity);
    else if (next && (isEnding || realNs() - this.reportedAtRealNs > breakNs)) {
      this.advance(time.nowNs + STEP_NS, stretch);
      this.hasRunOn ||= !facesOutside && next.dueNs <= time.nowNs;
    } else return facesOutside || isEnding ? 0.2 : 10;
    return 0;
  }

  close(): void {
    this.supervisor.close();
    this.master.close();
  }
}
