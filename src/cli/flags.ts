import { type Command, InvalidArgumentError, Option } from "commander";
import { CLOCK_NAMES, parseDate } from "../model/clock.js";
import { causeOf, InputError } from "../model/errors.js";
import { parseDurationMs, parseNumber, type Range } from "../model/quantities.js";
import { isOutputName } from "./operands.js";
import type { Reporter } from "./report.js";

/** Adds one command to the program. */
export type AddCommand = (program: Command, reporter: Reporter) => void;

/** A flag whose value is read by one of stopmo's own parsers. */
export function flag<T>(
  flags: string,
  help: string,
  parse?: (text: string, previous: T | undefined) => T,
): Option {
  const option = new Option(flags, help);
  if (!parse) return option;
  return option.argParser((text: string, previous: T | undefined) => {
    try {
      return parse(text, previous);
    } catch (error) {
      throw new InvalidArgumentError(causeOf(error).replace(/^e/, "E"));
    }
  });
}

/** Parsers for the values of flags. */
export const read = {
  number: (range: Range) => (text: string) => parseNumber(text, range),
  count: (text: string) => parseNumber(text, { min: 1, max: 1e6, whole: true }),
  seconds: (text: string) => parseDurationMs(text) / 1000,
  /** For a flag that may be given several times. */
  list: (text: string, previous: string[] = []) => [...previous, text],
};

/** Adds flags to a command, under a heading of its help if one is given. */
export function addFlags(command: Command, options: readonly Option[], heading?: string): Command {
  for (const option of options) command.addOption(heading ? option.helpGroup(heading) : option);
  return command;
}

/** `a.gif,b.txt` is two outputs, as in VHS, and `hello, world.gif` is one. */
function moreOutputs(text: string, previous: string[] = []): string[] {
  const parts = text.split(",");
  const isList = parts.every((part) => isOutputName(part) || /\.tape$/i.test(part));
  return [...previous, ...(isList ? parts : [text])];
}

/** The flag `-o`. */
export const outputFlag = (help: string): Option =>
  flag("-o, --output <path>", `${help}; may be repeated`, moreOutputs);

/** The flag `-q`. */
export const quietFlag = (): Option => flag("-q, --quiet", "report only errors");

function moreVariables(text: string, previous: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InputError("expected a name and a value, as in version=1.4");
  return { ...previous, [name]: value! };
}

/** The flag `--var`. */
export function varFlag(): Option {
  const option = flag("--var <name=value>", "the value of a tape's Var; may be repeated", moreVariables);
  option.attributeName = () => "vars";
  return option;
}

function checkedDate(text: string): string {
  parseDate(text);
  return text;
}

/** The flags that say how a script's clock runs. */
export const clockFlags = (): Option[] => [
  flag("--clock <name>", "the program's clock (default: virtual where it can be had)").choices(CLOCK_NAMES),
  flag(
    "--date <date>",
    'what the program\'s calendar reads at the start, like "2025-01-15 09:00"',
    checkedDate,
  ),
  flag("--realtime", "the same as --clock real"),
  flag(
    "--settle <probe>",
    "how to tell that the program rests: by the kernel where possible, or by quiet",
  ).choices(["auto", "quiet"]),
];

/** Of any flag that takes one value, the last counts. With those that choose a part, the others were surely meant too. */
export function warnOfRepeats(command: Command, reporter: Reporter): void {
  for (const name of ["select", "range", "grep"]) {
    let count = 0;
    command.on(`option:${name}`, () => {
      if (++count === 2)
        reporter.control.onWarning(`--${name} is given more than once, and only the last counts`);
    });
  }
}

/** Adds examples to a command's help. */
export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    "after",
    `\nExample${examples.length > 1 ? "s" : ""}:\n${examples.map((line) => `  ${line}`).join("\n")}`,
  );
}
