import { basename, resolve as resolvePath } from "node:path";
import { chooseClock, type ClockOptions } from "../library/clock-choice.js";
import type { FilmingSetup } from "../library/filming.js";
import { type Settings, TAPE_STYLE } from "../library/settings.js";
import type { SnapshotUpdate } from "../library/snapshots.js";
import { causeOf, InputError, type Location, placed } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { TAPE_THEME } from "../model/theme.js";
import type { Exporter } from "../output/exporter.js";
import { renamed } from "../output/files.js";
import {
  type CheckedLook,
  checkOutputs,
  type Output,
  outputAt,
  type OutputOptions,
  resolveStyle,
  type Style,
} from "../output/output.js";
import type { OutputFlags, Said } from "../script/tape.js";
import type { WorkspaceOptions } from "../session/workspace.js";
import type { LoadOptions, Script } from "./load.js";

/** A step that has been run. */
export interface StepReport {
  readonly at: Location;
  readonly text: string;
  /** When it began in script time, and how much real time it took. */
  readonly startMs: number;
  readonly realMs: number;
  /** `ok`, the value of a `Log`, or why it failed. */
  readonly result: string;
}

/** How a script is run. What is given here overrides the script. */
export interface RunOptions extends OutputOptions, ClockOptions, LoadOptions, Pick<Settings, "showKeys"> {
  /** Replaces the script's outputs. With none anywhere, `<script name>.gif` is written. */
  outputs?: readonly string[];
  /** The terminal's width in cells. */
  cols?: number;
  /** The terminal's height in cells. */
  rows?: number;
  /** Mirror the screen on the user's terminal. */
  show?: boolean;
  /** Wait for a key before each action. */
  step?: boolean;
  updateSnapshots?: SnapshotUpdate | undefined;
  onStep?: (report: StepReport) => void;
  /** Told of the value of each `Log` step. */
  onLog?: (value: string, at: Location) => void;
}

/** How a script is followed while it runs. */
export type Following = Readonly<
  Required<Pick<RunOptions, "show" | "step" | "onLog">> & Pick<RunOptions, "onStep" | "updateSnapshots">
>;

/** What a script, the options and the defaults come to together. */
export interface RunSetup {
  readonly filming: FilmingSetup;
  readonly place: WorkspaceOptions;
  /** The session's settings before the first step. */
  readonly settings: Settings;
  readonly following: Following;
  /** The look that decided the terminal's size. */
  readonly style: Style;
}

/** Where a script's film goes, and each of its screenshots. */
export interface ScriptOutputs {
  readonly films: readonly Output[];
  readonly screenshots: readonly Output[];
}

/** VHS's picture, for each side that is not given in cells. */
const TAPE_SIZE = { width: 1200, height: 600 };
/** A side of fewer pixels than this was likely meant in cells. */
const LIKELY_CELLS = 100;

/** A script's look and output settings: the defaults, under the script's, an output's flags and the options. */
export function scriptStyle({ plan }: Script, options: RunOptions, flags: OutputFlags = {}): Style {
  const size = {
    width: (options.cols ?? plan.cols) ? undefined : TAPE_SIZE.width,
    height: (options.rows ?? plan.rows) ? undefined : TAPE_SIZE.height,
  };
  return resolveStyle(TAPE_STYLE, size, plan.look, plan.outputSettings, flags, options);
}

/** The outputs of a run, each checked. A mistake in one that the script names is reported at its line. */
export function resolveOutputs(script: Script, options: RunOptions): ScriptOutputs {
  const { plan, path } = script;
  const resolve = (paths: readonly string[]): Output[] =>
    Array.from(new Set(paths.map(expandHome)), (outputPath) => {
      const isIt = ({ value }: Said<string>): boolean => resolvePath(value) === resolvePath(outputPath);
      const style = scriptStyle(script, options, plan.outputs.findLast(isIt)?.flags);
      try {
        const output = outputAt(outputPath, style);
        checkOutputs([output], [path, ...script.sources]);
        return output;
      } catch (error) {
        const said = [...plan.outputs, ...plan.screenshots].find(isIt);
        throw said ? placed(error, said.at) : error;
      }
    });
  const named = options.outputs?.length ? options.outputs : plan.outputs.map(({ value }) => value);
  const fallback = path === "-" ? "out.gif" : renamed(basename(path), ".gif");
  return {
    films: resolve(named.length ? named : [fallback]),
    screenshots: resolve(plan.screenshots.map(({ value }) => value)),
  };
}

