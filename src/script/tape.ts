import type { ClockName } from "../model/clock.js";
import type { Location } from "../model/errors.js";
import type { Listing } from "../model/frame.js";
import type { Look } from "../model/look.js";
import type { OutputSettings } from "../model/output-settings.js";
import type { Pattern } from "../model/pattern.js";
import type { Session } from "../library/session.js";
import type { Workspace } from "../session/workspace.js";
import type { Lexer } from "./lexer.js";
import type { Typing } from "./public-lines.js";

/** What a script needs from whoever runs it, besides a session. */
export interface Host {
  snapshot(name: string): Promise<void>;
  screenshot(path: string): Promise<void>;
  /** Hands the keyboard to the user. Without a terminal it is an error, unless `isOver` can end it. */
  suspend(isOver?: () => Promise<boolean>): Promise<void>;
  /** Lets some time pass after a step. Unlike a script's own pause, it leaves the last frame its hold. */
  delay(ms: number): Promise<void>;
  warn(message: string, at: Location): void;
  warnUnlessInstalled(program: string): void;
  /** Told of a `Log` step's value. */
  log(value: string, at: Location): void;
  /** Runs a step, so that the host can report, pace or locate it. */
  perform(step: Omit<Step, "run">, run: () => Promise<unknown>): Promise<void>;
}

/** What the steps of a running tape share. */
export interface Playback {
  readonly session: Session;
  readonly workspace: Workspace;
  readonly host: Host;
  clipboard: string;
  waitPattern: Pattern;
  stepDelayMs: number;
}

/** Something that a tape says, with where it says it. */
export interface Said<T> {
  readonly value: T;
  readonly at: Location;
}

/** What the flags on an `Output` line set for that output alone. */
export type OutputFlags = Look & Partial<OutputSettings>;

/** A `Set` that has gone into the plan. */
export interface GivenSetting {
  readonly name: string;
  /** What it is of, if not of each output. */
  readonly of: "run" | "shell" | undefined;
  /** Its value as it stands in the tape. */
  readonly written: string;
  readonly at: Location;
  readonly isSourced: boolean;
  readonly outputsAbove: number;
}

/** What is settled before the program starts. */
export interface Plan {
  readonly look: Look;
  readonly outputSettings: Partial<OutputSettings>;
  readonly outputs: (Said<string> & { readonly flags: OutputFlags })[];
  readonly screenshots: Said<string>[];
  readonly snapshots: Said<string>[];
  readonly requires: Said<string>[];
  /** Folders to search for programs before the PATH, in this order. */
  readonly searchFolders: Said<string>[];
  readonly teardowns: Said<string>[];
  readonly plugins: string[];
  readonly masks: { readonly pattern: Pattern; readonly replacement: string; readonly at: Location }[];
  readonly env: Record<string, string>;
  /** Fixtures and setup commands that come before the first action. */
  readonly preparations: Said<(workspace: Workspace, signal: AbortSignal) => unknown>[];
  readonly settings: GivenSetting[];
  /** Where each setting of the look was last given. */
  readonly lookPlaces: Record<string, Location>;
  /** Where the look was last set, for a look that turns out not to work. */
  lookAt?: Location;
  /** Where it last sets the picture's width or height. */
  sizeAt?: Location;
  /** Where `Env` replaces the PATH, for a program that turns out not to be on it. */
  searchPathAt?: Location;
  /** Where `Env` sets PS1, which not every shell takes. */
  promptVariableAt?: Location;
  /** The variables that a `Mask` hides, each with the place of a later `Var` whose value no `Mask` has followed. */
  maskedVariables?: Map<string, Location | undefined>;
  launch?: Said<string>;
  /** Whether a step checks what the program does. */
  hasChecks?: boolean;
  /** Whether a `Copy` has come so far. */
  hasCopied?: boolean;
  shell?: Said<string>;
  prompt?: string;
  cols?: number;
  rows?: number;
  sandbox?: boolean;
  clock?: ClockName;
  date?: string;
  skip?: string;
  expectFailure?: string;
}

/** One thing that a running tape does. */
export type Run = (playback: Playback, signal: AbortSignal) => unknown;

/** A command of a tape, ready to run. */
export interface Step {
  readonly at: Location;
  /** Its line in the script that is run; for a sourced step, that of the `Source`. */
  readonly line: number;
  readonly text: string;
  readonly isAction: boolean;
  /** Whether it is kept from those who see the film. */
  readonly isPrivate?: boolean;
  readonly run: Run;
}

/** A tape that has been read without mistakes. */
export interface Tape {
  readonly plan: Plan;
  readonly steps: readonly Step[];
  readonly variableNames: readonly string[];
  /** Its lines, without those that are kept from those who see the film. */
  readonly lines: Listing["lines"];
  readonly typings: readonly Typing[];
}

/** What a command can see and do while it is read. */
export interface Reading {
  readonly lexer: Lexer;
  readonly plan: Plan;
  /** The command's name as written, and its place. */
  readonly name: string;
  readonly at: Location;
  /** Whether a step that needs the running program has come before. */
  readonly hasStarted: boolean;
  /** Whether such a step has been filmed, or a `Show` has followed it. */
  readonly hasFilmed: boolean;
  readonly isSourced: boolean;
  warn(message: string): void;
  /** Whether a word names a command: in any letter case, or exactly. */
  isCommand(word: string, exactly: boolean): boolean;
  /** The clause that suggests a command for a word that is none, or nothing. */
  suggestCommand(word: string): string;
  checkOutput(path: string): unknown;
  checkScreenshot(path: string): unknown;
  declare(variable: string, fallback: string): void;
  source(path: string): void;
}

/** A tape command, described once: the parser, its suggestions and the reference all come from this. */
export interface Command {
  readonly names: readonly string[];
  readonly syntax: string;
  readonly help: string;
  /** An `action` makes a frame and is followed by `StepDelay`; a `step` only needs the program to be running. */
  readonly kind?: "action" | "step";
  /** Whether what it says is never on screen, and may be a secret. Its line is not shown beside the film. */
  readonly isPrivate?: true;
  /** Whether it is there to fail a script whose program misbehaves. */
  readonly isCheck?: true;
  /** Whether it stops the filming, or starts it again. */
  readonly hides?: boolean;
  /** Reads the arguments. It may add to the plan, and may give something to run in its turn. */
  read(reading: Reading): Run | void;
}
