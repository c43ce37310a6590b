import { dirname } from "node:path";
import { memorySource, readAll, readStream } from "../formats/source.js";
import { formatOf } from "../formats/table.js";
import { maskedPlace, type Program, shellProgram } from "../library/filming.js";
import type { Session } from "../library/session.js";
import { DEFAULT_GRID } from "../model/defaults.js";
import { decodeText } from "../model/encoding.js";
import { InputError, type Location, type Warn } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { startOf } from "../model/location.js";
import { didYouMean } from "../model/names.js";
import { checkScreenshotPath } from "../output/output.js";
import { checkDirectorScript, directorArguments, playDirector } from "../script/director.js";
import { emptyPlan, parseTape, readScript } from "../script/parser.js";
import { numberedLines } from "../script/public-lines.js";
import { playTape } from "../script/runner.js";
import type { Host, Plan, Tape } from "../script/tape.js";
import { splitCommand } from "../session/environment.js";
import type { Workspace, WorkspaceOptions } from "../session/workspace.js";
import { Masker } from "../timeline/masker.js";

/** How a script is read. */
export interface LoadOptions {
  onWarning?: Warn;
  /** Is given the path of each file that the script sources. */
  sources?: Set<string>;
  /** Values for the variables that a tape declares with `Var`, in place of their defaults. */
  vars?: Readonly<Record<string, string>>;
}

/** A tape or a director script, read and ready to run. */
export interface Script {
  /** Its path, or `-`. */
  readonly path: string;
  /** Its name in messages. */
  readonly file: string;
  /** The files that it sources. */
  readonly sources: ReadonlySet<string>;
  readonly plan: Plan;
  readonly variableNames: readonly string[];
  /** The lines that may be shown beside its film, once they are masked. */
  readonly lines: Tape["lines"];
  readonly typings: Tape["typings"];
  readonly program: Program;
  /** Where the program is named, or else the script's start. */
  readonly at: Location;
  readonly place: WorkspaceOptions;
  play(session: Session, workspace: Workspace, host: Host, signal: AbortSignal): Promise<void>;
}

function directorScript(bytes: Buffer, file: string): Script {
  const source = decodeText(bytes, file);
  return {
    path: file,
    file,
    sources: new Set(),
    at: checkDirectorScript(source, file),
    plan: { ...emptyPlan(), ...DEFAULT_GRID, look: { fontSize: 16, letterSpacing: 0, padding: 16 } },
    variableNames: [],
    lines: numberedLines(source),
    typings: [],
    program: { file: process.env.STOPMO_EMACS ?? "emacs", args: directorArguments(file) },
    place: { sandbox: "home", cwd: dirname(file) },
    play: (session, _workspace, host) => playDirector(source, file, session, host),
  };
}

/** Parses a tape. Its warnings and mistakes quote it, so they are given only once all its masks are known. */
function readTape(bytes: Buffer, file: string, sources: Set<string>, options: LoadOptions): Tape {
  const plan = emptyPlan();
  const warnings: Parameters<Warn>[] = [];
  try {
    return parseTape(bytes, file, {
      plan,
      sources,
      vars: options.vars,
      warn: (...warning) => warnings.push(warning),
      checkOutput: formatOf,
      checkScreenshot: checkScreenshotPath,
    });
  } catch (error) {
    throw new Masker(plan.masks).error(error);
  } finally {
    const masker = new Masker(plan.masks);
    for (const [message, at] of warnings)
      options.onWarning?.(masker.text(message), at && maskedPlace(at, masker));
  }
}

function tapeScript(bytes: Buffer, path: string, options: LoadOptions): Script {
  const { sources = new Set<string>() } = options;
  const file = path === "-" ? "<stdin>" : path;
  const tape = readTape(bytes, file, sources, options);
  const { launch, shell, prompt, sandbox, env, searchFolders } = tape.plan;
  const [command, ...args] = launch ? splitCommand(launch.value) : [];
  return {
    path,
    file,
    sources,
    plan: tape.plan,
    variableNames: tape.variableNames,
    lines: tape.lines,
    typings: tape.typings,
    at: (launch ?? shell)?.at ?? startOf(file),
    program: command === undefined ? shellProgram({ shell: shell?.value, prompt }) : { file: command, args },
    place: { sandbox, env, path: searchFolders.map(({ value }) => value) },
    play: (session, workspace, host, signal) => playTape(tape, session, workspace, host, signal),
  };
}

/** Reads a script: `.el` is a director script, and anything else a tape. A variable that it lacks is passed over. */
export async function readScriptAt(given: string, options: LoadOptions = {}): Promise<Script> {
  if (given === "-") return tapeScript(await readStream(process.stdin, "bytes in a tape"), given, options);
  const path = expandHome(given);
  let bytes = readScript(path);
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = readAll(await memorySource(path, bytes));
  return /\.el$/i.test(path) ? directorScript(bytes, path) : tapeScript(bytes, path, options);
}

/** Refuses a value for a variable that is not declared, since a misspelt name would leave the default in its place. */
export function checkVariables({ vars = {} }: LoadOptions, declared: readonly string[], where: string): void {
  const unknown = Object.keys(vars).find((name) => !declared.includes(name));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, declared) || `; declare it with Var ${unknown} "default"`;
  throw new InputError(`there is no variable "${unknown}" in ${where}${hint}`);
}

/** Reads a script that is to be run by itself, and so must declare every variable that it is given. */
export async function loadScript(path: string, options: LoadOptions = {}): Promise<Script> {
  const script = await readScriptAt(path, options);
  checkVariables(options, script.variableNames, script.file);
  return script;
}

/** Reads a script without running it, and reports every mistake. It needs none of the programs or fonts named. */
export async function validate(path: string, options: Omit<LoadOptions, "sources"> = {}): Promise<void> {
  await loadScript(path, options);
}
