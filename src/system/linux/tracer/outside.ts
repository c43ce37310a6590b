import { Descriptors, noSources } from "../descriptors.js";
import { descriptorTarget, procStat } from "../procfs.js";
import { expectsSignal, hasOwnUseForSignals } from "../signals.js";
import { parseWait } from "../waits.js";
import { awaitsDebugger } from "./dotnet.js";
import type { Master } from "./master.js";
import type { Strangers } from "./strangers.js";
import type { Supervisor } from "./supervisor.js";
import { realNs } from "./time.js";
import type { Process, Thread } from "./tracee.js";

/**
 * A look costs far more than a step, so with no hint of a change, it is repeated only after this much time. Once
 * something is found, any work is such a hint: time is real then, and must not stay so for a socket that has been closed.
 */
const TRUST_NS = { inside: 250e6, outsideReal: 20e6 };

/** Tells whether something outside a resting program could wake it, in which case time must not be skipped. */
export class Outside {
  private readonly descriptors: Descriptors;
  /** The processor time that each process had used when it was found to wait on nothing outside. */
  private readonly clearedAtNs = new WeakMap<Process, number>();
  private reason: string | undefined;
  private lookedAtNs = 0;
  private lookedAtRealNs = 0;
  private lookedAtWorkNs = 0;

  constructor(
    private readonly supervisor: Supervisor,
    private readonly master: Master,
    private readonly strangers: Strangers,
    bridgePath: string | undefined,
  ) {
    this.descriptors = new Descriptors(master.path, () => supervisor.processes.keys(), bridgePath);
  }

  private waitOf(thread: Thread): string | undefined {
    const { pid, traits } = thread.process;
    const wait = parseWait(pid, thread.callLine);
    if (!wait) return thread.state === "S" ? "something outside" : undefined;
    const sources = noSources();
    for (const fd of wait.fds) this.descriptors.inspect(pid, fd, sources);
    if (sources.timer) return "a timer of the kernel's";
    if (wait.isRead && sources.terminal && this.master.settings.timesOut) return "the terminal's own timeout";
    if (wait.isRead && traits.hasSocketTimeouts && descriptorTarget(pid, wait.fds[0]!)?.startsWith("socket:"))
      return "a socket's timeout";
    return sources.outside;
  }

  private reasonOf(process: Process): string | undefined {
    if (process.traits.isOpaque) return `${process.name} cannot be traced`;
    if (this.clearedAtNs.get(process) === process.restedNs) return undefined;
    if (this.supervisor.hints.hasMadeNetworkSocket && this.descriptors.usesNetwork(process.pid))
      return `${process.name} uses the network`;
    for (const thread of process.threads) {
      const source = this.waitOf(thread);
      if (source && !awaitsDebugger(thread)) return `${process.name} waits on ${source}`;
    }
    this.clearedAtNs.set(process, process.restedNs);
    return undefined;
  }

  private look(): string | undefined {
    const [stranger] = this.strangers.pids;
    if (stranger) return `${procStat(stranger)?.name ?? "a program"} cannot be traced`;
    for (const process of this.supervisor.processes.values()) {
      const reason = this.reasonOf(process);
      if (reason) return reason;
    }
    return undefined;
  }

  /** The processor time of all the processes there are, as of the last rest. */
  private get workNs(): number {
    let sumNs = 0;
    for (const { restedNs } of this.supervisor.processes.values()) sumNs += restedNs;
    return sumNs;
  }

  /** What could wake the program before some time, if anything could. */
  reasonBefore(untilNs: number): string | undefined {
    const { hints, time } = this.supervisor;
    const isStale = this.reason
      ? this.workNs !== this.lookedAtWorkNs || realNs() - this.lookedAtRealNs > TRUST_NS.outsideReal
      : untilNs - this.lookedAtNs > TRUST_NS.inside;
    if (!isStale && !hints.mayFaceOutside) return this.reason;
    hints.mayFaceOutside = false;
    this.lookedAtNs = time.nowNs;
    this.lookedAtRealNs = realNs();
    this.lookedAtWorkNs = this.workNs;
    return (this.reason = this.look());
  }

  /** A process that has picked out a signal to catch may be sent it by anyone. */
  reasonToAwaitSignal(): string | undefined {
    for (const { pid } of this.supervisor.processes.values()) {
      const stat = procStat(pid);
      if (stat && !hasOwnUseForSignals(stat) && expectsSignal(stat, false))
        return `${stat.name} expects a signal`;
    }
    return undefined;
  }
}
