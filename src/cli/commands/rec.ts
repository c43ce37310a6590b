import { setTimeout as delay } from "node:timers/promises";
import type { Command } from "commander";
import type { RecordOptions } from "../../jobs/record.js";
import { RECORDING } from "../../model/defaults.js";
import { SPEED_RANGE } from "../../model/quantities.js";
import { type AddCommand, addFlags, flag, outputFlag, read, withExamples } from "../flags.js";
import { print, type Reporter } from "../report.js";
import { addOutputFlags, optionsFrom, type OutputFlags } from "../setting-flags.js";
import { spareFromWatchdog } from "../signals.js";

type Flags = OutputFlags & RecordOptions & { countdown?: number };

const SHELL_HELP = "run this shell in place of yours";

function addRecordingFlags(command: Command): Command {
  addFlags(command, [
    outputFlag("another output"),
    flag("-c, --command <line>", "run this in place of your shell").conflicts("shell"),
    flag(
      "--prefix <key>",
      `the control key, in kbd notation (default: ${RECORDING.prefix}); pressed twice, it is sent`,
    ),
    flag("--countdown <seconds>", "wait before starting", read.seconds),
    flag(
      "-i, --idle-time-limit <seconds>",
      `the longest pause (default: ${RECORDING.idleTimeLimit})`,
      read.seconds,
    ),
    flag("--stdin, --capture-input", "store your keys in the cast, except at password prompts"),
    flag("--show-keys", "store your keys, and show them in a strip in the outputs that are drawn"),
    flag("--title <text>", "the cast's title"),
    flag("--overwrite", "keep no copy, as NAME~, of a file that an output replaces"),
  ]);
  return addOutputFlags(command);
}

/** Records to some outputs, of which `-` is a tape on standard output. */
async function recordTo(outputs: readonly string[], flags: Flags, reporter: Reporter): Promise<void> {
  const beforeStart = async (): Promise<void> => {
    for (let left = flags.countdown ?? 0; left > 0; left--) {
      reporter.note(`recording in ${Math.ceil(left)}…`);
      await delay(Math.min(left, 1) * 1000, undefined, { signal: reporter.signal });
    }
    reporter.note(
      `recording; after ${flags.prefix ?? "Ctrl+]"}, p pauses or resumes, m sets a marker and q stops`,
    );
  };
  spareFromWatchdog();
  const { record } = await import("../../jobs/record.js");
  const files = outputs.filter((output) => output !== "-");
  const onTape = outputs.includes("-") ? print : undefined;
  try {
    reporter.written(await record(files, { ...optionsFrom(flags, reporter), beforeStart, onTape }));
  } catch (error) {
    if (!reporter.signal.aborted) throw error;
    // The outputs are written after a signal too, so a failure is news.
    reporter.error(error);
  }
  reporter.signal.throwIfAborted();
}

/** `stopmo rec`. */
export const addRec: AddCommand = (program, reporter) => {
  const command = program
    .command("rec")
    .description(
      "Record by hand, one frame per action. After Ctrl+], p pauses or resumes, m sets a marker and q stops.",
    )
    .argument(
      "[output]",
      "any format, a .tape of what you type, or - to print that (default: recording.gif, numbered if that exists)",
    )
    .addOption(flag("--shell <program>", SHELL_HELP));
  withExamples(
    addRecordingFlags(command),
    "stopmo rec demo.cast -c 'emacs -nw'",
    "stopmo rec demo.gif -o demo.tape",
  ).action(async (output: string | undefined, flags: Flags) => {
    const outputs = [output ?? [], flags.output ?? []].flat();
    const { freePath } = await import("../../output/files.js");
    await recordTo(outputs.length ? outputs : [freePath("recording", ".gif")], flags, reporter);
  });
};

/** `stopmo record`, which is `rec` with VHS's default output and its `-s`. */
export const addRecord: AddCommand = (program, reporter) => {
  const command = program
    .command("record", { hidden: true })
    .description("Record by hand and print a tape of what you type, as `vhs record` does.")
    .argument("[output]", "as for `rec` (default: -)")
    .addOption(flag("-s, --shell <program>", SHELL_HELP))
    .addOption(flag("--speed <factor>", "play this many times faster", read.number(SPEED_RANGE)));
  withExamples(addRecordingFlags(command), "stopmo record > demo.tape").action(
    (output: string | undefined, flags: Flags) => {
      const outputs = [output ?? [], flags.output ?? []].flat();
      return recordTo(outputs.length ? outputs : ["-"], flags, reporter);
    },
  );
};
