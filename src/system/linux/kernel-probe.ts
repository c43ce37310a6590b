import type { Pty } from "../pty.js";
import { Descriptors, noSources } from "./descriptors.js";
import type { ProcFamily } from "./proc-family.js";
import type { Line, Probe } from "../probe.js";
import { procLine, procNumbers, procStat, procStatus, procText, type Stat } from "./procfs.js";
import { expectsSignal, hasOwnUseForSignals } from "./signals.js";
import { hasHadTime } from "./transit.js";
import { monotonicMs, parseWait } from "./waits.js";

/** Input that wakes nobody and is not echoed (a password) is taken as delivered after this long. */
const SILENT_INPUT_MS = 100;
/** Input that should wake a reader or be echoed is given this long, as a virtual machine can stall a core. */
const LATE_INPUT_MS = 500;
/** The wait for data crossing a terminal inside the family, such as tmux's or an Emacs process's. */
const RELAY_MS = 12;
/** Input longer than this is handed over in parts, with the same moments between them. */
const BULK_BYTES = 512;

/** One sleep of one thread. */
interface Sleep {
  /** As for `Probe`. */
  readonly wakesInMs: number;
  /** Whether input would wake it, and whether it is in a plain read of the terminal. */
  readonly awaitsTerminal?: boolean;
  readonly readsTerminal: boolean;
  readonly relay: boolean;
  /** Whether the terminal's settings end the read, once that has been asked. */
  timesOut?: boolean;
}

interface Thread {
  readonly pid: number;
  readonly path: string;
  stat: Stat;
  /** Its run time and number of runs, which change whenever it has been awake. */
  schedule: string;
  sleep?: Sleep | undefined;
}

/** The kernel's view of a program, from /proc. docs/clock.md explains it. */
export class KernelProbe implements Probe {
  private threads = new Map<string, Thread>();
  private readonly descriptors: Descriptors;
  private sampledAtMs = monotonicMs();
  private stirredAtMs = this.sampledAtMs;
  /** Set while input has been sent and there is no sign yet that it arrived. */
  private undelivered:
    { readonly sentAtMs: number; readonly outputs: number; mustShow?: boolean } | undefined;
  private isBulk = false;
  readonly restedForMs = 0;
  private settledAt = { inputs: -1, outputs: -1 };

  constructor(
    private readonly pty: Pty,
    private readonly line: Line,
    private readonly family: ProcFamily,
    bridgePath: string | undefined,
  ) {
    this.descriptors = new Descriptors(pty.path, () => family.known.keys(), bridgePath);
  }

  /** Looks at every thread, and says whether all are asleep and whether any has run since the last look. */
  private sample(): { asleep: boolean; stirred: boolean } {
    const startMs = monotonicMs();
    let stirred = this.family.refresh();
    let asleep = true;
    const threads = new Map<string, Thread>();
    for (const [pid, startTicks] of this.family.known) {
      const main = procStat(pid);
      if (main?.startTicks !== startTicks) {
        this.family.forget(pid);
        stirred = true;
        continue;
      }
      for (const tid of main.threads > 1 ? procNumbers(`${pid}/task`) : [pid]) {
        const path = `${pid}/task/${tid}`;
        const schedule = procLine(`${path}/schedstat`) ?? "";
        const stat = tid === pid ? main : (procStat(path) ?? { ...main, state: "R" });
        const thread = this.threads.get(path) ?? { pid, path, stat, schedule: "" };
        const isAsleep = "STtZ".includes(stat.state) && !this.awaitsOutsideTracer(tid, stat);
        if (!isAsleep || schedule !== thread.schedule || stat.state !== thread.stat.state) {
          Object.assign(thread, { stat, schedule, sleep: undefined });
          stirred = true;
        }
        asleep &&= isAsleep;
        threads.set(path, thread);
      }
    }
    stirred ||= threads.size !== this.threads.size;
    if (!stirred && asleep) this.family.confirm();
    if (stirred) {
      this.stirredAtMs = startMs;
      this.undelivered = undefined;
    }
    this.threads = threads;
    this.sampledAtMs = startMs;
    return { asleep, stirred };
  }

  /**
   * A tracer in the family is seen to work. One outside it, such as that of stopmo itself, will let go unseen: of a
   * stopped thread, and of a process that has ended, whose parent hears of that only then.
   */
  private awaitsOutsideTracer(tid: number, { state, threads }: Stat): boolean {
    if (state !== "t" && (state !== "Z" || threads > 1)) return false;
    const tracer = Number(procStatus(tid)("TracerPid"));
    return tracer ? !this.family.known.has(Number(procStatus(tracer)("Tgid"))) : state === "t";
  }

