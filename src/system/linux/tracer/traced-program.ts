import { StepError } from "../../../model/errors.js";
import { MARK_VARIABLE, newMark } from "../../family.js";
import { findProgram } from "../../programs.js";
import type { Exit, LineSettings, Program } from "../../pty.js";
import type { Connection, RunningProgram, TerminalSize } from "../../system.js";
import { ProcFamily } from "../proc-family.js";
import type { Report, Started, Stretch, TracerLink } from "./protocol.js";

/** A program whose every clock and timeout is stopmo's. Input reaches it, and time passes, only in `run`. */
export class TracedProgram implements RunningProgram {
  exit: Exit | undefined;
  readonly exited: Promise<Exit>;
  private unsent: Buffer[] = [];
  private size: TerminalSize | undefined;
  private last: Report | undefined;
  private running: Promise<unknown> | undefined;
  private deliveryNs = 0;
  private isEnding = false;
  /** Its tracer may then be another program's. */
  private isClosed = false;

  private constructor(
    private readonly tracer: TracerLink,
    private readonly family: ProcFamily,
    private readonly sparePid: number,
    private readonly connection: Connection,
  ) {
    this.exited = new Promise((resolve) => (tracer.onExit = resolve));
  }

  /** Starts a program whose calendar reads `dateS`, or says why it cannot be traced. */
  static start(
    tracer: TracerLink,
    given: Program,
    connection: Connection,
    dateS: number,
  ): TracedProgram | string {
    const mark = newMark();
    const program = { ...given, env: { ...given.env, [MARK_VARIABLE]: mark } };
    const path = findProgram(given.file, given.env.PATH, given.cwd) ?? given.file;
    const { size, bridgePath } = connection;
    const started = tracer.askNow<Started>({ kind: "start", path, program, size, dateS, mark, bridgePath });
    if ("pid" in started)
      return new TracedProgram(tracer, new ProcFamily(mark, started.pid), started.sparePid, connection);
    tracer.giveBack();
    if ("failure" in started) throw new StepError(started.failure);
    return started.refusal;
  }

  get hasUnsentInput(): boolean {
    return this.unsent.length > 0;
  }

  write(data: string | Buffer): void {
    this.unsent.push(Buffer.from(data));
  }

  /** Output comes with its time, in reports. */
  drain(): void {}

  resize(size: TerminalSize): void {
    this.size = size;
  }

  lineSettings(): LineSettings | undefined {
    return this.last?.settings;
  }

  unreadInput(): number | undefined {
    return this.last?.unreadBytes;
  }

  foregroundPid(): number | undefined {
    return this.last?.foregroundPid;
  }

  /** Lets time pass until there is something to report. `onMoment` is called around the output of each moment. */
  async run(stretch: Stretch, onMoment: (afterUs: number, deliver: () => void) => void): Promise<Report> {
    if (this.isEnding) throw new StepError("the session is closed");
    const input = this.hasUnsentInput ? new Uint8Array(Buffer.concat(this.unsent.splice(0))) : undefined;
    const asked = this.tracer.ask<Report>({
      kind: "run",
      input,
      size: this.size,
      deliveryNs: this.deliveryNs,
      ...stretch,
    });
    this.running = asked.catch(() => undefined);
    this.size = undefined;
    const report = (this.last = await asked);
    const fromMs = performance.now();
    for (const { afterUs, output } of report.moments)
      onMoment(afterUs, () => this.connection.onOutput(Buffer.from(output, "latin1")));
    this.deliveryNs = (performance.now() - fromMs) * 1e6;
    this.exit = report.exit;
    return report;
  }

  keepNodeAlive(keep: boolean): void {
    if (!this.isClosed) this.tracer.keepNodeAlive(keep);
  }

  letEnd(): void {
    this.isEnding = true;
    if (!this.isClosed) this.tracer.letEnd();
  }

  /** The spare process is always stopped, and takes no hang-up; `close` kills it. */
  members(): number[] {
    return this.family.members().filter((pid) => pid !== this.sparePid);
  }

  async close(): Promise<void> {
    this.letEnd();
    await this.running;
    try {
      await this.tracer.ask({ kind: "close" });
    } finally {
      this.isClosed = true;
      this.tracer.giveBack();
    }
  }
}
