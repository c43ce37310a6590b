import { constants } from "node:os";
import type { Exit, Program } from "../../pty.js";
import { CALL } from "../calls.js";
import { syscall } from "../libc.js";
import { procStatus } from "../procfs.js";
import { Escapes } from "./escapes.js";
import { compileFilter } from "./filter.js";
import { Hints } from "./hints.js";
import { chooseProcessor, fitToProgram, forgetProgram } from "./programs.js";
import { CALL_STOP, type Change, EVENT, eventMessage, nextChange, ptrace, REQUEST } from "./ptrace.js";
import { Refusal } from "./puppet.js";
import { readingTraps } from "./readings.js";
import { Registers } from "./registers.js";
import { spawnTraced } from "./spawn.js";
import { START_S, Time } from "./time.js";
import { Timeouts } from "./timeouts.js";
import { Timers } from "./timers.js";
import { MemoryFault, Process, Thread, type Traits } from "./tracee.js";
import type { Trap } from "./trap.js";
import { findClock, installClock } from "./vdso.js";

const { SIGKILL, SIGTRAP } = constants.signals;
/** How long the dead are waited for. One that is stuck in the kernel is left to it. */
const FUNERAL_US = 500_000;

/** Follows every thread of a program, and deals with each stop. */
export class Supervisor {
  readonly processes = new Map<number, Process>();
  readonly time = new Time(() => this.processes.values());
  readonly hints = new Hints();
  readonly escapes: Escapes;
  readonly rootPid: number;
  exit: Exit | undefined;
  /** How many processes have ended. */
  endings = 0;
  /** The thread that was last let go on, and so is the likeliest to be running. */
  lastResumed: Thread | undefined;
  /** Whether that thread is thought to be in a wait, or on its way into one. */
  isAboutToRest = false;
  onReading: ((thread: Thread, sp: number) => void) | undefined;
  private readonly threads = new Map<number, Thread>();
  private readonly registers = new Registers();
  private readonly timeouts = new Timeouts(this.time);
  private readonly timers = new Timers(this.time, () => (this.hints.mayFaceOutside = true));
  private readonly traps: Map<number, Trap>;
  private readonly traits: Traits;

  /** Starts the program at `path`, whose calendar then reads `dateS`. */
  constructor(path: string, program: Program, terminalPath: string, dateS: number) {
    const traps: Trap[] = [
      ...this.timeouts.traps,
      ...readingTraps(this.time, (thread, sp) => this.onReading?.(thread, sp)),
      ...this.timers.traps,
      ...this.hints.traps,
      { call: "execve", handle: (thread, registers) => this.escapes.consider(thread, registers) },
    ];
    this.traps = new Map(traps.map((trap) => [CALL[trap.call], trap]));
    const calendarS = dateS - START_S;
    this.traits = {
      calendarS,
      isOpaque: false,
      isPinned: false,
      isConfined: false,
      hasSocketTimeouts: false,
    };
    chooseProcessor();
    const spawned = spawnTraced(path, program, terminalPath, compileFilter(traps), { ...this.traits });
    this.escapes = new Escapes(spawned.spare, spawned.losesPrivileges);
    this.rootPid = spawned.root.pid;
    this.processes.set(this.rootPid, spawned.root);
    this.resume(this.noteProgram(spawned.root));
  }

  /** Deals with all the changes that there are, after waiting for the first for some time. Says whether there was one. */
  serve(withinUs = 0): boolean {
    let change = nextChange(withinUs);
    if (!change) return false;
    // A program that stops without end must not keep its output from being read.
    for (let count = 1; change; change = count++ < 64 ? nextChange() : undefined) this.dealWith(change);
    return true;
  }

  private dealWith(change: Change): void {
    if (this.escapes.noteChange(change)) return;
    if (!change.signal) return this.noteEnd(change);
    const thread = this.threads.get(change.tid) ?? this.adopt(change.tid);
    if (!thread) return void ptrace(REQUEST.resume, change.tid);
    const { signal, event } = change;
    if (event === EVENT.stop && signal !== SIGTRAP) return void ptrace(REQUEST.listen, thread.tid);
    if (event === 0 && signal !== CALL_STOP) {
      this.timeouts.noteSignal(thread, signal, this.registers);
      return this.resume(thread, this.escapes.filterSignal(thread, signal));
    }
    try {
      this.react(thread, event);
    } catch (error) {
      if (error instanceof Refusal) this.giveUpOn(thread, error);
      // After a bad pointer, the kernel gives the call its own error.
      else if (!(error instanceof MemoryFault)) throw error;
    }
    this.registers.store();
    this.resume(this.threads.get(thread.tid) ?? thread);
  }

