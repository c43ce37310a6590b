import type { Exit } from "../../pty.js";
import type { Order, Report, Started, StartOrder } from "./protocol.js";
import { Simulation } from "./simulation.js";
import { StartFailure } from "./spawn.js";

/** Steps follow one another closely, so a shorter break is not worth filling. */
export const BRIEF_BREAK_MS = 2;

/** Carries out a tracer's orders, for one program at a time, in whichever thread it is made. */
export class Service {
  simulation: Simulation | undefined;
  private hasToldExit = false;

  /** `isCalled` says whether the thread is wanted for something else. `onExit` is told of an exit during a break. */
  constructor(
    private readonly isCalled: () => boolean,
    private readonly onExit: (exit: Exit) => void,
  ) {}

  private start(order: StartOrder): Started {
    try {
      this.simulation = new Simulation(order, this.isCalled);
      this.hasToldExit = false;
      const { rootPid, escapes } = this.simulation.supervisor;
      return { pid: rootPid, sparePid: escapes.pids[0]! };
    } catch (error) {
      const message = (error as Error).message.split("\n")[0]!;
      return error instanceof StartFailure ? { failure: message } : { refusal: message };
    }
  }

  /** Carries out an order. A stretch ends early if the thread is called. */
  obey(order: Order): Started | Report | undefined {
    if (order.kind === "start") return this.start(order);
    const { simulation } = this;
    if (order.kind === "run") {
      const run = simulation!.begin(order);
      return run.proceed() ?? run.cutShort();
    }
    this.simulation = undefined;
    simulation?.close();
    return undefined;
  }

  /** Fills a moment of a break between two orders. Gives how many milliseconds may then pass before the next. */
  idle(isEnding: boolean): number {
    const waitMs = this.simulation?.idle(isEnding) ?? Infinity;
    const exit = this.simulation?.supervisor.exit;
    if (exit && !this.hasToldExit) this.onExit(exit);
    this.hasToldExit = exit !== undefined;
    return waitMs;
  }
}
