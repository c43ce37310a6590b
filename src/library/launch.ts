import { type Reporting, resolveControl } from "../model/control.js";
import { DEFAULT_GRID } from "../model/defaults.js";
import { InputError } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { checkGrid } from "../model/limits.js";
import type { Screen } from "../model/screen.js";
import { TAPE_THEME } from "../model/theme.js";
import { Exporter } from "../output/exporter.js";
import { type OutputOptions, resolveStyle } from "../output/output.js";
import { Workspace, type WorkspaceOptions } from "../session/workspace.js";
import { findProgram } from "../system/programs.js";
import type { Mask } from "../timeline/mask.js";
import { chooseClock, type ClockOptions } from "./clock-choice.js";
import { Filming, type FilmingSetup, maskerFor, type Program, shellProgram } from "./filming.js";
import { publicSession } from "./public-session.js";
import { Session } from "./session.js";
import { type Settings, type ShellOptions, TAPE_STYLE } from "./settings.js";

/** How a program is run and filmed. The look given here is the default for `save`. */
export interface LaunchOptions extends OutputOptions, Settings, WorkspaceOptions, ClockOptions {
  /** Default 80. */
  cols?: number;
  /** Default 24. */
  rows?: number;
  /** Packages or plugins, files or folders, for a launched editor. */
  plugins?: readonly string[];
  /** Files and folders to copy into the sandbox: each a path, or a path and its destination. */
  fixtures?: readonly (string | readonly [source: string, destination: string])[];
  /** Shell commands to run off screen before the program starts. */
  setup?: readonly string[];
  /** Shell commands to run off screen after it has ended, whatever happened. */
  teardown?: readonly string[];
  /** Text to replace in the film and in errors from the start, as `mask` does later. */
  masks?: readonly Mask[];
  /** Told of the screen whenever it may have changed. */
  onScreen?: (screen: Screen) => void;
}

async function resolveFilming(
  program: Program,
  options: LaunchOptions,
  reporting: Reporting,
): Promise<FilmingSetup> {
  const { cols = DEFAULT_GRID.cols, rows = DEFAULT_GRID.rows, plugins = [], masks } = options;
  const { look, settings } = resolveStyle(TAPE_STYLE, options, reporting);
  checkGrid(cols, rows);
  const renderer = await new Exporter(reporting).renderer(look, TAPE_THEME);
  return {
    ...chooseClock(options),
    program,
    plugins: plugins.map(expandHome),
    masks,
    ...renderer.grid({ cols, rows }),
    theme: look.theme ?? TAPE_THEME,
    framerate: settings.framerate,
    title: look.windowTitle,
    followsTitle: look.followTitle,
  };
}

async function launchProgram(program: Program, options: LaunchOptions): Promise<Session> {
  const { fixtures = [], setup = [], teardown = [], onScreen } = options;
  const reporting = resolveControl(options);
  const { signal } = reporting;
  const filmingSetup = await resolveFilming(program, options, reporting);
  signal.throwIfAborted();
  const sandbox = options.sandbox ?? fixtures.length > 0;
  if (sandbox === true && options.cwd !== undefined)
    reporting.onWarning(
      'a sandbox has its own working directory, so cwd has no effect; sandbox: "home" keeps it',
    );
  const place = {
    env: options.env,
    sandbox,
    cwd: options.cwd && expandHome(options.cwd),
    path: options.path?.map(expandHome),
  };
  const teardowns = teardown.map((command) => ({ command }));
  const workspace = new Workspace(place, teardowns);
  let filming: Filming | undefined;
  const closeOnAbort = (): void => void filming?.close().catch(() => undefined);
  const cleanUp = (): Promise<void> => {
    signal.removeEventListener("abort", closeOnAbort);
    return workspace.close();
  };
  try {
    for (const fixture of fixtures) {
      const [source, destination] = typeof fixture === "string" ? [fixture] : fixture;
      workspace.copyIn(expandHome(source), destination);
    }
    for (const command of setup) await workspace.run(command, signal);
    filming = new Filming(filmingSetup, workspace, reporting, { onScreen, afterClose: cleanUp });
    signal.addEventListener("abort", closeOnAbort);
    const session = new Session(filming, options);
    session.configure(options);
    await filming.open();
    return publicSession(session, filming);
  } catch (error) {
    await (filming ? filming.close() : cleanUp()).catch(() => undefined);
    throw error === signal.reason ? error : maskerFor(workspace, options.masks).error(error);
  }
}

/** Starts a program in a terminal, and waits for its opening screen. */
export async function launch(
  file: string,
  args: readonly string[] = [],
  options: LaunchOptions = {},
): Promise<Session> {
  const [first = "", ...rest] = file.trim().split(/\s+/);
  if (rest.length && !findProgram(file) && findProgram(first))
    throw new InputError(`"${file}" is a command line; write launch("${first}", ${JSON.stringify(rest)})`);
  const idle = (["shell", "prompt"] as const).filter((name) => (options as ShellOptions)[name] != null);
  if (idle.length > 0)
    resolveControl(options).onWarning(`launch has no use for ${idle.join(" or ")}; launchShell has`);
  return launchProgram({ file: expandHome(file), args }, options);
}

/** Starts a shell as a tape does: without the user's settings, and with a plain prompt that stopmo can follow. */
export function launchShell(options: LaunchOptions & ShellOptions = {}): Promise<Session> {
  return launchProgram(
    shellProgram({ ...options, shell: options.shell && expandHome(options.shell) }),
    options,
  );
}
