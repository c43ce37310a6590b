import { accessSync, constants as files, statSync } from "node:fs";
import { constants } from "node:os";
import { CALL } from "../calls.js";
import { Block, longs, syscall } from "../libc.js";
import { procLink, procStatus } from "../procfs.js";
import { passDescriptors } from "./passing.js";
import { cannotBeTraced } from "./programs.js";
import { type Change, isSentByProcess, ptrace, release, REQUEST } from "./ptrace.js";
import { Puppet } from "./puppet.js";
import type { Registers } from "./registers.js";
import { destroy, forkPuppet, STUB } from "./spawn.js";
import type { Process, Thread } from "./tracee.js";
import { addressOf } from "./vdso.js";

const { SIGCHLD, SIGKILL, SIGSTOP } = constants.signals;
const SET_MASK = 2;
const IGNORE = 1;
/** What must be the same in a process and in the spare, or starting a program from the spare would widen its rights. */
const RIGHTS = {
  status: ["Uid", "Gid", "Groups", "CapEff", "CapBnd"],
  links: ["root", "ns/mnt", "ns/user", "ns/net", "ns/pid"],
};

function hasSameRights(pid: number, sparePid: number): boolean {
  const status = procStatus(pid);
  const spareStatus = procStatus(sparePid);
  return (
    RIGHTS.status.every((field) => status(field) === spareStatus(field)) &&
    RIGHTS.links.every((link) => procLink(`${pid}/${link}`) === procLink(`${sparePid}/${link}`)) &&
    Number(status("Seccomp_filters") ?? 0) <= Number(spareStatus("Seccomp_filters") ?? 0) + 1
  );
}

/** Gives a puppet what a program inherits from a thread, besides descriptors. */
function inherit(puppet: Puppet, { tid }: Thread): void {
  const status = procStatus(tid);
  const bits = (field: string): Buffer => Buffer.from(status(field) ?? "0".repeat(16), "hex").reverse();
  puppet.call("chdir", puppet.place(`/proc/${tid}/cwd`));
  puppet.call("umask", parseInt(status("Umask") ?? "22", 8));
  puppet.attempt("setpgid", 0, parseInt(status("NSpgid") ?? "0"));
  puppet.call("rt_sigprocmask", SET_MASK, puppet.place(bits("SigBlk")), 0, 8);
  const ignored = bits("SigIgn").readUInt32LE();
  for (let signal = 1; signal < 32; signal++) {
    if (ignored & (1 << (signal - 1)))
      puppet.call("rt_sigaction", signal, puppet.place(longs(IGNORE, 0, 0, 0)), 0, 8);
  }
  const limit = new Block(16);
  for (let resource = 0; syscall(CALL.prlimit64, tid, resource, 0, limit.address) === 0; resource++)
    syscall(CALL.prlimit64, puppet.process.pid, resource, limit.address, 0);
}

/** A program that runs untraced, and the traced process that stands in for it. */
interface Escape {
  readonly pid: number;
  readonly standIn: Process;
  /** A signal that is to reach the stand-in itself. */
  ownSignal?: number;
  hasStarted?: boolean;
  exitCode?: number;
}

/**
 * Runs the programs that cannot run traced: debuggers, and those that gain privileges. Each is started from the spare
 * process, with the descriptors and the process group of the process that asked for it. That one stays as a stand-in,
 * which passes signals on to the program, and its stops and its end back to the parent.
 */
export class Escapes {
  /** Whether any program has been started so. */
  hasHappened = false;
  private readonly escapes = new Set<Escape>();

  constructor(
    private readonly spare: Puppet,
    private readonly losesPrivileges: boolean,
  ) {}

  /** The spare process, and the programs that it has started and that still run. */
  get pids(): number[] {
    const running = [...this.escapes].filter((escape) => escape.exitCode === undefined);
    return [this.spare.process.pid, ...running.map(({ pid }) => pid)];
  }

