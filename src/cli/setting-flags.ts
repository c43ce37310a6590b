import type { Command, Option } from "commander";
import { LOOK_SETTINGS, type LookSetting } from "../model/look.js";
import { OUTPUT_SETTINGS } from "../model/output-settings.js";
import type { OutputOptions } from "../output/output.js";
import { addFlags, flag, quietFlag } from "./flags.js";
import type { Reporter } from "./report.js";

type Row = LookSetting & { readonly key: string };

/** What the flags of a command that writes films come to. */
export type OutputFlags = OutputOptions & { output?: string[] };

/** A row's sentence in the manner of the other flags' help, with its defaults where they are numbers. */
function helpOf({ help, default: usual, tapeDefault }: Row): string {
  const phrase = help.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase()).replace(/\.$/, "");
  const defaults = [];
  if (Number.isFinite(usual)) defaults.push(usual);
  if (Number.isFinite(tapeDefault)) defaults.push(`${tapeDefault} for a tape`);
  return defaults.length ? `${phrase} (default: ${defaults.join("; ")})` : phrase;
}

function switchFlag(names: string, help: string): Option {
  const option = flag(names, help);
  option.preset(!option.negate);
  // Commander gives a --no- flag a default, which would override what a tape or an edited GIF says.
  option.negate = false;
  return option;
}

function flagFor({ key, values }: Row, names: string, help: string): Option {
  const parse = (text: string, earlier: unknown): unknown =>
    values.read(values.kind === "list" ? [earlier ?? [], text].flat() : text);
  const option = values.kind === "switch" ? switchFlag(names, help) : flag(names, help, parse);
  // Whatever the flag is called, its value goes under the library's name for it.
  option.attributeName = () => key;
  return option;
}

function flagsFor(row: Row): Option[] {
  if (!row.flag) return [];
  const main = flagFor(row, row.flag, helpOf(row));
  const argument = / <.*/.exec(row.flag)?.[0] ?? "";
  const aliases = row.flagAliases ?? [];
  const flags = [main, ...aliases.map((name) => flagFor(row, name + argument, `the same as ${main.long}`))];
  if (main.long!.startsWith("--no-")) {
    flags.push(flagFor(row, main.long!.replace("no-", ""), `undo ${main.long}`).hideHelp());
  } else if (row.values.kind === "switch") {
    const opposite = flagFor(row, main.long!.replace("--", "--no-"), `turn ${main.long} off`);
    // Any switch can be turned off over a tape's setting, but the help lists only those that are on by default.
    flags.push(opposite.hideHelp(!row.default && !row.tapeDefault));
  }
  return flags;
}

/** Adds the flags that every command which draws has: one for each row of the look's table. */
export function addLookFlags(command: Command): Command {
  return addFlags(command, LOOK_SETTINGS.flatMap(flagsFor), "Look:");
}

/** Adds the flags that every command which writes films has: the look's, and the output settings' that it lacks. */
export function addOutputFlags(command: Command): Command {
  const isNew = ({ long }: Option): boolean => !command.options.some((own) => own.long === long);
  const flags = [...OUTPUT_SETTINGS.flatMap(flagsFor).filter(isNew), quietFlag()];
  return addFlags(addLookFlags(command), flags, "Output:");
}

/** Turns parsed flags into a job's options, which report to the reporter. */
export function optionsFrom<T extends OutputFlags>(flags: T, reporter: Reporter): T & Reporter["control"] {
  return { ...flags, ...reporter.control };
}
