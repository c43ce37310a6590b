import { once } from "node:events";
import { paintColors } from "../capture/colors.js";
import type { CastHeader } from "../formats/cast/header.js";
import type { Happening } from "../formats/tape.js";
import type { Reporting } from "../model/control.js";
import { DEFAULT_GRID } from "../model/defaults.js";
import { parseKbd } from "../model/key.js";
import { checkGrid } from "../model/limits.js";
import { freePath, renamed } from "../output/files.js";
import type { Output } from "../output/output.js";
import type { Terminal } from "../session/terminal.js";
import { system } from "../system/system.js";
import { insistOnEnd } from "./end-of-input.js";
import { withGestures } from "./gestures.js";
import { Journal } from "./journal.js";
import { Recorder } from "./recorder.js";
import type { RecordingSetup } from "./recording-setup.js";
import type { Take } from "./tape-pace.js";
import { LEAVE_ALTERNATE_SCREEN, Viewer } from "./viewer.js";

/** What a person did, and the size of their terminal at the start. */
export interface Doings extends Take {
  readonly cols: number;
  readonly rows: number;
  /** Whether the program ended by itself. */
  readonly hasExited: boolean;
}

/** Empties the stack of the kitty keyboard protocol. Each of the two screens has its own. */
const PLAIN_KEYS = "\x1b[<99u";

/** What takes back the modes that a program which was ended has left on the person's terminal. */
function undoing({ emulator: { modes }, screen }: Terminal): string {
  const keys = modes.kittyFlags ? PLAIN_KEYS : "";
  return keys + paintColors(screen.colors, undefined) + (modes.alternateScreen ? LEAVE_ALTERNATE_SCREEN : "");
}

/** A line of piped input ends in a line feed, where a person would press Enter. */
function withEnter(happening: Happening): Happening {
  return happening.kind === "key" && happening.data === "\n"
    ? { ...happening, key: parseKbd("RET")[0]! }
    : happening;
}

/** Resolves if the input ends and the program then waits for more. */
async function starved(terminal: Terminal, { signal, onWarning }: Reporting): Promise<void> {
  // An input that cannot be read has ended too.
  if (!process.stdin.readableEnded) await once(process.stdin, "end", { signal }).catch(() => undefined);
  await insistOnEnd(terminal, signal);
  onWarning("the input has ended and the program waits for more, so the recording stops here");
}

/** Hands the user's terminal to the recorder until the program exits, the user stops it, or the signal does. */
async function attend(recorder: Recorder, viewer: Viewer, reporting: Reporting): Promise<boolean> {
  const { terminal } = recorder;
  const over = new AbortController();
  const onResize = (): void => viewer.size && recorder.resize(viewer.size.cols, viewer.size.rows);
  viewer.undo = "";
  viewer.listen((data) => recorder.input(data), true);
  viewer.output.on("resize", onResize);
  try {
    const starving = starved(terminal, { ...reporting, signal: over.signal });
    const aborted = reporting.signal.aborted || once(reporting.signal, "abort");
    await Promise.race([terminal.pty.exited, recorder.stopped, starving, aborted]);
    return terminal.pty.exit !== undefined;
  } finally {
    over.abort();
    viewer.output.off("resize", onResize);
    await recorder.close().finally(() => {
      viewer.undo = undoing(terminal);
      viewer.release();
    });
  }
}

/** Runs the program in the user's terminal, and writes a cast to `journalOutput` as it goes. Says where that is at the end. */
export async function recordLive(
  setup: RecordingSetup,
  journalOutput: Output,
  reporting: Reporting,
): Promise<Doings & { readonly journal: string }> {
  const { program, shell, command, title, prefix, keepsKeys, storesKeys } = setup;
  const { path, look, settings } = journalOutput;
  const viewer = new Viewer(process.stdin, setup.showsOn);
  const { cols, rows } = viewer.size ?? DEFAULT_GRID;
  const cell = system.ownCell();
  checkGrid(cols, rows);
  const header: CastHeader = {
    cols,
    rows,
    cell,
    theme: look.theme,
    title,
    own: {},
    terminalType: "xterm-256color",
    shared: { timestamp: Math.floor(Date.now() / 1000), env: { SHELL: shell }, command },
  };
  const journal = new Journal(path, header, settings.castVersion, setup.idleLimitMs);
  const options = { cols, rows, cell, followsTitle: look.followTitle, prefix, keepsKeys, storesKeys };
  const keepsLastScreen = command !== undefined;
  const recorder = new Recorder(program, viewer, journal, { ...options, keepsLastScreen });
  let kept = path;
  const hasExited = await attend(recorder, viewer, reporting).finally(
    () => (kept = journal.close(() => freePath(renamed(path, ".saved"), ".cast"))),
  );
  for (const slip of recorder.slips) reporting.onWarning(slip);
  const done = withGestures(recorder.happenings.toSorted((a, b) => a.timeMs - b.timeMs));
  if (done.some(({ kind }) => kind === "gap"))
    reporting.onWarning(
      "the tape leaves out some keys or clicks, so its replay may differ; a comment in it says where and why",
    );
  const happenings = viewer.isInteractive ? done : done.map(withEnter);
  return { cols, rows, happenings, outputsMs: recorder.outputsMs, hasExited, journal: kept };
}
