import { Emulator, type EmulatorOptions } from "../capture/emulator.js";
import { UPDATE_TIMEOUT_MS } from "../capture/replay.js";
import type { Screen } from "../model/screen.js";
import type { Theme } from "../model/theme.js";
import { endProcesses, killProcesses, onExit } from "../system/clean-up.js";
import type { Line } from "../system/probe.js";
import type { Program } from "../system/pty.js";
import { type Connection, type RunningProgram, system, type TerminalSize } from "../system/system.js";
import { PromptWatch } from "./prompts.js";

const SCROLLBACK_ROWS = 1000;
/** A terminal that reads by the line drops what is past its buffer, which is 1024 bytes on macOS. */
const LONG_LINE = /[^\r\n]{250}(?=[^\r\n])/gu;
const END_OF_FILE = "\x04";
const REFUSAL = ": event not found\r\n";

/** How a terminal is set up. */
export interface TerminalOptions extends EmulatorOptions {
  readonly cols: number;
  readonly rows: number;
  /** The colours that queries are answered with. Without them, nothing is answered: a real terminal does that. */
  readonly theme?: Theme | undefined;
  /** How many rows are kept once they have scrolled off. Default 1000. */
  readonly scrollbackRows?: number;
  /** How the program is started. Without it, on the machine's own clocks. */
  readonly start?: (program: Program, connection: Connection) => RunningProgram;
  readonly bridgePath?: string | undefined;
  /** The time by which an unfinished update of the screen runs out. */
  scriptMs(): number;
  onOutput?(bytes: Buffer): void;
}

function lineOf(terminal: Terminal, promptWatch: PromptWatch): Line {
  return {
    drain: () => terminal.drain(),
    get outputs() {
      return terminal.outputs;
    },
    get inputs() {
      return terminal.inputs;
    },
    get atPrompt() {
      return promptWatch.atPrompt;
    },
    get prompts() {
      return promptWatch.count;
    },
  };
}

/** A running program, and the screen that it draws on. */
export class Terminal {
  readonly pty: RunningProgram;
  readonly emulator: Emulator;
  outputs = 0;
  inputs = 0;
  sentBytes = 0;
  /** How many rows the view is scrolled back. */
  scrolledBack = 0;
  /** The alternate screen as it was when the program last gave it up. */
  partingScreen: Screen | undefined;
  /** The text of the rows that this uncovered. */
  uncoveredRows: readonly string[] = [];
  private readonly promptWatch = new PromptWatch(() => this.pty.foregroundPid());
  private readonly cancelDuty: () => void;
  private updatingSinceMs: number | undefined;

  constructor(
    program: Program,
    private readonly options: TerminalOptions,
  ) {
    const { cols, rows, theme, scrollbackRows = SCROLLBACK_ROWS } = options;
    this.emulator = new Emulator(cols, rows, scrollbackRows, options);
    if (theme) {
      this.emulator.listen({
        theme,
        reply: (data) => this.send(data),
        promptMark: (text) => this.promptWatch.noteMark(text),
      });
    }
    this.emulator.onLeavingAlternateScreen(() => {
      this.partingScreen = this.emulator.look();
      this.uncoveredRows = this.emulator.mainRows;
    });
    const connection: Connection = {
      size: this.sizeOf(cols, rows),
      line: lineOf(this, this.promptWatch),
      bridgePath: options.bridgePath,
      onOutput: (bytes) => this.receive(bytes),
    };
    this.pty = options.start?.(program, connection) ?? system.start(program, connection, "auto");
    this.cancelDuty = onExit(() => killProcesses(() => this.pty.members()));
  }

  private sizeOf(cols: number, rows: number): TerminalSize {
    const { width, height } = this.emulator.cell;
    return { cols, rows, widthPx: cols * width, heightPx: rows * height };
  }

  private receive(bytes: Buffer): void {
    this.outputs++;
    this.options.onOutput?.(bytes);
    const refusalAt = this.promptWatch.count > 0 ? bytes.indexOf(REFUSAL) : -1;
    if (refusalAt >= 0) {
      this.emulator.write(bytes.subarray(0, refusalAt));
      this.promptWatch.noteRefusal();
    }
    this.emulator.write(bytes.subarray(Math.max(0, refusalAt)));
    if (this.emulator.updating) this.updatingSinceMs ??= this.options.scriptMs();
    else this.updatingSinceMs = undefined;
  }

  /** Whether the shell has run all that was typed, and waits for more. */
  get atPrompt(): boolean {
    const { promptWatch } = this;
    // A traced program is looked at only when it rests.
    return promptWatch.atPrompt && !(this.pty.probe && promptWatch.mayTakeLine);
  }

  /** Whether the shell's line editor asks for the rest of a command, as it does after a quote that is left open. */
  get awaitsRestOfLine(): boolean {
    const { promptWatch, pty } = this;
    return promptWatch.hasUnrunLine && pty.lineSettings()?.isCanonical === false;
  }

  /** The exit status of the shell's last command, as its prompt mark gave it. */
  get commandStatus(): number | undefined {
    return this.promptWatch.status;
  }

  /** The statuses of the commands that have ended since the last call. A shell that marks no starts gives none. */
  takeStatuses(): number[] {
    return this.promptWatch.statuses.splice(0);
  }

  drain(): void {
    this.pty.drain();
  }

  /** Sends input, which the program must then consume before it counts as settled. */
  send(data: string | Buffer): void {
    this.inputs++;
    this.sentBytes += Buffer.byteLength(data);
    this.pty.probe?.expectInput(data.length);
    this.promptWatch.noteInput(data);
    // End-of-file in the middle of a line hands over the part so far, and is not itself delivered.
    const needsBreaks =
      typeof data === "string" && data.search(LONG_LINE) >= 0 && this.pty.lineSettings()?.isCanonical;
    this.pty.write(needsBreaks ? data.replace(LONG_LINE, `$&${END_OF_FILE}`) : data);
  }

  resize(cols: number, rows: number): void {
    this.drain();
    this.inputs++;
    this.pty.probe?.expectInput(1);
    this.emulator.resize(cols, rows);
    this.pty.resize(this.sizeOf(cols, rows));
  }

  /** Whether the screen is half drawn, by the program's own account. */
  get isMidUpdate(): boolean {
    return (
      !this.pty.exit &&
      this.updatingSinceMs !== undefined &&
      this.options.scriptMs() - this.updatingSinceMs < UPDATE_TIMEOUT_MS
    );
  }

  /** Whether a program that is not traced has come to rest. */
  isSettled(): boolean {
    const isSettled = this.pty.probe?.isSettled() === true && !this.pty.hasUnsentInput;
    if (isSettled) this.promptWatch.noteRest();
    return isSettled;
  }

  get screen(): Screen {
    return this.scrolledBack ? this.emulator.look(this.scrolledBack) : this.emulator.snapshot();
  }

  /** Ends the program and all that it started, and closes the terminal. */
  async close(): Promise<void> {
    this.pty.keepNodeAlive?.(true);
    this.pty.letEnd?.();
    // Output is still read meanwhile: a program that cannot write its farewell cannot end.
    await endProcesses(() => this.pty.members());
    await this.pty.close();
    this.cancelDuty();
  }
}
