import { resolveControl } from "../model/control.js";
import { Exporter } from "../output/exporter.js";
import type { Written } from "../output/files.js";
import { warnOfIdleLook, warnOfIdleSettings } from "../output/idle-settings.js";
import { loadScript } from "../runner/load.js";
import { exportsOf, forgetFailure, saveFailure } from "../runner/results.js";
import { runScript } from "../runner/run-script.js";
import { resolveOutputs, resolveSetup, type RunOptions, warnOfOutgrown } from "../runner/setup.js";

/** Runs a tape (`-` is standard input) or a director script, and writes its outputs. */
export async function run(path: string, given: RunOptions = {}): Promise<Written[]> {
  const reporting = resolveControl(given);
  const options = { ...given, ...reporting };
  const exporter = new Exporter(reporting);
  const script = await loadScript(path, options);
  const outputs = resolveOutputs(script, options);
  warnOfIdleSettings(outputs.films, reporting.onWarning);
  warnOfIdleLook([...outputs.films, ...outputs.screenshots], given, reporting.onWarning);
  const setup = await resolveSetup(script, options, exporter);
  await warnOfOutgrown(script, outputs, setup, exporter);

  const outcome = await runScript(script, setup, reporting);
  if (outcome.failure) {
    await saveFailure(outcome, setup.style);
    throw outcome.failure.error;
  }
  forgetFailure(script);

  return exporter.write(exportsOf(outcome, outputs));
}
