import { statSync } from "node:fs";
import { numberedFrames, openParts, type Part } from "../input/parts.js";
import { edit, editParts } from "../jobs/edit.js";
import type { Reporting } from "../model/control.js";
import { type Draft, freePath, renamed, type Written } from "../output/files.js";
import { warnOfIdleForRecording } from "../output/idle-settings.js";
import { outputAt, resolveStyle } from "../output/output.js";
import type { Splice } from "../output/splice.js";
import { type Chosen, editFlags } from "./choices.js";
import { lookFlags, lookInEffect } from "./look-fields.js";
import type { Outline, Status } from "./protocol.js";
import { type Material, problemsOf, stripFrames, type Subject } from "./subject.js";

/** Whether two paths lead to one file. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return first !== undefined && first.ino === second?.ino && first.dev === second.dev;
}

/** A cast, a GIF or a folder of PNG frames, which is edited as `stopmo edit` does it. */
export class RecordingSubject implements Subject {
  readonly kind = "recording";
  status: Status;
  private parts: readonly Part[] = [];

  constructor(
    readonly path: string,
    private readonly reporting: Reporting,
    private readonly onStatus: () => void,
  ) {
    const output = freePath(renamed(path, "-edited"), ".gif");
    this.status = { revision: 0, isRunning: false, output, problems: [] };
  }

  /** A file that cannot be read at first is an error. Later, the editor goes on with what it had. */
  async reload(): Promise<void> {
    try {
      this.parts = await openParts([this.path], this.reporting);
      this.status = { ...this.status, revision: this.status.revision + 1, problems: [] };
    } catch (error) {
      if (this.status.revision === 0) throw error;
      this.status = { ...this.status, problems: problemsOf(error) };
    }
    this.onStatus();
  }

  /** Its warnings are dropped, since measuring the output gives them again. */
  private preview({ edits, look }: Chosen): Splice {
    return editParts(this.parts, { ...edits, ...look }, { ...this.reporting, onWarning: () => undefined });
  }

  async outline(chosen: Chosen): Promise<Outline> {
    const { film, style, exporter } = this.preview(chosen);
    if (!film) return { frames: stripFrames(this.parts[0]!.pictures!), look: undefined };
    const renderer = await exporter.renderer(style.look, film.theme);
    const frames = numberedFrames({ ...this.parts[0]!, film: { frames: [...film.frames] } });
    return { frames: stripFrames(frames), look: lookInEffect(renderer) };
  }

  async material(chosen: Chosen): Promise<Material> {
    const splice = this.preview(chosen);
    const pictures = await splice.picturesFor(chosen.previewPath);
    if (pictures) {
      const input = this.parts[0]!.pictures!;
      const { width, height } = pictures[0]!;
      // Pictures of several sizes come out padded, as new ones.
      const isOneSize = input.every((picture) => picture.width === width && picture.height === height);
      return { pictures, input: isOneSize ? input : pictures };
    }
    const film = splice.film!;
    const output = outputAt(chosen.previewPath, splice.style);
    return { frames: [...film.frames], job: splice.exporter.job({ output, film }) };
  }

  async draft({ edits, look, previewPath }: Chosen, reporting: Reporting): Promise<Draft> {
    // A GIF's pictures are decoded in order, so two readers that shared them would keep winding each other back.
    const parts = this.parts[0]!.pictures ? await openParts([this.path], reporting) : this.parts;
    warnOfIdleForRecording([outputAt(previewPath, resolveStyle(look))], reporting.onWarning);
    return editParts(parts, { ...edits, ...look }, reporting).draft(previewPath);
  }

  async save({ edits, look }: Chosen, output: string, reporting: Reporting): Promise<Written> {
    const inPlace = isSameFile(this.path, output);
    const [written] = await edit(this.path, output, { ...edits, ...look, ...reporting, inPlace });
    return written!;
  }

  command({ edits, look }: Chosen, output: string): string[] {
    const inPlace = isSameFile(this.path, output) ? ["--in-place"] : [];
    return ["edit", this.path, "-o", output, ...inPlace, ...editFlags(edits), ...lookFlags(look)];
  }
}
