import type { Warn } from "../model/errors.js";
import type { GivenSetting, Plan } from "./tape.js";

function warnOfReplaced(earlier: GivenSetting, later: GivenSetting, outputCount: number, warn: Warn): void {
  const { name, of, at } = later;
  if (!later.isSourced && outputCount > 1 && earlier.outputsAbove < later.outputsAbove) {
    const advice = of ? "write a tape for each" : "for one alone, put a flag on its Output line";
    warn(`this ${name} replaces the one above for every output; ${advice}`, at);
  } else if (later.isSourced)
    warn(
      `this has no effect, as ${at.file}:${at.line} sets ${name} again; move it below the Source`,
      earlier.at,
    );
  else warn(`this has no effect, as line ${at.line} sets ${name} again`, earlier.at);
}

/** Warns of each `Set` of the tape itself that does nothing. To override a sourced tape's is no slip. */
export function warnOfIdleSets({ settings, outputs, launch }: Plan, warn: Warn): void {
  const last = new Map(settings.map((setting) => [setting.name, setting]));
  for (const setting of settings.filter(({ isSourced }) => !isSourced)) {
    const { name, of, written, at } = setting;
    if (launch && of === "shell")
      warn(
        `Launch runs in place of the shell, so Set ${name} does not apply to it; to start from a shell, Type the command`,
        at,
      );
    else if (last.get(name)!.written !== written)
      warnOfReplaced(setting, last.get(name)!, outputs.length, warn);
  }
}
