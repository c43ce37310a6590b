import type { ChildProcess } from "node:child_process";
import type { CellPixels } from "../model/image.js";
import type { Family } from "./family.js";
import type { TracedProgram } from "./linux/tracer/traced-program.js";
import type { Line, Probe } from "./probe.js";
import type { Exit, LineSettings, Program } from "./pty.js";
import { unix } from "./unix/unix.js";
import { windows } from "./windows/windows.js";

/** A terminal's size; that in pixels is 0 if unknown. */
export interface TerminalSize {
  readonly cols: number;
  readonly rows: number;
  readonly widthPx: number;
  readonly heightPx: number;
}

/** The terminal that a program is to be started on. */
export interface Connection {
  readonly size: TerminalSize;
  readonly line: Line;
  /** The socket of an editor's bridge, through which nothing comes unasked. */
  readonly bridgePath?: string | undefined;
  /** Must be done with the bytes when it returns. */
  onOutput(bytes: Buffer): void;
}

/** A program on a terminal, with all that it has started. */
export interface RunningProgram {
  readonly exit: Exit | undefined;
  readonly exited: Promise<Exit>;
  /** Tells whether the program rests, unless it is traced. */
  readonly probe?: Probe;
  readonly hasUnsentInput: boolean;
  write(data: string | Buffer): void;
  /** Passes on the output that is waiting. */
  drain(): void;
  resize(size: TerminalSize): void;
  lineSettings(): LineSettings | undefined;
  /** The leader of the job that has the terminal, if that can be told. */
  foregroundPid(): number | undefined;
  /** The ids of the program and its descendants. */
  members(): number[];
  /** The bytes sent that no program has read yet, if that can be told. */
  unreadInput?(): number | undefined;
  /** Says whether the program keeps Node.js from exiting, as it does at first. */
  keepNodeAlive?(keep: boolean): void;
  /** Lets time run freely, so that the program can end. */
  letEnd?(): void;
  /** Closes the terminal, once the members have been ended. */
  close(): Promise<void>;
}

export type { TracedProgram };
export type { Report } from "./linux/tracer/protocol.js";

/** Starts programs whose clocks are stopmo's. */
export interface Tracer {
  /** Gets ready, while the caller does other things. */
  prepare(): void;
  /** Has programs traced from this thread, which is faster. It must have no other work while one runs. */
  lendThread(): Promise<void>;
  /** Starts a program whose calendar reads `dateS`, or says why the system refuses. */
  start(program: Program, connection: Connection, dateS: number): TracedProgram | string;
}

/** Variables to set; `undefined` removes one. */
export type Variables = Readonly<Record<string, string | undefined>>;

/** A program and its arguments. */
export type CommandWords = [file: string, ...args: string[]];

/** Commands of the system's own shell that run without a terminal, and all that they leave running. */
export interface OffScreenCommands extends Family {
  /** Starts one, with no input and its output on pipes. */
  start(line: string, place: Pick<Program, "cwd" | "env">): ChildProcess;
  /** Runs one to its end, unheard, for a process that is exiting and can wait in no other way. */
  finish(line: string, place: Pick<Program, "cwd" | "env">, timeoutMs: number): void;
}

/** What differs between the systems that stopmo runs on. */
export interface System {
  /** Starts a program whose clocks are the machine's. With `quiet`, its rest is judged by its output alone. */
  start(program: Program, connection: Connection, settle: "auto" | "quiet"): RunningProgram;
  /** What the virtual clock needs, on a system that has it. */
  tracer(): Tracer | undefined;
  /** The size of a cell in the terminal that stopmo itself writes to, if that tells it. */
  ownCell(): CellPixels | undefined;
  /** The path that opens the user's keyboard, whatever standard input is. */
  readonly keyboardPath: string;
  /** The shell of a tape that names none. */
  defaultShell(): string;
  /** The shell that the user works in. */
  userShell(): string;
  /** The path of a program as a shell would find it, if there is one. */
  findProgram(name: string, searchPath: string, cwd: string): string | undefined;
  /** The name by which a program is known on every system: `vim` for `C:\Vim\VIM.EXE`. */
  programName(path: string): string;
  /** Splits a command line into words. One that needs a shell (pipes, variables, globs) is handed to the system's. */
  splitCommand(line: string): CommandWords;
  offScreenCommands(): OffScreenCommands;
  /** The form in which two names of variables are equal if they name the same one. */
  variableKey(name: string): string;
  /** The variables, besides `HOME` and XDG's, that make a folder the user's home. It makes the folders that they name. */
  makeHome(home: string): Variables;
  /** A UTF-8 locale that the system has. */
  readonly utf8Locale: string;
  /** Whether every locale that some variables name is installed. */
  hasLocales(variables: Variables): boolean;
  /** Renames a file over another, which some program may have open. */
  replaceFile(from: string, to: string): void;
  /** Whether Node.js and the editors can meet on a socket that is a file. */
  readonly hasSocketFiles: boolean;
  /** The command that shows an address in the user's browser, if there is a display to show it on. */
  browserCommand(address: string): CommandWords | undefined;
}

/** The system that stopmo is running on. */
export const system: System = process.platform === "win32" ? windows : unix;
