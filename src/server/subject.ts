import type { Job } from "../formats/job.js";
import type { Reporting } from "../model/control.js";
import { InputErrors, locate, StopmoError } from "../model/errors.js";
import type { Frame } from "../model/frame.js";
import type { Draft, Written } from "../output/files.js";
import type { Picture } from "../render/picture.js";
import { labelOf } from "../timeline/describe.js";
import type { Chosen } from "./choices.js";
import type { About, Outline, Status, StripFrame } from "./protocol.js";

/** Frames, with the job that says how an output draws them. */
export interface FrameMaterial {
  readonly frames: readonly Frame[];
  readonly job: Job;
}

/** The pictures that an output keeps, and all those of the input, in its order. */
export interface PictureMaterial {
  readonly pictures: readonly Picture[];
  readonly input: readonly Picture[];
}

/** What the filmstrip's frames are drawn from. */
export type Material = FrameMaterial | PictureMaterial;

/** A file that is open in the editor. Each method does what the command for that kind of file does. */
export interface Subject {
  readonly kind: About["kind"];
  readonly path: string;
  readonly status: Status;
  /** Takes the file as it is on disk now. `sources` is given the other files that it depends on. */
  reload(sources: Set<string>): Promise<void>;
  outline(chosen: Chosen): Promise<Outline>;
  material(chosen: Chosen): Promise<Material>;
  /** The output, to be measured. */
  draft(chosen: Chosen, reporting: Reporting): Promise<Draft>;
  /** Makes the terminal the size that a look gives it. */
  resize?(chosen: Chosen): Promise<void>;
  save(chosen: Chosen, output: string, reporting: Reporting): Promise<Written>;
  /** The settings of a tried look over which the flags of a tape's `Output` line would win. */
  overridden?(chosen: Chosen): string[];
  /** The arguments of `stopmo` that do as `save` does. */
  command(chosen: Chosen, output: string): string[];
  /** Waits for what is still running. */
  close?(): Promise<void>;
}

/** Frames as the filmstrip shows them, with the numbers and actions of `stopmo frames`. */
export function stripFrames(frames: readonly (Frame | Picture)[]): StripFrame[] {
  return frames.map((frame, index) => {
    const { durationMs, markers, line } = frame as Partial<Frame> & Pick<Frame, "durationMs">;
    return { number: index, action: labelOf(frame, frames[index - 1]), durationMs, markers, line };
  });
}

/** Each mistake that an error stands for. */
export function mistakesIn(error: unknown): readonly StopmoError[] {
  if (error instanceof InputErrors) return error.errors;
  return [error instanceof StopmoError ? error : new StopmoError(`unexpected error: ${String(error)}`)];
}

/** An error as the page lists it. */
export function problemsOf(error: unknown): string[] {
  return mistakesIn(error).map(({ message, at }) => locate(message, at));
}
