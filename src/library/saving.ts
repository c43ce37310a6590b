import { resolveControl } from "../model/control.js";
import type { Film } from "../model/frame.js";
import { Exporter } from "../output/exporter.js";
import type { Written } from "../output/files.js";
import { warnOfIdleSettings } from "../output/idle-settings.js";
import { checkOutputs, type OutputOptions, outputsAt, resolveStyle } from "../output/output.js";
import { spedUp } from "../timeline/pace.js";
import { TAPE_STYLE } from "./settings.js";

/** Writes a session's film. The outputs are checked before `takeFilm` is called. */
export async function saveFilm(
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
      "the terminal does not fit in width and height, so the picture is larger; give cols and rows",
    );
  return exporter.write(outputs.map((output) => ({ output, film })));
}
