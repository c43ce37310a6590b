import { InputError } from "../model/errors.js";
import { isFolder, scriptPath } from "./operands.js";
import type { Reporter } from "./report.js";

async function scriptsUnder(folder: string, reporter: Reporter): Promise<string[]> {
  const { findScripts, passedOver } = await import("../runner/discover.js");
  const { scripts, sourced } = await findScripts([folder]);
  if (scripts.length === 0) throw new InputError(`no tapes or director scripts in ${folder}`);
  for (const each of sourced) if (each.hasOutputs) reporter.control.onWarning(passedOver(each));
  return scripts;
}

/** The scripts that some operands name. A folder stands for those under it, as in `stopmo test`. */
export async function scriptsNamed(names: readonly string[], reporter: Reporter): Promise<string[]> {
  const scripts: string[] = [];
  for (const path of names.map(scriptPath)) {
    scripts.push(...(isFolder(path) ? await scriptsUnder(path, reporter) : [path]));
  }
  return scripts;
}
