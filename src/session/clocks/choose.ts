import { type CalendarDate, type ClockName, secondsOfDate } from "../../model/clock.js";
import { InputError } from "../../model/errors.js";
import type { Program } from "../../system/pty.js";
import { type Connection, type RunningProgram, system, type TracedProgram } from "../../system/system.js";
import type { Terminal } from "../terminal.js";
import type { Clock } from "./clock.js";
import { VirtualClock, type VirtualClockOwner } from "./virtual-clock.js";
import { WatchedClock } from "./watched-clock.js";

/** Which clock is asked for. */
export interface ClockRequest {
  /** Without one, the virtual clock is used where it can be had. */
  readonly clock?: ClockName | undefined;
  readonly date?: CalendarDate | undefined;
  readonly settle: "auto" | "quiet";
  warn(message: string): void;
  note(message: string): void;
}

const wantsVirtual = (clock: ClockName | undefined): boolean => (clock ?? "virtual") === "virtual";

const isTraced = (program: RunningProgram): program is TracedProgram => program.probe === undefined;

/** Begins what takes a while about a clock, for a program that is soon to start. */
export function prepareClock(clock: ClockName | undefined): void {
  if (wantsVirtual(clock)) system.tracer()?.prepare();
}

/** Lets a clock use this thread, for a caller that films one program at a time and does nothing else meanwhile. */
export async function lendThread(clock: ClockName | undefined): Promise<void> {
  if (wantsVirtual(clock)) await system.tracer()?.lendThread();
}

/** Starts a program on the virtual clock, or says why that cannot be had. */
function startVirtual(
  program: Program,
  connection: Connection,
  { date }: ClockRequest,
): TracedProgram | string {
  const tracer = system.tracer();
  if (!tracer) return "it needs Linux on x64 or arm64";
  const dateS = date ? secondsOfDate(date, program.env.TZ) : Math.ceil(Date.now() / 1000);
  return tracer.start(program, connection, dateS);
}

/** Starts a program as its clock needs it. */
export function startProgram(
  program: Program,
  connection: Connection,
  request: ClockRequest,
): RunningProgram {
  if (wantsVirtual(request.clock)) {
    const started = startVirtual(program, connection, request);
    if (typeof started !== "string") return started;
    const refusal = `the virtual clock cannot be had here (${started})`;
    if (request.clock) throw new InputError(`${refusal}; leave the clock unset, or name the watched one`);
    request.note(`${refusal}, so the watched one is used: it is slower, and animations may not repeat`);
  }
  if (request.date) request.warn("the date is set only on the virtual clock; the program sees today's");
  return system.start(program, connection, request.settle);
}

/** The clock of a program that `startProgram` has started. */
export function clockOf(terminal: Terminal, request: ClockRequest, owner: VirtualClockOwner): Clock {
  const { pty } = terminal;
  if (isTraced(pty)) return new VirtualClock(terminal, pty, owner);
  return new WatchedClock(request.clock === "real" ? "real" : "watched", terminal, pty.probe!, owner);
}
