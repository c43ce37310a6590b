import { locate, type Warn } from "./errors.js";

/** How far some long work has come. */
export interface Progress {
  readonly path: string;
  readonly stage: "reading" | "writing";
  readonly done: number;
  /** Unknown while the input is first read. */
  readonly total: number | undefined;
}

/** How a caller follows and stops any work. */
export interface Control {
  signal?: AbortSignal;
  /** Told of each warning once. Without it, warnings are dropped: the library prints nothing. */
  onWarning?: Warn;
  /** Told of what is worth knowing and is no fault, such as the lines that took real time. */
  onNote?: (message: string) => void;
  onProgress?: (progress: Progress) => void;
}

/** A control with nothing missing. */
export type Reporting = Readonly<Required<Control>>;

const ignore = (): void => undefined;

/** Takes the control out of some options. Each warning is passed on only once, however often its input is read. */
export function resolveControl(options: Control): Reporting {
  const given = new Set<string>();
  const onWarning: Warn = (message, at) => {
    const key = locate(message, at);
    if (given.has(key)) return;
    given.add(key);
    options.onWarning?.(message, at);
  };
  return {
    signal: options.signal ?? new AbortController().signal,
    onWarning,
    onNote: options.onNote ?? ignore,
    onProgress: options.onProgress ?? ignore,
  };
}

/** The same reporting, which one more signal can stop. */
export function alsoStoppedBy(signal: AbortSignal, reporting: Reporting): Reporting {
  return { ...reporting, signal: AbortSignal.any([reporting.signal, signal]) };
}

/** The same reporting, whose warnings also go into a list, each with its place. */
export function alsoNotingIn<T extends Control>(warnings: string[], control: T): T {
  const onWarning: Warn = (message, at) => {
    warnings.push(locate(message, at));
    control.onWarning?.(message, at);
  };
  return { ...control, onWarning };
}

/** The same reporting, for work that must be finished even after the signal. */
export function unstoppable(reporting: Reporting): Reporting {
  return { ...reporting, signal: new AbortController().signal };
}

/** The error that ends a job at the user's wish. */
export function interruption(): Error {
  return new DOMException("interrupted", "AbortError");
}
