import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packageFile } from "../model/package-file.js";
import { addEdit } from "./commands/edit.js";
import { addFrames } from "./commands/frames.js";
import { addNew } from "./commands/new.js";
import { addOpen } from "./commands/open.js";
import { addPlay } from "./commands/play.js";
import { addRec, addRecord } from "./commands/rec.js";
import { addRender } from "./commands/render.js";
import { addRun } from "./commands/run.js";
import { addShot } from "./commands/shot.js";
import { addTest } from "./commands/test.js";
import { addThemes } from "./commands/themes.js";
import { addValidate } from "./commands/validate.js";
import { type AddCommand, quietFlag, warnOfRepeats, withExamples } from "./flags.js";
import { print, type Reporter } from "./report.js";

const COMMANDS: Record<string, AddCommand> = {
  run: addRun,
  render: addRender,
  shot: addShot,
  rec: addRec,
  record: addRecord,
  play: addPlay,
  frames: addFrames,
  edit: addEdit,
  open: addOpen,
  test: addTest,
  validate: addValidate,
  new: addNew,
  themes: addThemes,
};

/** The names of all commands. */
export const COMMAND_NAMES = Object.keys(COMMANDS);

/** The command line, or only some of its commands, which is quicker. Each loads its job only when it is run. */
export function buildProgram(reporter: Reporter, names: readonly string[] = COMMAND_NAMES): Command {
  const { version } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as { version: string };
  const program = new Command("stopmo")
    .description(
      "Stop-motion terminal screencasts. A tape runs commands: trust one as you would a shell script.",
    )
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => void print(text, "listing").catch((error) => process.exit(reporter.failure(error))),
      outputError: (text, write) => write(text.replace(/^error:/, "stopmo:")),
    });
  for (const name of names) COMMANDS[name]!(program, reporter);
  // VHS takes -q with any command.
  for (const command of program.commands.filter(
    ({ options }) => !options.some(({ short }) => short === "-q"),
  ))
    command.addOption(quietFlag().hideHelp());
  for (const command of program.commands) warnOfRepeats(command, reporter);
  program.hook("preAction", (_program, command) => {
    reporter.quiet = command.opts<{ quiet?: boolean }>().quiet ?? false;
  });
  return withExamples(program, "stopmo new demo && stopmo demo.tape", "stopmo render talk.cast talk.gif");
}