/** Places an error of the look at the line of the setting that it quotes, or else the last. A flag's has no place. */
function placedInLook(error: unknown, { plan, at }: Script, options: RunOptions, look: CheckedLook): unknown {
  const isQuoted = (entry: [string, unknown]): entry is [string, string] =>
    typeof entry[1] === "string" && entry[1] !== "" && causeOf(error).includes(entry[1]);
  // A short value may stand in a message by chance.
  const [key = ""] =
    Object.entries(look)
      .filter(([name]) => name !== "windowTitle")
      .filter(isQuoted)
      .sort(([, a], [, b]) => b.length - a.length)[0] ?? [];
  if (options[key as keyof RunOptions] !== undefined) return error;
  return placed(error, plan.lookPlaces[key] ?? plan.lookAt ?? at);
}

/** The terminal that fills the picture. It takes the fonts to tell, so the exporter loads them now. */
async function resolveGrid(
  script: Script,
  options: RunOptions,
  { look }: Style,
  exporter: Exporter,
): Promise<Pick<FilmingSetup, "cols" | "rows" | "cell">> {
  const { plan, at } = script;
  const { cols = plan.cols, rows = plan.rows } = options;
  try {
    const renderer = await exporter.renderer(look, TAPE_THEME);
    const grid = renderer.grid({ cols, rows });
    if (await exporter.isOutgrown(look, TAPE_THEME, grid.cols, grid.rows))
      exporter.reporting.onWarning(
        "the columns and rows do not fit in Width and Height, so the picture is larger",
        plan.sizeAt ?? plan.lookAt ?? at,
      );
    return grid;
  } catch (error) {
    if (
      error instanceof InputError &&
      Math.min(look.width ?? Infinity, look.height ?? Infinity) < LIKELY_CELLS
    )
      error.message += "; Width and Height count pixels, and Columns and Rows count cells";
    throw placedInLook(error, script, options, look);
  }
}

/** Settles all that running a script needs. */
export async function resolveSetup(
  script: Script,
  options: RunOptions,
  exporter: Exporter,
): Promise<RunSetup> {
  const { show = false, step = false, onStep, onLog = () => undefined } = options;
  const style = scriptStyle(script, options);
  const isSeenLive = step || (show && process.stdout.isTTY);
  if (show && !isSeenLive && chooseClock(options, script.plan).clock !== "real")
    exporter.reporting.onWarning(
      "standard output is no terminal, so --show does not slow the run; add --realtime for that",
    );
  const clock = chooseClock(
    isSeenLive && !options.clock ? { ...options, realtime: true } : options,
    script.plan,
  );
  return {
    filming: {
      ...clock,
      ...(await resolveGrid(script, options, style, exporter)),
      program: script.program,
      at: script.at,
      plugins: script.plan.plugins,
      theme: style.look.theme ?? TAPE_THEME,
      framerate: style.settings.framerate,
      title: style.look.windowTitle,
      followsTitle: style.look.followTitle || script.plan.outputs.some(({ flags }) => flags.followTitle),
      masks: script.plan.masks,
    },
    place: script.place,
    settings: { showKeys: options.showKeys },
    following: { show, step, onStep, onLog, updateSnapshots: options.updateSnapshots },
    style,
  };
}

/** Warns of each output whose own flags need a larger picture than the script asks for. The terminal is the same for all. */
export async function warnOfOutgrown(
  { plan }: Script,
  { films }: ScriptOutputs,
  { filming, style }: RunSetup,
  exporter: Exporter,
): Promise<void> {
  const { cols, rows } = filming;
  const isOutgrownIn = (look: CheckedLook): Promise<boolean> =>
    exporter.isOutgrown(look, TAPE_THEME, cols, rows);
  if ((plan.look.width ?? plan.look.height) === undefined || (await isOutgrownIn(style.look))) return;
  for (const { path, format, look } of films) {
    if (format.holds === "drawings" && (await isOutgrownIn(look)))
      exporter.reporting.onWarning(
        `with its own flags, the terminal does not fit in Width and Height, so ${path} is larger`,
        plan.outputs.findLast(({ value }) => value === path)?.at,
      );
  }
}
