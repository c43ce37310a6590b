import { existsSync, statSync } from "node:fs";
import { Filming, maskerFor, type Moment } from "../library/filming.js";
import { Session } from "../library/session.js";
import { alsoStoppedBy, type Reporting } from "../model/control.js";
import { causeOf, placed, StepError, type Warn } from "../model/errors.js";
import type { Plan, Step } from "../script/tape.js";
import { Workspace } from "../session/workspace.js";
import { findProgram } from "../system/programs.js";
import { ScriptHost } from "./host.js";
import type { Script } from "./load.js";
import type { RunSetup } from "./setup.js";

/** What a script left: what was filmed, the moments that it marked, and its failure if it had one. */
export interface Outcome {
  readonly script: Script;
  /** Closed. There is none if the program never started. */
  readonly filming: Filming | undefined;
  readonly steps: readonly Moment[];
  readonly screenshots: ReadonlyMap<string, Moment>;
  /** There is no step if it came before or after them all. */
  readonly failure: { readonly error: unknown; readonly step?: Omit<Step, "run"> | undefined } | undefined;
}

/** Does what a script asks for before its program starts. */
async function prepare({ plan, program }: Script, workspace: Workspace, signal: AbortSignal): Promise<void> {
  for (const { value: required, at } of plan.requires) {
    if (findProgram(required, workspace.env.PATH, workspace.cwd)) continue;
    // No Setup has run, so what a Teardown would remove is not the tape's.
    workspace.forgoTeardown();
    throw placed(new StepError(`the required program "${required}" is not installed`), at);
  }
  for (const { value: preparation, at } of plan.preparations) {
    try {
      await preparation(workspace, signal);
    } catch (error) {
      throw placed(error, at);
    }
  }
  if (
    plan.searchPathAt &&
    findProgram(program.file) &&
    !findProgram(program.file, workspace.env.PATH, workspace.cwd)
  ) {
    const message = `this replaces the whole PATH, and "${program.file}" is not on it; to add a folder, write Path ./folder`;
    throw placed(new StepError(message), plan.searchPathAt);
  }
}

/** Any step may make a folder that `Path` names, so one is known to be missing only after them all. */
function warnOfMissingFolders({ searchFolders }: Plan, warn: Warn): void {
  for (const { value: folder, at } of searchFolders) {
    if (!existsSync(folder)) warn(`there is no folder ${folder}; Path starts from the tape's own folder`, at);
    else if (!statSync(folder).isDirectory())
      warn(`${folder} is a file; give Path the folder that holds it`, at);
  }
}

function warnOfIdleMasks({ masks }: Plan, { style }: RunSetup, filming: Filming, host: ScriptHost): void {
  const { masker } = filming;
  if (masks.length > 0) filming.stills([...host.screenshots.values()]);
  masker.look(style.look);
  masker.warnOfIdle();
}

/** Takes a started program from its opening screen to the end of the script. */
async function play(script: Script, setup: RunSetup, filming: Filming, host: ScriptHost): Promise<void> {
  const session = new Session(filming, {}, setup.settings.showKeys === false ? { showKeys: false } : {});
  session.configure(setup.settings);
  host.attach(session, filming);
  await filming.open();
  host.realTime.add("the start", filming.capturer.takeRealTimeReasons());
  await script.play(session, filming.workspace, host, filming.reporting.signal);
  const lastAt = filming.at;
  filming.at = undefined;
  await filming.finish().catch((error: unknown) => {
    throw placed(error, lastAt ?? script.at);
  });
  filming.warnOfUnseenHighlights();
  warnOfIdleMasks(script.plan, setup, filming, host);
  filming.warnAtEnd("Wait+Prompt", lastAt);
  host.realTime.add("the end", filming.capturer.takeRealTimeReasons());
  const { summary } = host.realTime;
  if (summary) filming.reporting.onNote(summary);
}

/** Runs a script from setup to teardown. It leaves nothing running, and gives a failure back with what was filmed. */
export async function runScript(script: Script, setup: RunSetup, caller: Reporting): Promise<Outcome> {
  const host = new ScriptHost(script.file, setup.following, caller.signal);
  const onNote = (message: string): void => caller.onNote(`${script.file}: ${message}`);
  const reporting = alsoStoppedBy(host.stopper.signal, { ...caller, onNote });
  const teardowns = script.plan.teardowns.map(({ value, at }) => ({ command: value, at }));
  let workspace: Workspace | undefined;
  let filming: Filming | undefined;
  let failure: Outcome["failure"];
  try {
    workspace = new Workspace(setup.place, teardowns);
    await prepare(script, workspace, reporting.signal);
    filming = new Filming(setup.filming, workspace, reporting, { onScreen: () => host.mirror() });
    await play(script, setup, filming, host);
  } catch (error) {
    failure = { error: placed(error, script.at), step: host.unfinished };
  }
  host.release();
  warnOfMissingFolders(script.plan, (filming?.reporting ?? reporting).onWarning);
  await filming?.close();
  const masker = filming?.masker ?? maskerFor(workspace, script.plan.masks);
  try {
    await workspace?.close();
  } catch (error) {
    if (failure) reporting.onWarning(masker.text(`a Teardown has failed too: ${causeOf(error)}`));
    failure ??= { error };
  }
  if (filming) filming.maskedError(failure?.error);
  else masker.error(failure?.error);
  return { script, filming, steps: host.steps, screenshots: host.screenshots, failure };
}
