import type { Contents, Job } from "../formats/job.js";
import type { Reporting } from "../model/control.js";
import { CAST_THEME } from "../model/defaults.js";
import { type Film, type Frame, repeatable } from "../model/frame.js";
import type { Theme } from "../model/theme.js";
import { findTheme } from "../model/theme-catalogue.js";
import { blinkText } from "../render/blink.js";
import type { Renderer } from "../render/renderer.js";
import { withoutConcealed } from "../timeline/concealed.js";
import { blinkCursor, dropBriefer, mergeRepeats, rotate } from "../timeline/pace.js";
import { writeWithinBudget } from "./budget.js";
import type { Draft, Written } from "./files.js";
import { warnOfIdleKeyStyle } from "./idle-settings.js";
import type { CheckedLook, Output } from "./output.js";
import { pauseFor } from "./progress.js";
import { commitKeepingTakes } from "./takes.js";

/** A film, already at its output's speed, and the output that it goes to. */
export interface Export {
  readonly output: Output;
  readonly film: Film;
}

/** The frames of a film as its output shows them. */
export function framesOf({ output, film }: Export): Iterable<Frame> {
  const { holds, moves, leastDelayMs } = output.format;
  const { embed, loopOffset } = output.settings;
  const seen = holds !== "drawings" || embed ? repeatable(() => withoutConcealed(film.frames)) : film.frames;
  if (!moves) return seen;
  const lit = repeatable(() => blinkText(seen));
  const blinking = output.look.cursorBlink ? repeatable(() => mergeRepeats(blinkCursor(lit))) : lit;
  const looped = loopOffset ? repeatable(() => rotate(blinking, loopOffset)) : blinking;
  return leastDelayMs ? repeatable(() => mergeRepeats(dropBriefer(looped, leastDelayMs))) : looped;
}

/** Writes films to their outputs. Outputs in the same look share a renderer. */
export class Exporter {
  private readonly renderers = new Map<string, Promise<Renderer>>();

  constructor(readonly reporting: Reporting) {}

  /** The renderer for a look; the film's own theme serves if the look names none. The drawing code loads only now. */
  renderer(look: CheckedLook, filmTheme?: Theme): Promise<Renderer> {
    const theme = look.theme ?? filmTheme ?? findTheme(CAST_THEME);
    const key = JSON.stringify({ ...look, theme });
    const renderer =
      this.renderers.get(key) ??
      import("../render/renderer.js").then(({ Renderer }) =>
        Renderer.create(look, theme, this.reporting.onWarning),
      );
    this.renderers.set(key, renderer);
    return renderer;
  }

  /** Whether a terminal needs a larger picture than a look asks for. */
  async isOutgrown(
    look: CheckedLook,
    theme: Theme | undefined,
    cols: number,
    rows: number,
  ): Promise<boolean> {
    if (look.fit || (look.width ?? look.height) === undefined) return false;
    const [renderer, { isOutgrown }] = await Promise.all([
      this.renderer(look, theme),
      import("../render/grid.js"),
    ]);
    return isOutgrown(renderer.settings, renderer.atlas, renderer.grid({ cols, rows }));
  }

  /** All that a format's writer is told. */
  job({ output, film }: Export): Job {
    const { path, look, settings } = output;
    return {
      ...settings,
      film: { ...film, theme: look.theme ?? film.theme, frames: framesOf({ output, film }) },
      renderer: () => this.renderer(look, film.theme),
      pause: pauseFor(path, this.reporting),
      warn: this.reporting.onWarning,
    };
  }

  /** The draft that writes a film in its output's format. */
  draft({ output, film }: Export): Draft {
    const jobIn = (look: CheckedLook): Job => this.job({ output: { ...output, look }, film });
    const write = async (temporary: string): Promise<Contents> => {
      warnOfIdleKeyStyle(output, film.frames, this.reporting.onWarning);
      if (output.format.hasBudget) return writeWithinBudget(output, jobIn, temporary);
      const writer = await output.format.load();
      return writer(jobIn(output.look), temporary);
    };
    return { path: output.path, write };
  }

  /** Writes all of the films, or none. */
  write(exports: readonly Export[]): Promise<Written[]> {
    const drafts = exports.map((each) => this.draft(each));
    return commitKeepingTakes(drafts, this.reporting.onWarning);
  }
}
