import { basename, extname } from "node:path";
import { CAST_PACING } from "../../model/defaults.js";
import { InputError } from "../../model/errors.js";
import { FPS_CAP_RANGE } from "../../model/quantities.js";
import type { RenderOptions } from "../../jobs/render.js";
import { type AddCommand, addFlags, flag, outputFlag, read, withExamples } from "../flags.js";
import { addOutputFlags, optionsFrom, type OutputFlags } from "../setting-flags.js";
import { watchIfLarge } from "../signals.js";

type Flags = OutputFlags & RenderOptions & { renderer?: string; fontHinting?: string; verbose?: boolean };

/** `stopmo render`. */
export const addRender: AddCommand = (program, reporter) => {
  const command = program
    .command("render")
    .description(
      "Convert an asciicast, with agg's flags and defaults. A cast that stopmo wrote keeps its own pauses, frames and ending, unless a flag says otherwise.",
    )
    .argument("<input>", "a cast (v1, v2 or v3), a GIF made with --embed, - or an http(s) address")
    .argument("[output]", "the ending picks the format (default: the input's name with .gif)")
    // asciicast2gif has -h for the height.
    .helpOption("--help");
  addFlags(command, [
    outputFlag("another output"),
    flag(
      "--idle-time-limit <seconds>",
      `the longest pause (default: the header's, or ${CAST_PACING.idleTimeLimit})`,
      read.seconds,
    ),
    flag(
      "--fps-cap <count>",
      `the most frames a second (default: ${CAST_PACING.fpsCap})`,
      read.number(FPS_CAP_RANGE),
    ),
    flag("--last-frame-duration <seconds>", `default: ${CAST_PACING.lastFrameDuration}`, read.seconds),
    flag(
      "--select <selector>",
      "a range or positions, timed after --speed and the idle limit: 5..30, 1m20s.., marker:build..marker:test, 10%,50%, event:9, markers",
    ),
    flag("-w, --cols <count>", "override the terminal's width", read.count),
    flag("-h, --rows <count>", "override the terminal's height", read.count),
    flag("--show-keys", "show the cast's input events in a strip"),
    flag("--no-show-keys", "leave out a strip that the cast holds"),
    flag("--renderer <name>", "").hideHelp(),
    flag("--font-hinting <boolean>", "").hideHelp(),
    flag("-v, --verbose", "").hideHelp(),
  ]);
  withExamples(
    addOutputFlags(command),
    "stopmo render talk.cast talk.gif --theme nord --speed 2",
    "stopmo render talk.cast v3.cast --cast-version 3",
  ).action(async (input: string, output: string | undefined, flags: Flags) => {
    watchIfLarge(input);
    const options = optionsFrom(flags, reporter);
    for (const [name, value] of Object.entries({
      "--renderer": flags.renderer,
      "--font-hinting": flags.fontHinting,
      "--verbose": flags.verbose,
    })) {
      if (value !== undefined) reporter.note(`stopmo: note: ${name} has no meaning here, and is ignored`);
    }
    const [{ render }, { holdCopy, renamed }, { isTake }] = await Promise.all([
      import("../../jobs/render.js"),
      import("../../output/files.js"),
      import("../../output/takes.js"),
    ]);
    const outputs = [output ?? [], flags.output ?? []].flat();
    if (outputs.length === 0 && input === "-")
      throw new InputError("name an output, as in `stopmo render - out.gif`");
    if (outputs.length === 0)
      outputs.push(renamed(basename(input.replace(/^(https?:[^?#]*).*/i, "$1")), ".gif"));
    // `render *.cast` makes the second of two recordings the output. The job itself keeps a take.
    const isTwin = output !== undefined && extname(output) === extname(input);
    const keepOld = isTwin && !isTake(output) ? holdCopy(output) : undefined;
    const written = await render(input, outputs, options);
    if (keepOld && !written[0]!.unchanged)
      reporter.control.onWarning(
        `${output} was taken as the output and replaced; its old contents are in ${keepOld()}. Name it with -o to keep no copy`,
      );
    reporter.written(written);
  });
};
