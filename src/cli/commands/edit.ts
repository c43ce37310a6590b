import { join, resolve, sep } from "node:path";
import type { Option } from "commander";
import type { Replacement } from "../../input/replacement.js";
import type { EditOptions } from "../../jobs/edit.js";
import { causeOf, InputError } from "../../model/errors.js";
import { expandHome } from "../../model/home.js";
import { parseNumber, SPEED_RANGE } from "../../model/quantities.js";
import { type AddCommand, addFlags, flag, outputFlag, read, withExamples } from "../flags.js";
import { isFolder } from "../operands.js";
import { addOutputFlags, optionsFrom, type OutputFlags } from "../setting-flags.js";
import { startWatchdog } from "../signals.js";

/** A `--replace` or `--replace-pattern`, with the `--with` that followed it. */
interface Swap {
  readonly old: string;
  readonly isPattern: boolean;
  readonly replacement?: string;
}

type Flags = Omit<OutputFlags & EditOptions, "replace" | "speed"> & { replace?: Swap[]; speed?: string[] };

const STRAY_RANGE = /^(\d[\d.hms]*(-([\d.hms]*|last))?|last|marker:.*)$/;

function completed(replacement: string, swaps: Swap[] = []): Swap[] {
  const last = swaps.at(-1);
  if (!last || last.replacement !== undefined)
    throw new InputError("Each --with must follow a --replace or a --replace-pattern of its own");
  return swaps.with(-1, { ...last, replacement });
}

/** These three fill one list, since their order pairs them. */
function replacingFlags(): Option[] {
  const adding =
    (isPattern: boolean) =>
    (old: string, swaps: Swap[] = []): Swap[] => [...swaps, { old, isPattern }];
  const flags = [
    flag(
      "--replace <old[=new]>",
      "replace text on screen (casts, and GIFs made with --embed)",
      adding(false),
    ),
    flag("--replace-pattern <pattern>", "replace what a regular expression matches", adding(true)),
    flag("--with <new>", "the new text; the old is then taken whole, with any = in it", completed),
  ];
  for (const option of flags) option.attributeName = () => "replace";
  return flags;
}

async function replacementOf({ old, isPattern, replacement }: Swap): Promise<Replacement> {
  if (!isPattern) return replacement === undefined ? old : { pattern: old, replacement };
  if (replacement === undefined) throw new InputError("--replace-pattern needs a --with after it");
  const { compilePattern } = await import("../../model/pattern.js");
  // As in a tape, it may stand between slashes, with flags after them.
  const [, source = old, flags] = /^\/(.+)\/([ims]*)$/s.exec(old) ?? [];
  return { pattern: compilePattern(source, flags), replacement };
}

function parseSpeed(text: string): number {
  try {
    return parseNumber(text, SPEED_RANGE);
  } catch (error) {
    throw new InputError(`--speed: ${causeOf(error)}`);
  }
}

async function editOptions({
  replace = [],
  speed = [],
  ...flags
}: Flags): Promise<OutputFlags & EditOptions> {
  const overall = speed.findLast((text) => !text.includes("="));
  return {
    ...flags,
    replace: await Promise.all(replace.map(replacementOf)),
    speeds: speed.filter((text) => text.includes("=")),
    speed: overall === undefined ? undefined : parseSpeed(overall),
  };
}

/** `stopmo edit`. */
export const addEdit: AddCommand = (program, reporter) => {
  const command = program
    .command("edit")
    .description(
      "Change a recording without recording again. Frames go by their number, time or marker in the input, as `frames` lists them.",
    )
    .argument("<input>", "a cast, a GIF or a folder of PNG frames")
    .allowExcessArguments();
  addFlags(command, [
    outputFlag("where to write the result"),
    flag("--in-place", "write over the input"),
    flag("--drop <frames>", "leave out frames, as in 3,7-9 or 2s-4s or marker:install", read.list),
    flag("--keep <frames>", "keep only these, as in 10-40 or marker:build..", read.list),
    flag("--delay <frames=time>", "retime frames, as in 5=2s or last=3s", read.list),
    flag(
      "-s, --speed <[frames=]factor>",
      "play all, or some, this many times faster, as in 10-40=2",
      read.list,
    ),
    flag("--move <frames:before>", "9:2 puts frame 9 before frame 2; 9:end puts it last", read.list),
    ...replacingFlags(),
    flag("--append <other>", "add another recording at the end", read.list),
  ]);
  withExamples(
    addOutputFlags(command),
    "stopmo edit demo.gif -o cut.gif --drop 3,7-9 --delay 5=2s",
    "stopmo edit demo.cast -o safe.cast --replace-pattern 'ghp_\\w+' --with ghp_xxxx",
  ).action(async (input: string, flags: Flags) => {
    if (STRAY_RANGE.test(command.args[1] ?? ""))
      throw new InputError(`${command.args[1]} stands alone; join frames with commas, as in --drop 3,7`);
    if (command.args.length > 1 && flags.replace && !/[./]/.test(command.args[1]!))
      throw new InputError(
        "edit takes one input; a replacement's new text goes after --with, and text with spaces in quotes",
      );
    if (command.args.length > 1)
      throw new InputError(
        `edit takes one input; put -o before ${command.args[1]} to write it, or --append to add it`,
      );
    if (!flags.output && !flags.inPlace)
      throw new InputError("name an output with -o, or write over the input with --in-place");
    const isInput = (path: string): boolean => resolve(expandHome(path)) === resolve(expandHome(input));
    if (!flags.inPlace && flags.output?.some(isInput))
      throw new InputError(`-o would overwrite the input ${input}; give it another name, or add --in-place`);
    startWatchdog();
    const { edit } = await import("../../jobs/edit.js");
    const options = optionsFrom(await editOptions(flags), reporter);
    if (flags.inPlace && flags.output && !flags.output.some(isInput))
      options.onWarning?.(
        `${input} is not changed, since -o names another output; add -o ${input} to write it too`,
      );
    reporter.written(
      await edit(input, flags.output ?? (isFolder(expandHome(input)) ? join(input, sep) : input), options),
    );
  });
};
