import { rmSync } from "node:fs";
import { fingerprintOf } from "../formats/fingerprint.js";
import { unstoppable } from "../model/control.js";
import { attempt, StepError } from "../model/errors.js";
import type { Film } from "../model/frame.js";
import { type Export, Exporter, framesOf } from "../output/exporter.js";
import { renamed } from "../output/files.js";
import { type Output, outputAt, resolveStyle, type Style } from "../output/output.js";
import { spedUp } from "../timeline/pace.js";
import { listingOf } from "./listing.js";
import type { Script } from "./load.js";
import type { Outcome } from "./run-script.js";
import type { ScriptOutputs } from "./setup.js";

/** Adds the fingerprint that `--check` needs where the timing can jitter and the format cannot be read back. */
function fingerprinted({ output, film }: Export): Film {
  if (output.format.comparedBy !== "fingerprint") return film;
  const frames = [...framesOf({ output, film })];
  if (!frames.some(({ sampled }) => sampled)) return film;
  // A folder of fonts is a path on one machine.
  const look = { ...output.look, fontDir: undefined, theme: output.look.theme ?? film.theme };
  const { loop, framerate } = output.settings;
  const { name, isVideo = false } = output.format;
  const shown: unknown[] = [look, loop || isVideo, framerate];
  if (name === "html")
    shown.push(
      film.listing,
      frames.flatMap(({ markers = [] }) => markers.map((marker) => marker.name)),
    );
  return { ...film, fingerprint: fingerprintOf(frames, JSON.stringify(shown)) };
}

/** The film for each output of a script that ran to its end. */
export function exportsOf(outcome: Outcome, outputs: ScriptOutputs): Export[] {
  const filming = outcome.filming!;
  const hasPage = outputs.films.some(({ format }) => format.name === "html");
  const whole = { ...filming.film(), listing: hasPage ? listingOf(outcome) : undefined };
  const masked = (output: Output): Output => ({ ...output, look: filming.masker.look(output.look) });
  const exports = outputs.films.map(masked).map((output) => {
    if (output.format.holds === "text" && outcome.steps.length)
      return { output, film: filming.stills(outcome.steps) };
    const film = { ...whole, frames: spedUp(whole.frames, output.settings.speed) };
    return { output, film: fingerprinted({ output, film }) };
  });
  if (outputs.screenshots.length === 0) return exports;
  const { frames, theme } = filming.stills(
    outputs.screenshots.map(({ path }) => outcome.screenshots.get(path)!),
  );
  for (const [index, frame] of [...frames].entries())
    exports.push({ output: masked(outputs.screenshots[index]!), film: { frames: [frame], theme } });
  return exports;
}

function failurePath({ path }: Script, format: "gif" | "html"): string {
  return renamed(path === "-" ? "out" : path, `.failed.${format}`);
}

/** Saves what was filmed up to a step's failure beside the script, as a GIF and a page, and notes where in the error. */
export async function saveFailure(outcome: Outcome, { look, settings }: Style): Promise<void> {
  const { script, filming, failure } = outcome;
  if (!filming || !(failure?.error instanceof StepError)) return;
  const { loop, embed } = settings;
  const style = resolveStyle(filming.masker.look(look), { loop, embed });
  const film = { ...filming.film(), listing: listingOf(outcome) };
  const exporter = new Exporter(unstoppable(filming.reporting));
  const save = async (path: string): Promise<string | undefined> => {
    // The step's failure is what must be reported.
    const [written] = await exporter.write([{ output: outputAt(path, style), film }]).catch(() => []);
    return written?.path;
  };
  failure.error.recordingPath = await save(failurePath(script, "gif"));
  failure.error.pagePath = await save(failurePath(script, "html"));
}

/** Removes what an earlier failure of a script left. */
export function forgetFailure(script: Script): void {
  for (const path of [failurePath(script, "gif"), failurePath(script, "html")])
    attempt(`remove ${path}`, () => rmSync(path, { force: true }));
}
