import { existsSync } from "node:fs";
import type { ShotOptions } from "../../jobs/shot.js";
import { DEFAULT_GRID, SHOT } from "../../model/defaults.js";
import { parseDurationMs } from "../../model/quantities.js";
import { InputError } from "../../model/errors.js";
import { isOutputName } from "../operands.js";
import { startClock } from "../clock.js";
import {
  type AddCommand,
  addFlags,
  clockFlags,
  flag,
  outputFlag,
  quietFlag,
  read,
  withExamples,
} from "../flags.js";
import { addLookFlags, optionsFrom, type OutputFlags } from "../setting-flags.js";
import { strayFlag } from "../stray-flags.js";

type Flags = OutputFlags & ShotOptions & { timeout?: number };

/** Several words have been through the user's shell already, so each is quoted to stay one. */
function commandLine(words: readonly string[]): string {
  const quoted = (word: string): string => {
    if (/^[\w./:,=@%+-]+$/.test(word)) return word;
    // A mask sees through backslashes, and not through quotes in the middle of its text.
    return word.includes("'") ? `"${word.replace(/["$`\\]/g, "\\$&")}"` : `'${word}'`;
  };
  return words.length === 1 ? words[0]! : words.map(quoted).join(" ");
}

const QUOTING_HINT = 'Give the command and its own flags in quotes, as in `stopmo shot "ls -l"`.\n';

/** `stopmo shot`. */
export const addShot: AddCommand = (program, reporter) => {
  const command = program
    .command("shot")
    .description("Picture all of one command's output as a still, cropped to fit, with no tape.")
    .argument("<command...>", "a command line in quotes, or its words after --");
  const { outputError } = command.configureOutput();
  command.configureOutput({
    outputError: (text, write) =>
      outputError!(text + (text.includes("unknown option") ? QUOTING_HINT : ""), write),
  });
  addFlags(command, [
    outputFlag("a .png or an .svg (default: shot.png)"),
    flag("--show-command", "put the command above its output"),
    flag("--mask <text>", "hide this text behind asterisks; may be repeated", read.list),
    flag("--cols <count>", `the terminal's width (default: ${DEFAULT_GRID.cols})`, read.count),
    flag(
      "--rows <count>",
      `the terminal's height, for a program that fills or redraws it (default: ${DEFAULT_GRID.rows})`,
      read.count,
    ),
    flag("--timeout <time>", `how long it may take (default: ${SHOT.timeoutMs / 1000}s)`, parseDurationMs),
    ...clockFlags(),
    quietFlag(),
  ]);
  program.hook("preSubcommand", (_program, chosen) => {
    const stray = chosen === command && strayFlag(command, program.args.slice(1));
    if (!stray) return;
    const message = `${stray} is taken as stopmo's flag; if it is the command's, put the command in quotes or after --`;
    if (/^(-h|--help)$/.test(stray)) throw new InputError(message);
    reporter.control.onWarning(message);
  });
  withExamples(
    addLookFlags(command),
    'stopmo shot "ls -l --color" -o ls.png',
    "stopmo shot --show-command --window-bar Colorful -o log.svg -- git log --oneline -5",
  ).action(async (words: string[], flags: Flags) => {
    if (
      words.length === 2 &&
      words[0]!.includes(" ") &&
      isOutputName(words[1]!) &&
      !(flags.output && existsSync(words[0]!))
    )
      throw new InputError(`to write ${words[1]}, put -o before it`);
    if (words.length > 1 && words[0]!.includes(" ") && !existsSync(words[0]!))
      reporter.control.onWarning(
        "a command in quotes has more words after it, so it is taken as a program's name; quote all of it, and give each --mask one text",
      );
    const last = words.at(-1)!;
    if (words.length > 1 && !flags.output && /\.(png|svg)$/i.test(last) && !existsSync(last))
      reporter.control.onWarning(
        `${last} is taken as a word of the command; to write it, ${words.at(-2) === "-o" ? "move it and its -o before --" : "put -o before it"}`,
      );
    if (words.slice(1).some((word) => /^--mask(=|$)/.test(word)))
      reporter.control.onWarning(
        "--mask is taken as a word of the command, and hides nothing; if it is stopmo's, move it before --",
      );
    await startClock(flags, true);
    const { shot } = await import("../../jobs/shot.js");
    const options = { ...optionsFrom(flags, reporter), timeoutMs: flags.timeout };
    reporter.written(await shot(commandLine(words), flags.output ?? "shot.png", options));
  });
};