  private giveUpOn({ tid }: Thread, { message }: Refusal): void {
    this.hints.warnings.add(`a program could not be run untraced: ${message}`);
    // Its end may have been reported while it was being waited for.
    if (!Number(procStatus(tid)("TracerPid")))
      this.noteEnd({ tid, signal: 0, event: 0, code: 0, fatalSignal: SIGKILL });
  }

  private react(thread: Thread, event: number): void {
    const { registers } = this;
    if (event === EVENT.exec) this.noteProgram(thread.process);
    else if (event === EVENT.stop) this.escapes.direct(thread.process, registers);
    else if (event === EVENT.filter) {
      if (!thread.process.traits.isOpaque && registers.load(thread.tid))
        this.traps.get(registers.call)?.handle(thread, registers);
    } else if (event === 0) {
      const { atExit } = thread;
      thread.atExit = undefined;
      if (registers.load(thread.tid)) atExit?.();
    } else this.adopt(eventMessage(thread.tid));
  }

  private resume(thread: Thread, signal = 0): void {
    ptrace(thread.atExit ? REQUEST.resumeUntilCall : REQUEST.resume, thread.tid, 0, signal);
    this.lastResumed = thread;
    this.isAboutToRest = thread.atExit !== undefined;
  }

  private addThread(tid: number, process: Process): Thread {
    const thread = new Thread(tid, process);
    process.threads.add(thread);
    this.threads.set(tid, thread);
    return thread;
  }

  private dropThread(thread: Thread): void {
    this.timeouts.forget(thread);
    thread.close();
    thread.process.threads.delete(thread);
    this.threads.delete(thread.tid);
    if (this.lastResumed === thread) this.lastResumed = undefined;
  }

  /** Takes in a new thread, at its first stop or its maker's, whichever is reported first. */
  private adopt(tid: number): Thread | undefined {
    if (this.threads.has(tid)) return undefined;
    const status = procStatus(tid);
    if (!Number(status("TracerPid"))) return undefined;
    const known = this.processes.get(Number(status("Tgid")));
    if (known) return this.addThread(tid, known);
    const parent = this.processes.get(Number(status("PPid")));
    const process = new Process(tid, { ...(parent?.traits ?? this.traits) });
    this.processes.set(tid, process);
    const thread = this.addThread(tid, process);
    if (!process.traits.isOpaque && findClock(process)) this.time.introduce(process);
    else process.traits.isOpaque = true;
    return thread;
  }

  /** An `exec` leaves one thread, which takes the process's id. */
  private noteProgram(process: Process): Thread {
    for (const thread of process.threads) this.dropThread(thread);
    const thread = this.addThread(process.pid, process);
    this.timers.forget(process, false);
    this.hints.mayFaceOutside = true;
    process.traits.isOpaque = true;
    if (!installClock(process)) return thread;
    process.traits.isOpaque = false;
    fitToProgram(process, this.traits.calendarS, this.time.nowNs, this.time.isFlowing);
    this.time.introduce(process);
    if (this.escapes.noteStart(process)) thread.atExit = () => this.escapes.direct(process, this.registers);
    return thread;
  }

  private noteEnd({ tid, code, fatalSignal }: Change): void {
    const thread = this.threads.get(tid);
    if (!thread) return;
    const { process } = thread;
    this.dropThread(thread);
    if (tid !== process.pid) return;
    this.timers.forget(process, true);
    forgetProgram(process);
    process.close();
    this.processes.delete(tid);
    this.endings++;
    if (tid === this.rootPid) this.exit ??= { status: fatalSignal ? 128 + fatalSignal : code };
  }

  /** Kills all that is left, and waits until it is gone. */
  close(): void {
    for (const pid of [...this.processes.keys(), ...this.escapes.pids]) syscall(CALL.kill, pid, SIGKILL);
    for (let change; (change = nextChange(FUNERAL_US));) {
      if (change.signal) syscall(CALL.kill, change.tid, SIGKILL);
      else this.noteEnd(change);
    }
    this.escapes.close();
  }
}
