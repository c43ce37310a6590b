// The kernel's tracing calls. All must come from the one thread that began the tracing.
import { constants } from "node:os";
import { CALL } from "../calls.js";
import { Block, cFunction, longs, readLong, syscall, writeLong } from "../libc.js";

/** What can be asked of a traced thread. */
export const REQUEST = {
  resume: 7,
  detach: 17,
  resumeUntilCall: 24,
  setOptions: 0x4200,
  eventMessage: 0x4201,
  signalInfo: 0x4202,
  getRegisters: 0x4204,
  setRegisters: 0x4205,
  seize: 0x4206,
  interrupt: 0x4207,
  listen: 0x4208,
} as const;

/** Why a thread has stopped, if not for a signal or at a call's entry or exit. */
export const EVENT = { fork: 1, vfork: 2, clone: 3, exec: 4, filter: 7, stop: 128 } as const;

/** Mark the stops at calls; report forks, vforks, clones, execs and the filter's calls; kill all if the tracer ends. */
export const OPTIONS = 0x1 | 0x2 | 0x4 | 0x8 | 0x10 | 0x80 | 0x100000;

/** The signal of a stop at a call's entry or exit. */
export const CALL_STOP = 0x85;

/** A change in a thread: it has stopped or, if `signal` is 0, ended. */
export interface Change {
  readonly tid: number;
  readonly signal: number;
  readonly event: number;
  /** How it ended: with an exit code, or by a signal. */
  readonly code: number;
  readonly fatalSignal: number;
}

/** Stopped ones too, but none that another thread of stopmo has started. */
const OURS = 0x20000000 | 2;
/** The kernel reports whatever is traced under either. The second leaves alone the children that Node.js waits for. */
const KINDS = { all: 0x40000000, traced: 0x80000000 };
/** The children that are no longer traced, until they have ended. */
const released = new Set<number>();
const AT_ONCE = 1;
const WAKING_SIGNAL = 61;
const REPEAT_NS = 500_000;
const word = new Block(128);

/** Makes a request of a thread. One that has just been killed refuses, and its end is reported in due course. */
export function ptrace(request: number, tid: number, address = 0, data = 0): number {
  return syscall(CALL.ptrace, request, tid, address, data);
}

/** The id of the thread that a stopped one has just made, or that it had before its `exec`. */
export function eventMessage(tid: number): number {
  return ptrace(REQUEST.eventMessage, tid, 0, word.address) < 0 ? 0 : readLong(word.bytes);
}

/** Whether the signal for which a thread has stopped was sent by a process, and not by the terminal. */
export function isSentByProcess(tid: number): boolean {
  return ptrace(REQUEST.signalInfo, tid, 0, word.address) === 0 && word.bytes.readInt32LE(8) <= 0;
}

/** Stops tracing a child, whose stops and end are still reported. */
export function release(pid: number): void {
  ptrace(REQUEST.detach, pid);
  released.add(pid);
}

function waitFor(tid: number, flags: number): number {
  return syscall(CALL.wait4, tid, word.address, (tid < 0 ? KINDS.traced : KINDS.all) + (OURS | flags));
}

function waitForAny(flags: number): number {
  for (const pid of released) {
    const changed = waitFor(pid, AT_ONCE);
    if (changed > 0) return changed;
  }
  const changed = waitFor(-1, flags);
  if (changed !== -constants.errno.ECHILD) return changed;
  const [pid] = released;
  return pid ? waitFor(pid, flags) : changed;
}

function wait(tid: number, flags: number): Change | undefined {
  const changed = tid < 0 ? waitForAny(flags) : waitFor(tid, flags);
  if (changed <= 0) return undefined;
  const status = word.bytes.readInt32LE(0);
  const high = (status >> 8) & 0xff;
  if ((status & 0xff) === 0x7f)
    return { tid: changed, signal: high, event: status >> 16, code: 0, fatalSignal: 0 };
  released.delete(changed);
  return { tid: changed, signal: 0, event: 0, code: high, fatalSignal: status & 0x7f };
}

let alarm: number | undefined;

/** A timer whose signal does nothing but end this thread's wait: its handler is a harmless function of the C library. */
function makeAlarm(): number {
  const name = Block.ofText("getpid");
  const action = new Block(160);
  writeLong(action.bytes, cFunction("dlsym", 2, "long")(0, name.address));
  cFunction("sigaction", 3)(WAKING_SIGNAL, action.address, 0);
  const toThisThread = new Block(64);
  toThisThread.bytes.writeInt32LE(WAKING_SIGNAL, 8);
  toThisThread.bytes.writeInt32LE(4, 12);
  toThisThread.bytes.writeInt32LE(syscall(CALL.gettid), 16);
  const made = syscall(CALL.timer_create, 1, toThisThread.address, word.address);
  if (made < 0) throw new Error(`no timer can be made (error ${-made})`);
  return word.bytes.readInt32LE(0);
}

/** It repeats, in case it fires before the wait has begun; but not so fast that the thread never gets on. */
const period = new Block(longs(0, REPEAT_NS, 0, 0));

function setAlarm(ns: number): void {
  writeLong(period.bytes, ns, 24);
  syscall(CALL.timer_settime, (alarm ??= makeAlarm()), 0, period.address, 0);
}

/** The next change in any thread, or in one, if there is any within some microseconds (fewer than a million). */
export function nextChange(withinUs = 0, tid = -1): Change | undefined {
  if (withinUs === 0) return wait(tid, AT_ONCE);
  setAlarm(Math.ceil(withinUs * 1000));
  const change = wait(tid, 0);
  setAlarm(0);
  return change;
}
