import { resolveControl } from "../model/control.js";
import { differenceOf } from "../output/difference.js";
import { Exporter } from "../output/exporter.js";
import { loadScript } from "../runner/load.js";
import { exportsOf } from "../runner/results.js";
import { runScript } from "../runner/run-script.js";
import { resolveOutputs, resolveSetup, type RunOptions } from "../runner/setup.js";

/** An output held against what its script now gives. */
export interface Checked {
  readonly path: string;
  /** How it is out of date, if it is. */
  readonly difference: string | undefined;
}

/** Runs a script and holds each output on disk against the result. It writes none of them. */
export async function check(path: string, given: RunOptions = {}): Promise<Checked[]> {
  const reporting = resolveControl(given);
  const options = { ...given, ...reporting };
  const exporter = new Exporter(reporting);
  const script = await loadScript(path, options);
  const outputs = resolveOutputs(script, options);
  const setup = await resolveSetup(script, { ...options, updateSnapshots: "none" }, exporter);

  const outcome = await runScript(script, setup, reporting);
  if (outcome.failure) throw outcome.failure.error;

  const { isRepeatable } = outcome.filming!.capturer;
  const results: Checked[] = [];
  for (const fresh of exportsOf(outcome, outputs))
    results.push({ path: fresh.output.path, difference: await differenceOf(fresh, exporter, isRepeatable) });
  return results;
}
