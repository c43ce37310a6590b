import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { attempt, InputError, locate } from "../../model/errors.js";
import { expandHome } from "../../model/home.js";
import { isScriptName } from "../../model/script-name.js";
import type { RunOptions, StepReport } from "../../runner/setup.js";
import { startClock } from "../clock.js";
import {
  type AddCommand,
  addFlags,
  clockFlags,
  flag,
  outputFlag,
  read,
  varFlag,
  withExamples,
} from "../flags.js";
import { headOfFile, isOutputName, isRecording } from "../operands.js";
import { addOutputFlags, optionsFrom, type OutputFlags } from "../setting-flags.js";
import { EXIT, printable, type Reporter } from "../report.js";
import { scriptsNamed } from "../scripts.js";

type Flags = OutputFlags &
  RunOptions & {
    check?: boolean;
    watch?: boolean;
    update?: boolean;
    log?: string;
    jobs?: number;
    publish?: boolean;
  };

/** How a log starts, unless it is empty. */
const LOG_START = /^( *\d+\.\d{3}s +\d+ms |$)/;

async function openLog(
  path: string,
  scripts: readonly string[],
  reporter: Reporter,
): Promise<(report: StepReport) => void> {
  if (isScriptName(path))
    throw new InputError(
      `--log takes the name of the log, and ${path} is a script's; write --log steps.log ${path}`,
    );
  const { checkWritable, holdCopy } = await import("../../output/files.js");
  checkWritable(path, scripts);
  if (!LOG_START.test(headOfFile(path)?.toString("latin1") ?? ""))
    reporter.control.onWarning(
      `${path} is replaced by the log; its old contents are in ${holdCopy(path)?.()}`,
    );
  attempt(`write ${path}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, "");
  });
  return ({ at, text, startMs, realMs, result }) => {
    const line = `${(startMs / 1000).toFixed(3).padStart(8)}s ${realMs.toFixed(0).padStart(5)}ms ${locate(`${text} => ${result}`, at)}`;
    appendFileSync(path, `${line.replace(/\n\s*/g, " ")}\n`);
  };
}

/** `writers` has the script that last wrote each path. */
async function runOne(
  script: string,
  options: Flags,
  reporter: Reporter,
  writers: Map<string, string>,
): Promise<number> {
  try {
    if (!options.check) {
      const written = await (await import("../../jobs/run.js")).run(script, options);
      reporter.written(written);
      for (const { path } of written) {
        const other = writers.get(resolve(path)) ?? script;
        if (other !== script)
          options.onWarning?.(`${script} and ${other} both write ${path}; give each its own name`);
        writers.set(resolve(path), script);
      }
      return EXIT.done;
    }
    const results = await (await import("../../jobs/check.js")).check(script, options);
    for (const { path, difference } of results) {
      if (difference)
        reporter.say(`${path} is out of date: ${printable(difference).replaceAll("\n", "\n  ")}`);
      else reporter.note(`${path} is up to date`);
    }
    return results.some(({ difference }) => difference) ? EXIT.failed : EXIT.done;
  } catch (error) {
    return reporter.failure(error);
  }
}

/** Refuses, before any script is run, what was meant as an output or is a recording. */
function checkScripts(scripts: readonly string[]): void {
  for (const [index, path] of scripts.entries()) {
    const head = headOfFile(path);
    const followsScript = index > 0 && (scripts[0] === "-" || isScriptName(scripts[0]!));
    if (isOutputName(path) && (followsScript || (index > 0 && (!head || isRecording(head)))))
      throw new InputError(
        `${path} is no script; to write it, put -o first: \`stopmo ${scripts[0]} -o ${path}\``,
      );
    if (index > 0 && !head && /^\w+=/.test(path) && !isScriptName(path))
      throw new InputError(`${path} is no script; to set a variable, write --var ${path}`);
    if (head && isRecording(head))
      throw new InputError(`${path} is a recording and no script; \`stopmo render\` converts it`);
  }
}

async function runAll(names: string[], flags: Flags, reporter: Reporter): Promise<void> {
  const scripts = await scriptsNamed(names, reporter);
  const jobs = flags.show || flags.step ? 1 : (flags.jobs ?? 1);
  await startClock(flags, scripts.length === 1 || (jobs === 1 && !flags.watch));
  checkScripts(scripts);
  if (flags.publish) throw new InputError("there is no --publish: stopmo writes files, and does no hosting");
  if (flags.output && scripts.length > 1)
    throw new InputError("-o names the outputs of one script, and there are several");
  if (flags.watch && scripts.includes("-")) throw new InputError("--watch needs a file, not standard input");
  const options: Flags = {
    ...optionsFrom(flags, reporter),
    outputs: flags.output,
    updateSnapshots: flags.update ? "all" : undefined,
    onStep: flags.log === undefined ? undefined : await openLog(flags.log, scripts, reporter),
    onLog: (value, at) => flags.show || flags.step || reporter.note(locate(printable(value), at)),
  };
  if (flags.check && flags.update) options.onWarning?.("--check writes nothing, so --update has no effect");
  const writers = new Map<string, string>();
  if (flags.watch) {
    const { watch } = await import("../../runner/watch.js");
    const again = (script: string) => async (sources: Set<string>) => {
      await runOne(script, { ...options, sources }, reporter, writers);
      if (!reporter.signal.aborted) reporter.note(`watching ${script} for changes; Ctrl+C stops`);
    };
    await Promise.all(scripts.map((script) => watch(script, again(script), reporter.signal)));
  }
  const { inParallel } = await import("../../model/parallel.js");
  const statuses = await inParallel(scripts, jobs, async (script) =>
    reporter.signal.aborted ? EXIT.interrupted : runOne(script, options, reporter, writers),
  );
  process.exitCode = Math.max(...statuses);
}

/** `stopmo run`. */
export const addRun: AddCommand = (program, reporter) => {
  const command = program
    .command("run")
    .description("Run tapes or emacs-director scripts. `stopmo demo.tape` is short for it.")
    .argument("<script...>", "a .tape, an .el, a folder of them, or - for a tape on standard input");
  addFlags(command, [
    outputFlag("write this in place of the script's outputs; screenshots are still written"),
    varFlag(),
    ...clockFlags(),
    flag("--show", "mirror the screen here; on a terminal, in real time"),
    flag("--step", "mirror, and wait for a key before each action (c continues, q quits)"),
    flag("--watch", "run again when the script or a file that it sources changes"),
    flag("--check", "write nothing; fail if an output on disk is out of date"),
    flag("--update", "rewrite snapshots that differ"),
    flag("--log <file>", "write each step with its time and result", expandHome),
    flag("-j, --jobs <count>", "how many scripts run at once (default: 1)", read.count),
    flag("--cols <count>", "the terminal's width", read.count),
    flag("--rows <count>", "the terminal's height", read.count),
    flag("--show-keys", "show pressed keys in a strip, except where the tape turns that off"),
    flag("--no-show-keys", "show no keys, whatever the tape sets"),
    flag("-p, --publish", "").hideHelp(),
  ]);
  withExamples(
    addOutputFlags(command),
    "stopmo run demo.tape -o demo.gif -o demo.cast",
    "stopmo run --check --jobs 4 docs/*.tape",
  ).action((scripts: string[], flags: Flags) => runAll(scripts, flags, reporter));
};
