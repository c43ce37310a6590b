import { Emulator } from "../capture/emulator.js";
import { chooseClock, type ClockOptions } from "../library/clock-choice.js";
import { Filming, type FilmingSetup } from "../library/filming.js";
import { TAPE_STYLE } from "../library/settings.js";
import { type Reporting, resolveControl } from "../model/control.js";
import { DEFAULT_GRID, SHOT } from "../model/defaults.js";
import { InputError } from "../model/errors.js";
import { formatDuration } from "../model/quantities.js";
import { isEmptyScreen, type Screen } from "../model/screen.js";
import { TAPE_THEME } from "../model/theme.js";
import { Exporter } from "../output/exporter.js";
import type { Written } from "../output/files.js";
import {
  checkOutputs,
  checkScreenshotPath,
  type OutputOptions,
  outputsAt,
  resolveStyle,
  type Style,
} from "../output/output.js";
import type { Capturer } from "../session/capturer.js";
import { Workspace } from "../session/workspace.js";
import { system } from "../system/system.js";
import { namesVariable } from "../script/slips.js";
import { Masker } from "../timeline/masker.js";
import { rowsOf, stacked } from "../timeline/stack.js";

/** How one command's output is pictured. */
export interface ShotOptions extends OutputOptions, ClockOptions {
  /** The terminal's width in cells. Default 80. */
  cols?: number;
  /** The terminal's height in cells, which matters to a program that fills or redraws it. Default 24. */
  rows?: number;
  /** Put the command, after a prompt, above its output. */
  showCommand?: boolean;
  /** How long the command may take. Default 60,000. */
  timeoutMs?: number;
  /** Texts to hide behind asterisks. */
  mask?: readonly string[];
}

/** A pager would show only the first screen. */
const NO_PAGER = { PAGER: "cat", GIT_PAGER: "cat", MANPAGER: "cat", BAT_PAGER: "cat" };
/** How long a full-screen program has to draw itself. */
const DRAWING_MS = 1000;

async function resolveFilming(
  line: string,
  { look, settings }: Style,
  options: ShotOptions,
  exporter: Exporter,
): Promise<FilmingSetup> {
  const { cols = DEFAULT_GRID.cols, rows = DEFAULT_GRID.rows } = options;
  if (!line.trim()) throw new InputError('name a command, as in `stopmo shot "ls -l" -o ls.png`');
  const [file, ...args] = system.splitCommand(line);
  const renderer = await exporter.renderer(look, TAPE_THEME);
  return {
    ...renderer.grid({ cols, rows }),
    ...chooseClock(options),
    program: { file, args },
    plugins: [],
    followsTitle: look.followTitle,
    theme: look.theme ?? TAPE_THEME,
    framerate: settings.framerate,
    title: undefined,
  };
}

/** A terminal's screen, under all that has scrolled off it. */
function withScrollback(emulator: Emulator): Screen {
  const screen = emulator.look();
  const height = screen.rows.length;
  const pages: Screen[] = [];
  for (let back = emulator.scrollbackRows; back > 0; back -= height)
    pages.push(rowsOf(emulator.look(back), 0, Math.min(back, height)));
  return stacked([...pages, screen]);
}

/** The rows that a command line takes after a prompt. */
function typed(line: string, cols: number): Screen {
  const emulator = new Emulator(cols, 1, SHOT.mostRows);
  emulator.write(`\x1b[2m$\x1b[0m ${line.trim().replaceAll("\n", "\r\n")}`);
  return withScrollback(emulator);
}

/** Waits for the command to end, and gives all that it printed. Of a full-screen program it gives the screen. */
async function outputOf(capturer: Capturer, timeoutMs: number, { onWarning }: Reporting): Promise<Screen> {
  const { emulator, pty } = capturer.terminal;
  const isOver = await capturer.waitFor(
    () => capturer.hasExited || emulator.modes.alternateScreen,
    timeoutMs,
  );
  if (emulator.modes.alternateScreen) await capturer.waitFor(() => capturer.hasExited, DRAWING_MS);
  if (emulator.modes.alternateScreen) {
    if (!pty.exit && pty.lineSettings()?.isCanonical)
      onWarning(
        "the command fills the screen and has not ended, so the picture has that screen after a second",
      );
    return capturer.screen;
  }
  if (emulator.scrollbackRows >= SHOT.mostRows) {
    throw new InputError(
      `the output is past the limit of ${SHOT.mostRows} rows in a shot; cut it with \`| head\` or \`| tail\``,
    );
  }
  if (emulator.hasMissedRows)
    onWarning(
      `the command redraws more than ${emulator.rows} rows, so old ones stay in the picture; raise --rows`,
    );
  if (pty.exit?.status) onWarning(`the command exited with status ${pty.exit.status}`);
  if (!isOver) {
    const why = capturer.canWake
      ? `has not ended after ${formatDuration(timeoutMs)}`
      : "is waiting for input";
    onWarning(`the command ${why}, so the picture has its output so far`);
  }
  const screen = withScrollback(emulator);
  return { ...screen, cursor: { ...screen.cursor, visible: screen.cursor.visible && !pty.exit } };
}

async function runCommand(setup: FilmingSetup, timeoutMs: number, reporting: Reporting): Promise<Screen> {
  const workspace = new Workspace({ env: NO_PAGER });
  // A still has no timing, so the notes on the clock are beside the point.
  const filming = new Filming(setup, workspace, { ...reporting, onNote: () => undefined });
  try {
    await filming.open();
    return await filming.step(() => outputOf(filming.capturer, timeoutMs, reporting));
  } finally {
    await filming.close();
    await workspace.close();
  }
}

/** Runs a command line, and writes all of its output as one still, cropped to fit. */
export async function shot(
  line: string,
  paths: string | readonly string[],
  options: ShotOptions = {},
): Promise<Written[]> {
  const reporting = resolveControl(options);
  const exporter = new Exporter(reporting);
  const style = resolveStyle(TAPE_STYLE, SHOT.look, options, reporting);
  for (const path of [paths].flat()) checkScreenshotPath(path);
  const outputs = outputsAt(paths, style);
  checkOutputs(outputs, []);
  const masks = (options.mask ?? []).map((pattern) => ({ pattern, replacement: "********" }));
  const setup = await resolveFilming(line, style, options, exporter);

  const printed = await runCommand(setup, options.timeoutMs ?? SHOT.timeoutMs, reporting);
  const masker = new Masker(masks, reporting.onWarning);
  const screen = options.showCommand ? stacked([typed(masker.text(line), setup.cols), printed]) : printed;
  if (isEmptyScreen(screen)) reporting.onWarning("the command has printed nothing, so the picture is empty");
  const film = { frames: masker.frames([{ screen, durationMs: 0 }]), theme: setup.theme };
  const look = masker.look(style.look);
  for (const mask of masker.idle) {
    const which =
      masks.length > 1 ? `--mask number ${masks.findIndex((each) => each === mask) + 1}` : "a --mask";
    reporting.onWarning(
      `${which} hides nothing, as its text is not there; it is found as it is, and is no pattern`,
    );
  }
  masker.warnOfParts();
  if (masks.some((mask) => namesVariable(mask.pattern) && !masker.idle.includes(mask)))
    reporting.onWarning('a --mask hides only the name of a variable; give its value, as in --mask "$NAME"');
  return exporter.write(outputs.map((output) => ({ output: { ...output, look }, film })));
}
