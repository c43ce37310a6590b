import { isDeepStrictEqual } from "node:util";
import { formatOf } from "../formats/table.js";
import { resolveControl } from "../model/control.js";
import type { Film } from "../model/frame.js";
import { overlay } from "../model/look.js";
import { Exporter } from "../output/exporter.js";
import type { Written } from "../output/files.js";
import { warnOfIdleSettings } from "../output/idle-settings.js";
import {
  checkOutputs,
  checkScreenshotPath,
  type OutputOptions,
  outputsAt,
  resolveStyle,
} from "../output/output.js";
import { spedUp } from "../timeline/pace.js";
import { OUTPUT } from "./arguments.js";
import type { Filming } from "./filming.js";
import type { LaunchOptions } from "./launch.js";
import { DEFAULT_SETTINGS, TAPE_STYLE } from "./settings.js";

/** A closing pause that is shorter than this was more likely meant in seconds. */
const UNSEEN_MS = 10;

/** Hidden steps at the end are usually a clean-up, which has no use for a pause this long. */
const MEANT_TO_SHOW_MS = 2000;

/** What does the like of an option of the launch as a film is saved. */
const INSTEAD: Record<string, string> = {
  cols: "; fit crops it",
  rows: "; fit crops it",
  playbackSpeed: "; speed plays it faster",
};

/** The outputs are checked before `takeFilm` is called. */
async function saveFilm(
  paths: string | readonly string[],
  options: OutputOptions,
  takeFilm: () => Promise<Film>,
): Promise<Written[]> {
  const style = resolveStyle(TAPE_STYLE, options);
  const outputs = outputsAt(paths, style);
  const reporting = resolveControl(options);
  checkOutputs(outputs, []);
  warnOfIdleSettings(outputs, reporting.onWarning);
  const whole = await takeFilm();
  const film = { ...whole, frames: spedUp(whole.frames, style.settings.speed) };
  const exporter = new Exporter(reporting);
  const { cols, rows } = film.frames[0]!.screen;
  if (
    outputs.some(({ format }) => format.holds === "drawings") &&
    (await exporter.isOutgrown(style.look, film.theme, cols, rows.length))
  )
    reporting.onWarning(
      "the terminal does not fit in width and height, so the picture is larger; give fewer cols and rows, or a smaller fontSize",
    );
  return exporter.write(outputs.map((output) => ({ output, film })));
}

/** The steps of a session that write its film, or a still of it. */
export class Saving {
  constructor(
    private readonly filming: Filming,
    private readonly defaults: OutputOptions,
  ) {}

  /** A program may hand its launch's options to `save` too. New masks are added; other changes come too late. */
  private takeLaunchOptions({ masks, ...options }: LaunchOptions, hasVideo: boolean): void {
    const { filming } = this;
    const { cols, rows, framerate } = filming.capturer.options;
    const isForSaving = (name: string): boolean => name in OUTPUT && (name !== "framerate" || hasVideo);
    const launched: Record<string, unknown> = {
      ...DEFAULT_SETTINGS,
      ...this.defaults,
      cols,
      rows,
      framerate,
    };
    const late = Object.entries(options)
      .filter(
        ([name, value]) => !isForSaving(name) && value != null && !isDeepStrictEqual(value, launched[name]),
      )
      .map(([name]) => name);
    const instead = late.map((name) => INSTEAD[name]).find(Boolean) ?? "";
    if (late.length > 0)
      filming.reporting.onWarning(
        `what is saved is not changed by ${late.join(" or ")}, which must be set at the launch${instead}`,
      );
    for (const mask of masks ?? []) if (!filming.masker.has(mask)) filming.addMask(mask);
  }

  private write(
    paths: string | readonly string[],
    options: OutputOptions,
    takeFilm: () => Promise<Film>,
  ): Promise<Written[]> {
    const { filming } = this;
    this.takeLaunchOptions(
      options,
      [paths].flat().some((path) => formatOf(path).isVideo),
    );
    return saveFilm(paths, filming.masker.look(overlay(this.defaults, options)), async () => {
      const film = await takeFilm();
      filming.noteWritten([paths].flat(), film.frames);
      return film;
    });
  }

  private warnOfLastHide(): void {
    const { capturer, reporting } = this.filming;
    const { isHidden, isOpening, hiddenPauseMs } = capturer.frameLog;
    if (isHidden && (isOpening || hiddenPauseMs >= MEANT_TO_SHOW_MS))
      reporting.onWarning(
        `no show() follows hide(), so ${isOpening ? "nothing is" : "the last steps and sleep are not"} filmed`,
      );
  }

  film(paths: string | readonly string[], options: OutputOptions): Promise<Written[]> {
    const { filming } = this;
    return this.write(paths, options, async () => {
      await filming.finish();
      filming.warnOfUnseenHighlights();
      this.warnOfLastHide();
      filming.warnAtEnd("waitForPrompt()");
      const film = filming.film();
      const lastMs = [...film.frames].at(-1)!.durationMs;
      if (lastMs < UNSEEN_MS && filming.capturer.frameLog.pausedMs < UNSEEN_MS)
        filming.reporting.onWarning(
          `the film ends on a pause of ${Number(lastMs.toFixed(1))} ms, too brief to see; sleep takes milliseconds`,
        );
      filming.masker.warnOfIdle();
      return film;
    });
  }

  still(path: string, options: OutputOptions): Promise<Written[]> {
    const { filming } = this;
    checkScreenshotPath(path);
    return this.write(path, options, () => filming.step(() => filming.stills([filming.still()])));
  }
}
