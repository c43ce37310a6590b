// What passes between a session and its tracer, which may be in another thread.
import type { MessagePort } from "node:worker_threads";
import type { Exit, LineSettings, Program } from "../../pty.js";
import type { TerminalSize } from "../../system.js";

/** The places in the shared counters: of the messages sent each way, and of the programs that are to end. */
export const COUNTER = { orders: 0, answers: 1, isEnding: 2 } as const;

/** What the tracer's thread is started with. */
export interface Channel {
  readonly port: MessagePort;
  readonly counters: Int32Array;
}

/** Start a program. */
export interface StartOrder {
  readonly kind: "start";
  readonly path: string;
  readonly program: Program;
  readonly size: TerminalSize;
  /** What the program's calendar reads, in seconds since 1970. */
  readonly dateS: number;
  /** The value of the variable by which its descendants are known. */
  readonly mark: string;
  readonly bridgePath: string | undefined;
}

/** How a start went: it worked, tracing is not to be had here, or the program itself is at fault. */
export type Started =
  | { readonly pid: number; readonly sparePid: number }
  | { readonly refusal: string }
  | { readonly failure: string };

/** How time is to pass. */
export interface Stretch {
  /** Time in which nothing was due, and which has passed already. It comes before any input. */
  readonly skippedUs: number;
  /** With 0, the program is only let come to rest. */
  readonly forUs: number;
  /** Stop as soon as there is output, or the program has exited or come to rest from long work. */
  readonly stopsAtChange: boolean;
  /** Go no faster than real time. */
  readonly isPaced: boolean;
  /** Something is being waited for, which a signal from outside might bring about. */
  readonly isAwaited: boolean;
}

/** Give the program its input, and let time pass. */
export interface RunOrder extends Stretch {
  readonly kind: "run";
  readonly input: Uint8Array | undefined;
  readonly size: TerminalSize | undefined;
  /** How long the last report's output took to draw. That is no break: a flood would otherwise pass no time. */
  readonly deliveryNs: number;
}

/** What the tracer can be told. `close` kills what is left of the program. */
export type Order = StartOrder | RunOrder | { readonly kind: "close" };

/** Some output, after which the program rested or the screen is worth a look. Its bytes are in Latin-1. */
export interface Moment {
  readonly afterUs: number;
  readonly output: string;
}

/** What has happened since the last report. A stretch may take several. */
export interface Report {
  readonly moments: readonly Moment[];
  readonly passedUs: number;
  /** Whether the stretch has been run to its end. */
  readonly isOver: boolean;
  readonly isBusy: boolean;
  /** Infinity if only input can wake the program, and 0 if something outside can. */
  readonly wakesInUs: number;
  readonly realTimeReasons: readonly string[];
  readonly warnings: readonly string[];
  readonly exit: Exit | undefined;
  readonly settings: LineSettings;
  readonly unreadBytes: number;
  readonly foregroundPid: number | undefined;
}

/** A session's handle on a tracer, which follows one program at a time. */
export interface TracerLink {
  /** Told of an exit that comes between two orders. */
  onExit: ((exit: Exit) => void) | undefined;
  /** Gives an order, and blocks until it is answered. */
  askNow<T>(order: Order): T;
  /** Gives an order, which must not be done while another is unanswered. */
  ask<T>(order: Order): Promise<T>;
  keepNodeAlive(keep: boolean): void;
  /** Cuts short the stretch under way, and lets time follow the wall from then on, so that the program can end. */
  letEnd(): void;
  /** Leaves the tracer to the next program. */
  giveBack(): void;
}

/** The tracer has met with a fault of its own. */
export interface Crash {
  readonly crash: string;
}
