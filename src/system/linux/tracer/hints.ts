import { procStatus } from "../procfs.js";
import { isOneOf } from "./filter.js";
import { UNLOCK_TERMINAL } from "./master.js";
import type { Registers } from "./registers.js";
import type { Process } from "./tracee.js";
import type { Trap } from "./trap.js";
import { removeClock } from "./vdso.js";

const PROCESS_CONTROL = { setDumpable: 4, noNewPrivileges: 38 };
const SOCKET_TIMEOUTS = [20, 21, 66, 67];
const INTERNET_FAMILIES = [2, 10];
const MAY_TRACE_ANY = 1n << 19n;
const ID_CALLS = [
  ["setuid", 1],
  ["setgid", 1],
  ["setreuid", 2],
  ["setregid", 2],
  ["setresuid", 3],
  ["setresgid", 3],
] as const;

/** Watches the rare calls that change what must be looked for in a program. None of them is altered. */
export class Hints {
  /** Something has happened after which the program may be waiting on the outside. */
  mayFaceOutside = true;
  /** It has made a terminal of its own. */
  hasInnerTerminal = false;
  /** It has made a socket of the internet's kind. Until then, its descriptors need not be searched for one. */
  hasMadeNetworkSocket = false;
  readonly warnings = new Set<string>();
  private readonly seesAll = (BigInt(`0x${procStatus(process.pid)("CapEff") ?? 0}`) & MAY_TRACE_ANY) !== 0n;

  readonly traps: Trap[] = [
    ...(["connect", "listen", "inotify_add_watch"] as const).map((call) => ({
      call,
      handle: () => void (this.mayFaceOutside = true),
    })),
    {
      call: "socket",
      conditions: [isOneOf(0, INTERNET_FAMILIES)],
      handle: () => void (this.hasMadeNetworkSocket = true),
    },
    {
      call: "ioctl",
      conditions: [isOneOf(1, [UNLOCK_TERMINAL])],
      handle: () => void (this.hasInnerTerminal = true),
    },
    {
      call: "setsockopt",
      conditions: [isOneOf(1, [1]), isOneOf(2, SOCKET_TIMEOUTS)],
      handle: ({ process }) => {
        process.traits.hasSocketTimeouts = true;
        this.mayFaceOutside = true;
      },
    },
    {
      call: "ptrace",
      handle: ({ process }) => {
        this.warnings.add(
          `${process.name} traces processes, which fails on the virtual clock; use the watched one`,
        );
      },
    },
    {
      call: "prctl",
      conditions: [isOneOf(0, Object.values(PROCESS_CONTROL))],
      handle: ({ process }, registers) => {
        if (registers.int(0) === PROCESS_CONTROL.noNewPrivileges) process.traits.isConfined = true;
        else if (registers.int(1) === 0) this.letGo(process);
      },
    },
    ...ID_CALLS.map(([call, count]): Trap => {
      const own = call.endsWith("uid") ? process.geteuid!() : process.getegid!();
      const changesId = (registers: Registers): boolean =>
        [0, 1, 2].some((index) => index < count && ![-1, own].includes(registers.int(index)));
      return {
        call,
        handle: (thread, registers) => void (changesId(registers) && this.letGo(thread.process)),
      };
    }),
  ];

  /** The memory of this process's children will be closed to us, so the clock that they inherit must be the machine's. */
  private letGo(process: Process): void {
    if (this.seesAll) return;
    process.traits.isOpaque = true;
    this.mayFaceOutside = true;
    removeClock(process);
  }
}