  private readSleep(thread: Thread): Sleep | undefined {
    const { pid, stat } = thread;
    if (stat.state !== "S") return { wakesInMs: Infinity, readsTerminal: false, relay: false };
    const line = procLine(`${thread.path}/syscall`);
    if (line?.startsWith("running")) return undefined;
    const wait = parseWait(pid, line);
    const sources = noSources();
    for (const fd of wait?.fds ?? []) this.descriptors.inspect(pid, fd, sources);
    const isUnsure =
      !wait || sources.outside || sources.timer || this.maySignalCome(thread, wait.needsSignal);
    return {
      wakesInMs: isUnsure ? 0 : Math.max(0, wait.timeoutMs ?? Infinity),
      awaitsTerminal: sources.terminal,
      readsTerminal: sources.terminal && wait?.isRead === true,
      relay: sources.relay,
    };
  }

  /** An alarm cannot be seen, so it is inferred from a wish for signals. */
  private maySignalCome({ pid, path, stat }: Thread, needsSignal = false): boolean {
    if (!path.endsWith(`/${pid}`)) return needsSignal && !hasOwnUseForSignals(stat);
    if (needsSignal && ![...this.threads.values()].some((other) => other.stat.parent === pid)) return true;
    return !hasOwnUseForSignals(stat) && (expectsSignal(stat, true) || Boolean(procText(`${pid}/timers`)));
  }

  expectInput(bytes: number): void {
    this.isBulk ||= bytes > BULK_BYTES;
    // A thread that has run for its own reasons must not be taken for the input's arrival.
    if (monotonicMs() - this.sampledAtMs > 1) this.sample();
    this.undelivered = { sentAtMs: monotonicMs(), outputs: this.line.outputs };
  }

  /** Whether input that has woken nobody has arrived all the same: it was echoed, or is of a kind that shows no sign. */
  private isInputDelivered(): boolean {
    const { undelivered } = this;
    if (!undelivered || this.line.outputs > undelivered.outputs) return true;
    if (!hasHadTime(monotonicMs() - undelivered.sentAtMs, SILENT_INPUT_MS)) return false;
    if (undelivered.mustShow === undefined) {
      const { echoes = false, isCanonical = true } = this.pty.lineSettings() ?? {};
      const isAwaited = [...this.threads.values()].some(({ sleep }) => sleep?.awaitsTerminal);
      undelivered.mustShow = echoes || (isAwaited && !isCanonical);
    }
    return !undelivered.mustShow || monotonicMs() - undelivered.sentAtMs > LATE_INPUT_MS;
  }

  isSettled(): boolean {
    const { line } = this;
    line.drain();
    const isDelivered = this.isInputDelivered();
    if (!this.sample().asleep || (this.undelivered && !isDelivered)) return false;
    this.undelivered = undefined;
    const { inputs } = line;
    line.drain();
    const threads = [...this.threads.values()];
    if (line.inputs !== inputs || !threads.every((thread) => (thread.sleep ??= this.readSleep(thread))))
      return false;
    const mayBeInTransit = this.isBulk || threads.some(({ sleep }) => sleep!.relay);
    if (mayBeInTransit && !hasHadTime(monotonicMs() - this.stirredAtMs, RELAY_MS)) return false;
    if (this.sample().stirred) return false;
    // An exit is known a moment after the process is gone.
    const root = this.threads.get(`${this.pty.pid}/task/${this.pty.pid}`)?.stat;
    if (!this.pty.exit && (!root || (root.state === "Z" && root.threads === 1))) return false;
    this.settledAt = { inputs: line.inputs, outputs: line.outputs };
    this.isBulk = false;
    return true;
  }

  hasStirred(): boolean {
    this.line.drain();
    const hasNewSleep = this.sample().stirred || [...this.threads.values()].some(({ sleep }) => !sleep);
    return (
      hasNewSleep ||
      this.line.outputs !== this.settledAt.outputs ||
      this.line.inputs !== this.settledAt.inputs
    );
  }

  wakesInMs(): number {
    const mayTimeOut = (sleep: Sleep): boolean =>
      sleep.readsTerminal && (sleep.timesOut ??= this.pty.lineSettings()?.timesOut ?? true);
    const threads = [...this.threads.values()];
    return Math.min(...threads.map(({ sleep }) => (!sleep || mayTimeOut(sleep) ? 0 : sleep.wakesInMs)));
  }
}
