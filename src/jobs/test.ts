import { availableParallelism } from "node:os";
import type { ClockOptions } from "../library/clock-choice.js";
import {
  alsoNotingIn,
  alsoStoppedBy,
  type Control,
  type Reporting,
  resolveControl,
} from "../model/control.js";
import { TEST_TIMEOUT_MS } from "../model/defaults.js";
import { causeOf, InputError, StepError, StopmoError, UnreadyError } from "../model/errors.js";
import { startOf } from "../model/location.js";
import { inParallel } from "../model/parallel.js";
import { formatDuration } from "../model/quantities.js";
import { Exporter } from "../output/exporter.js";
import { findScripts, passedOver } from "../runner/discover.js";
import { readScriptAt, type Script } from "../runner/load.js";
import { forgetFailure, saveFailure } from "../runner/results.js";
import { type Outcome, runScript } from "../runner/run-script.js";
import { resolveSetup, type RunOptions, type RunSetup } from "../runner/setup.js";
import { Masker } from "../timeline/masker.js";

/** How scripts are run as tests. */
export interface TestOptions extends Control, ClockOptions, Pick<RunOptions, "onLog" | "vars"> {
  /** How many run at once. Default: one for each core. */
  jobs?: number;
  /** Run only the scripts whose path matches. */
  grep?: RegExp;
  /** Rewrite snapshots that differ. */
  update?: boolean;
  /** Real time for each script. Default 60,000. */
  timeoutMs?: number;
  onResult?: (result: TestResult) => void;
}

/** How one script did. */
export interface TestResult {
  readonly file: string;
  readonly status: "passed" | "failed" | "skipped";
  readonly durationMs: number;
  /** Why it was skipped, or why it was expected to fail. */
  readonly note?: string | undefined;
  readonly error?: StopmoError;
  /** Its warnings, each with its place. They have gone to `onWarning` too. */
  readonly warnings: readonly string[];
}

type Verdict = Omit<TestResult, "file" | "durationMs" | "warnings">;

/** Whether a script failed at one of its steps, with all in place that they need. */
function isOwnFailure({ failure, filming }: Outcome): boolean {
  const isOfStep = failure?.error instanceof StepError && !(failure.error instanceof UnreadyError);
  return isOfStep && filming !== undefined && !filming.commands.lacksProgram;
}

/** Runs a script with a home of its own, and fails it if it takes too long. */
async function runWithin(
  timeoutMs: number,
  script: Script,
  setup: RunSetup,
  reporting: Reporting,
): Promise<Outcome> {
  const place = { ...setup.place, sandbox: setup.place.sandbox || "home" } as const;
  const limit = new AbortController();
  const tooLong = new UnreadyError(
    `the script did not end within ${formatDuration(timeoutMs)} (see --timeout)`,
  );
  const timer = setTimeout(() => limit.abort(tooLong), timeoutMs);
  try {
    return await runScript(script, { ...setup, place }, alsoStoppedBy(limit.signal, reporting));
  } finally {
    clearTimeout(timer);
  }
}

/** Tests one script. It fails by throwing. */
async function judge(file: string, options: TestOptions): Promise<Verdict> {
  const reporting = resolveControl(options);
  const script = await readScriptAt(file, { ...reporting, vars: options.vars });
  const { skip, expectFailure } = script.plan;
  const masker = new Masker(script.plan.masks);
  if (skip !== undefined) return { status: "skipped", note: masker.text(skip) };
  const updateSnapshots = options.update ? "all" : undefined;
  const setup = await resolveSetup(script, { ...options, updateSnapshots }, new Exporter(reporting));

  const outcome = await runWithin(options.timeoutMs ?? TEST_TIMEOUT_MS, script, setup, reporting);
  reporting.signal.throwIfAborted();

  const { failure } = outcome;
  const isToFail = expectFailure !== undefined;
  const why = expectFailure && `: ${masker.text(expectFailure)}`;
  if (failure && !(isToFail && isOwnFailure(outcome))) {
    await saveFailure(outcome, setup.style);
    throw failure.error;
  }
  if (isToFail && !failure) throw new StopmoError(`it passed, but was expected to fail${why}`, startOf(file));
  forgetFailure(script);
  const where = failure?.step ? `, at line ${failure.step.line}` : "";
  return { status: "passed", note: isToFail ? `failed as expected${where}${why}` : undefined };
}

/** Runs the scripts at or under some paths as tests, each with a home of its own. Finding none is an error. */
export async function test(paths: readonly string[], options: TestOptions = {}): Promise<TestResult[]> {
  const { grep, jobs = availableParallelism() } = options;
  const isWanted = (file: string): boolean => !grep || file.search(grep) >= 0;
  const { scripts, sourced } = await findScripts(paths, options);
  const files = scripts.filter(isWanted);
  for (const each of sourced)
    if (isWanted(each.file) && each.hasChecks && !each.runBy.some((file) => files.includes(file)))
      options.onWarning?.(passedOver(each));
  if (files.length === 0)
    throw new InputError(
      `no tapes or director scripts${grep ? ` matching ${String(grep)}` : ""} in ${paths.join(", ")}`,
    );
  return inParallel(files, jobs, async (file) => {
    const startMs = performance.now();
    const warnings: string[] = [];
    const verdict = await judge(file, alsoNotingIn(warnings, options)).catch((caught: unknown) => {
      if (options.signal?.aborted) throw caught;
      const error =
        caught instanceof StopmoError
          ? caught
          : new StopmoError(`unexpected error: ${causeOf(caught)}`, startOf(file));
      return { status: "failed", error } as const;
    });
    const result = { file, ...verdict, warnings, durationMs: performance.now() - startMs };
    options.onResult?.(result);
    return result;
  });
}