  private find(isIt: (escape: Escape) => boolean): Escape | undefined {
    return this.escapes.size > 0 ? [...this.escapes].find(isIt) : undefined;
  }

  private isNeeded({ pid, traits }: Process, path: string): boolean {
    try {
      const whole = path.startsWith("/") ? path : `/proc/${pid}/cwd/${path}`;
      if (!cannotBeTraced(whole, this.losesPrivileges) || traits.isConfined || !statSync(whole).isFile())
        return false;
      accessSync(whole, files.X_OK);
      return hasSameRights(pid, this.spare.process.pid);
    } catch {
      return false;
    }
  }

  /** Looks at a call of `execve`, and starts the program untraced if it needs that. */
  consider(thread: Thread, registers: Registers): void {
    const { process } = thread;
    const path = process.readString(registers.arg(0));
    if (!this.isNeeded(process, path.toString())) return;
    const argv = process.readStrings(registers.arg(1));
    const environment = process.readStrings(registers.arg(2));
    const argvAddress = registers.arg(1);
    const program = forkPuppet(this.spare);
    const { pid } = program.process;
    try {
      inherit(program, thread);
      const standIn = Puppet.atCall(process, thread.tid, registers);
      passDescriptors(standIn, program);
      program.prepare("execve", program.place(path), program.placeAll(argv), program.placeAll(environment));
      // The stand-in really starts a program, since its parent may be waiting for just that.
      standIn.prepare("execve", standIn.place(STUB), argvAddress, 0);
    } catch (error) {
      destroy([pid]);
      syscall(CALL.kill, process.pid, SIGKILL);
      throw error;
    } finally {
      program.process.close();
    }
    release(pid);
    this.escapes.add({ pid, standIn: process });
    this.hasHappened = true;
  }

  /** Notes that a process has started a program, and says whether it is a stand-in. */
  noteStart(process: Process): boolean {
    const escape = this.find(({ standIn }) => standIn === process);
    return escape !== undefined && (escape.hasStarted = true);
  }

  /** If a process is a stand-in, puts it to sleep or ends it. That is done at its start, and when it is interrupted. */
  direct(process: Process, registers: Registers): void {
    const escape = this.find(({ standIn }) => standIn === process);
    if (!escape?.hasStarted || !registers.load(process.pid)) return;
    if (escape.exitCode === undefined) registers.jump(addressOf(process, "idle"));
    else registers.prepare(addressOf(process, "syscall"), CALL.exit_group, [escape.exitCode]);
  }

  /** The signal that a thread is to get in place of one that has come for it: none, if it is a stand-in. */
  filterSignal({ process, tid }: Thread, signal: number): number {
    const escape = this.find(({ standIn }) => standIn === process);
    if (!escape || escape.ownSignal === signal || signal === SIGSTOP) return signal;
    // The terminal sends its signals to the whole process group.
    if (isSentByProcess(tid) && signal !== SIGCHLD && this.pids.includes(escape.pid))
      syscall(CALL.kill, escape.pid, signal);
    return 0;
  }

  /** Passes a stop or an end on, from a program to its stand-in or back. Says whether the change was a program's. */
  noteChange({ tid, signal, code, fatalSignal }: Change): boolean {
    const escape = this.find(({ pid, standIn }) => tid === pid || tid === standIn.pid);
    if (!escape) return false;
    if (tid !== escape.pid) {
      if (signal) return false;
      if (this.pids.includes(escape.pid)) syscall(CALL.kill, escape.pid, SIGKILL);
      this.escapes.delete(escape);
      return false;
    }
    if (!signal) escape.exitCode = fatalSignal ? 128 + fatalSignal : code;
    if (signal || fatalSignal) {
      escape.ownSignal = signal || fatalSignal;
      syscall(CALL.kill, escape.standIn.pid, escape.ownSignal);
    } else ptrace(REQUEST.interrupt, escape.standIn.pid);
    return true;
  }

  close(): void {
    this.spare.process.close();
  }
}
