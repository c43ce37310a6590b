import type { Screen } from "./screen.js";

/** A place in a file; line and column count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The text of that line, for quoting. */
  readonly source?: string | undefined;
}

/** Receives a message that does not stop the work. */
export type Warn = (message: string, at?: Location) => void;

/** An error that stopmo foresaw; its message says what to do. */
export class StopmoError extends Error {
  override name = "StopmoError";
  declare at?: Location | undefined;

  constructor(message: string, at?: Location) {
    super(message);
    if (at) this.at = at;
  }
}

/** Bad usage or bad input: a mistake in a tape, a cast, an option or a path. */
export class InputError extends StopmoError {
  override name = "InputError";
}

/** Every mistake found in one reading of a file. */
export class InputErrors extends InputError {
  constructor(readonly errors: readonly InputError[]) {
    super(errors.map((error) => locate(error.message, error.at)).join("\n"));
  }
}

/** A step that failed or timed out. */
export class StepError extends StopmoError {
  override name = "StepError";
  /** Where the recording up to the failure was saved, if it was. */
  declare recordingPath?: string | undefined;
  /** Where the page that shows it beside the script was saved, if it was. */
  declare pagePath?: string | undefined;

  declare screen: Screen | undefined;

  constructor(message: string, screen?: Screen) {
    super(message);
    // Node.js prints every enumerable field of an uncaught error, and a screen is thousands of numbers.
    Object.defineProperty(this, "screen", { value: screen, writable: true });
  }

  /** Without this, Vitest prints the hidden fields too. */
  toJSON(): object {
    return Object.fromEntries(Object.entries(this));
  }
}

/** A step that failed for want of something that a test needs, which says nothing of the program under test. */
export class UnreadyError extends StepError {}

/** Prefixes a message with `file:line:column:`, the form that editors jump to. */
export function locate(message: string, at?: Location): string {
  return at ? `${at.file}:${at.line}:${at.column}: ${message}` : message;
}

/** Gives a foreseen error a location, unless it has a more exact one already. */
export function placed(error: unknown, at: Location): unknown {
  if (error instanceof StopmoError && !(error instanceof InputErrors)) error.at ??= at;
  return error;
}

/** The code of a failed system call, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The cause of any error in plain words, without the code and path that Node.js adds. */
export function causeOf(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]+),/.exec(message)?.[1] ?? message;
}

/** Runs a file operation, and turns its failure into `cannot <what>: <cause>`. */
export function attempt<T>(what: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw error instanceof StopmoError ? error : new InputError(`cannot ${what}: ${causeOf(error)}`);
  }
}
