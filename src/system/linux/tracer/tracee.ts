import { closeSync, openSync } from "node:fs";
import { CALL } from "../calls.js";
import { Block, readLong, syscall } from "../libc.js";
import { procStat } from "../procfs.js";

/** A process's memory is not to be had at some address: the process has ended, or has passed a bad pointer. */
export class MemoryFault extends Error {}

const PAGE_BYTES = 4096;
/** A thread's id, name and state fit in this. */
const STAT_HEAD_BYTES = 48;
/** What is read and written at every step passes through here, as Node's own calls take several times as long. */
const page = new Block(PAGE_BYTES);
const time = new Block(16);

/** The processor time that a process has used, as of when each of its threads last left a processor. */
export function processorNs(pid: number): number {
  if (syscall(CALL.clock_gettime, (~pid << 3) | 2, time.address) < 0) return NaN;
  return readLong(time.bytes) * 1e9 + readLong(time.bytes, 8);
}

/** A file under /proc that is kept open, since it is read at every step. */
class KeptFile {
  private fd: number | undefined;

  constructor(private readonly path: string) {}

  read(mostBytes = PAGE_BYTES): string | undefined {
    try {
      this.fd ??= openSync(this.path, "r");
    } catch {
      return undefined;
    }
    const count = syscall(CALL.pread64, this.fd, page.address, mostBytes, 0);
    return count < 0 ? undefined : page.bytes.toString("latin1", 0, count);
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }
}

/** What a process hands on to its children. */
export interface Traits {
  /** The seconds from its monotonic clock to its calendar. */
  calendarS: number;
  /** Its memory is, or may soon be, out of reach, so it keeps the machine's time. */
  isOpaque: boolean;
  /** It is held to one processor. */
  isPinned: boolean;
  /** It has given up the right to gain privileges. */
  isConfined: boolean;
  hasSocketTimeouts: boolean;
}

/** A traced process. */
export class Process {
  readonly threads = new Set<Thread>();
  /** Where the clock's code is in its memory, or 0. */
  codeAddress = 0;
  isGo = false;
  /** It has been seen to wait by reading the clock again and again. */
  spins = false;
  /** It measures the processor's speed against the clock. */
  calibrates = false;
  /** Its processor time when all was last at rest, and when work was last counted. */
  restedNs = 0;
  countedNs = 0;
  private memory: number | undefined;

  constructor(
    readonly pid: number,
    readonly traits: Traits,
  ) {}

  get name(): string {
    return procStat(this.pid)?.name ?? "a program";
  }

  /** Opens its memory, which `exec` replaces, and says whether that is allowed. */
  open(): boolean {
    this.close();
    try {
      this.memory = openSync(`/proc/${this.pid}/mem`, "r+");
    } catch {
      return false;
    }
    return true;
  }

  close(): void {
    if (this.memory !== undefined) closeSync(this.memory);
    this.memory = undefined;
  }

  private transfer(call: number, address: number, block: Block, length: number): void {
    if (address < 0 || syscall(call, this.memory ?? -1, block.address, length, address) < length)
      throw new MemoryFault();
  }

  read(address: number, length: number): Buffer {
    const block = length > PAGE_BYTES ? new Block(length) : page;
    this.transfer(CALL.pread64, address, block, length);
    const bytes = Buffer.allocUnsafe(length);
    block.bytes.copy(bytes);
    return bytes;
  }

  write(address: number, bytes: Buffer): void {
    const block = bytes.length > PAGE_BYTES ? new Block(bytes.length) : page;
    block.bytes.set(bytes);
    this.transfer(CALL.pwrite64, address, block, bytes.length);
  }

  /** Reads a C string, without its end. */
  readString(address: number): Buffer {
    const part = this.read(address, PAGE_BYTES - (address % PAGE_BYTES));
    const end = part.indexOf(0);
    return end >= 0 ? part.subarray(0, end) : Buffer.concat([part, this.readString(address + part.length)]);
  }

  /** Reads a list of C strings that ends with a null pointer. */
  readStrings(address: number): Buffer[] {
    const strings: Buffer[] = [];
    for (let at = address, pointer; address && (pointer = readLong(this.read(at, 8))); at += 8)
      strings.push(this.readString(pointer));
    return strings;
  }
}

let threadsMade = 0;

/** A traced thread. */
export class Thread {
  /** Of two waits that end together, the elder thread's ends first. */
  readonly order = ++threadsMade;
  /** What is to be done as its present call returns. */
  atExit: (() => void) | undefined;
  /** The call that it was last seen to sleep in, as /proc gives it. */
  callLine: string | undefined;
  private readonly callFile: KeptFile;
  private readonly statFile: KeptFile;

  constructor(
    readonly tid: number,
    readonly process: Process,
  ) {
    this.callFile = new KeptFile(`/proc/${process.pid}/task/${tid}/syscall`);
    this.statFile = new KeptFile(`/proc/${process.pid}/task/${tid}/stat`);
  }

  get name(): string {
    return procStat(`${this.process.pid}/task/${this.tid}`)?.name ?? "";
  }

  /** The letter of its state, such as `S`; none once it is gone. */
  get state(): string | undefined {
    const stat = this.statFile.read(STAT_HEAD_BYTES);
    return stat?.[stat.lastIndexOf(")") + 2];
  }

  /** Whether it has, or wants, a processor. This is quicker to tell than whether it is asleep. */
  isRunning(): boolean {
    this.callLine = this.callFile.read();
    return this.callLine?.startsWith("running") === true;
  }

  /**
   * Whether it waits for something other than a processor or a disk. The state alone does not tell, as a thread that
   * is preempted on its way to sleep shows `S`. The call alone does not, as it still shows during a wait for the disk,
   * and while a wake-up is on its way to an idle processor.
   */
  isAsleep(): boolean {
    return "STtZ".includes(this.state ?? "?") && !this.isRunning();
  }

  close(): void {
    this.callFile.close();
    this.statFile.close();
  }
}
