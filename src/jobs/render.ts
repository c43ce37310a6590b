import type { Cast } from "../formats/cast/read.js";
import { warnOfBlinks } from "../input/embedded-film.js";
import { outgrowsSize, pacedCast, pacedFilm, type PacingOptions, resolvePacing } from "../input/pacing.js";
import { openCast } from "../input/recording.js";
import { resolveControl } from "../model/control.js";
import type { Warn } from "../model/errors.js";
import { EVENT } from "../model/event.js";
import { type Film, type Frame, repeatable } from "../model/frame.js";
import { castCopy } from "../output/cast-copy.js";
import { Exporter } from "../output/exporter.js";
import type { Written } from "../output/files.js";
import { warnOfIdleForRecording, warnOfIdleSettings } from "../output/idle-settings.js";
import { checkOutputs, type OutputOptions, outputsAt, resolveStyle } from "../output/output.js";
import { commitKeepingTakes } from "../output/takes.js";
import { mergeRepeats } from "../timeline/pace.js";

/** How a cast is converted. */
export interface RenderOptions extends OutputOptions, PacingOptions {}

/** A hold this long was more likely meant in milliseconds. */
const SUSPECT_SECONDS = 200;

function warnIfKeyless(cast: Cast, warn: Warn): void {
  for (const { code } of cast.events) if (code === EVENT.input) return;
  warn("the cast holds no keys to show; record it with --capture-input");
}

/** A film without the key strip that its cast holds. It is the same film if it has none. */
function withoutStrip(film: Film): Film {
  function* bare(): Generator<Frame> {
    for (const frame of film.frames) yield { ...frame, keys: undefined };
  }
  for (const { keys } of film.frames)
    if (keys) return { ...film, frames: repeatable(() => mergeRepeats(bare())) };
  return film;
}

/** Converts an asciicast (a path, `-` or an address), or a GIF that embeds one, to one output or several. */
export async function render(
  input: string,
  paths: string | readonly string[],
  options: RenderOptions = {},
): Promise<Written[]> {
  const reporting = resolveControl(options);
  const asked = outputsAt(paths, resolveStyle(options, reporting));
  checkOutputs(asked, [input]);
  warnOfIdleForRecording(asked, reporting.onWarning);

  const { cast, look: embeddedLook } = await openCast(input, reporting);
  const style = resolveStyle(embeddedLook, options, reporting);
  const outputs = outputsAt(paths, style);
  const pacing = resolvePacing(cast.header, options);
  const paced = pacedFilm(cast, pacing, { warn: reporting.onWarning, followsTitle: style.look.followTitle });
  const film = options.showKeys === false ? withoutStrip(paced) : paced;

  warnOfIdleSettings(outputs, reporting.onWarning);
  for (const { path } of outputs.filter(({ format }) => format.name === "png"))
    if (/,|^\s*markers\s*$/.test(pacing.select ?? ""))
      reporting.onWarning(
        `${path} holds only the last position of --select; a folder, as in frames/, holds each`,
      );
  if (options.idleTimeLimit === 0)
    reporting.onWarning(
      "an idle limit of 0 takes out all time; to keep every pause, give a long one, like 9999",
    );
  const lastSeconds = options.lastFrameDuration ?? 0;
  if (lastSeconds >= SUSPECT_SECONDS)
    reporting.onWarning(
      `the last frame's duration is in seconds, so it is held for ${lastSeconds} s; did you mean ${lastSeconds / 1000}?`,
    );
  if (embeddedLook && options.cursorBlink === false) warnOfBlinks(input, film.frames, reporting.onWarning);
  if (options.showKeys) warnIfKeyless(cast, reporting.onWarning);
  if (outgrowsSize(cast, pacing))
    reporting.onWarning(
      `the cast draws by position in ${cast.header.cols}×${cast.header.rows} cells, so a smaller size garbles it; --fit crops the picture`,
    );
  const exporter = new Exporter(reporting);
  const keepsEvents = pacing.select === undefined && !pacing.showKeys && !pacing.fit && film === paced;
  const isOnlyCopied = keepsEvents && outputs.every(({ format }) => format.holds === "events");
  if (isOnlyCopied && (options.fpsCap ?? options.lastFrameDuration) !== undefined)
    reporting.onWarning(
      "a cast that is copied has events and no frames, so --fps-cap and --last-frame-duration are ignored; give them when it is drawn",
    );
  const drafts = outputs.map((output) =>
    keepsEvents && output.format.holds === "events"
      ? castCopy(pacedCast(cast, pacing), output, reporting)
      : exporter.draft({ output, film }),
  );
  return commitKeepingTakes(drafts, reporting.onWarning);
}
