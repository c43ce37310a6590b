import { existsSync, rmSync, statSync } from "node:fs";
import { devNull } from "node:os";
import { isDeepStrictEqual } from "node:util";
import type { Cast } from "../formats/cast/read.js";
import { TAKE_MARK } from "../formats/fingerprint.js";
import { pacedCast, pacedFilm, resolvePacing } from "../input/pacing.js";
import { exactFilm, openCast } from "../input/recording.js";
import { recordLive } from "../interactive/live-recording.js";
import { replayName, tapeDraft, tapeText } from "../interactive/recorded-tape.js";
import { type RecordingOptions, resolveRecording } from "../interactive/recording-setup.js";
import { type Reporting, resolveControl, unstoppable } from "../model/control.js";
import { StopmoError } from "../model/errors.js";
import { totalMs } from "../model/frame.js";
import { expandHome } from "../model/home.js";
import { castCopy } from "../output/cast-copy.js";
import { Exporter } from "../output/exporter.js";
import {
  checkWritable,
  commit,
  type Draft,
  freePath,
  holdCopy,
  moveFile,
  renamed,
  type Written,
} from "../output/files.js";
import { warnOfIdleForRecording, warnOfIdleSettings } from "../output/idle-settings.js";
import {
  checkOutputs,
  type Output,
  outputAt,
  type OutputOptions,
  outputsAt,
  resolveStyle,
} from "../output/output.js";

/** How a person's session is recorded. The signal stops the recording; its outputs are still written. */
export interface RecordOptions extends OutputOptions, RecordingOptions {
  /** Keep no copy of a file that an output replaces. */
  overwrite?: boolean;
  /** Awaited when all has been checked, just before the program starts. */
  beforeStart?: () => Promise<void>;
}

const isTape = (path: string): boolean => /\.tape$/i.test(path);
const isCast = ({ format }: Output): boolean => format.holds === "events";

/** Where the cast is written while recording: at its own path, unless that would overwrite a file. */
function journalPath(castPath: string | undefined, firstPath: string | undefined): string {
  if (firstPath === undefined) return devNull;
  if (castPath && !existsSync(castPath)) return castPath;
  return freePath(renamed(castPath ?? firstPath, ".recording"), ".cast");
}

/** An earlier take, or a tape written by hand, cannot be made again. */
function copyKeeper({ overwrite }: RecordOptions, { onNote }: Reporting): (paths: readonly string[]) => void {
  const told = new Set<string>();
  return (paths) => {
    for (const path of overwrite ? [] : paths) {
      const copy = holdCopy(path)?.();
      if (copy === undefined || told.has(copy)) continue;
      told.add(copy);
      onNote(`${path} will be replaced; a copy is kept as ${copy}`);
    }
  };
}

/** Makes the journal the cast that was asked for. */
function keepJournal(journal: string, cast: Cast, path: string): Written {
  const frames = Array.from(exactFilm(cast).frames, ({ durationMs }) => ({ durationMs }));
  if (journal !== path) moveFile(journal, path);
  return {
    path,
    bytes: statSync(path).size,
    frames: frames.length,
    durationMs: totalMs(frames),
    unchanged: false,
  };
}

/** Records the user's own terminal, one frame for each action. A cast is on disk, and readable, from the start. */
export async function record(names: readonly string[], options: RecordOptions = {}): Promise<Written[]> {
  const reporting = resolveControl(options);
  const exporter = new Exporter(unstoppable(reporting));
  const style = resolveStyle(options, reporting);
  const paths = names.map(expandHome);
  const tapes = paths.filter(isTape);
  const takes = paths.filter((path) => !isTape(path));
  const outputs = outputsAt(takes, style);
  // The journal has the pace of the take itself.
  const castPath = style.settings.speed === 1 ? outputs.find(isCast)?.path : undefined;
  const setup = resolveRecording(options, tapes.length > 0);

  // Whatever can fail does so now, and not after the person's work.
  checkOutputs(outputs, []);
  warnOfIdleSettings(outputs, reporting.onWarning);
  warnOfIdleForRecording(outputs, reporting.onWarning);
  if (outputs.length === 0 && (options.showKeys || !isDeepStrictEqual(style, resolveStyle({}))))
    reporting.onWarning(
      "a recorded tape takes no look or output flags; give them when you run it, or add Set lines to it",
    );
  if (options.showKeys && castPath)
    reporting.onWarning(
      `${castPath} stores the keys, and no strip; to draw one from it, give --show-keys to \`stopmo render\` too`,
    );
  if (
    paths.length > 0 &&
    outputs.length === paths.length &&
    outputs.every(({ format }) => format.name === "png")
  )
    reporting.onWarning(
      "a .png keeps only the last screen of a take; for a moving one, write an .apng or a .gif",
    );
  for (const path of tapes) checkWritable(path, []);
  if (outputs.some(({ format }) => format.holds === "drawings")) await exporter.renderer(style.look);
  const keepCopies = copyKeeper(options, reporting);
  keepCopies(paths);
  await options.beforeStart?.();

  const journalOutput = { ...outputAt(".recording.cast", style), path: journalPath(castPath, paths[0]) };
  const { journal, ...doings } = await recordLive(setup, journalOutput, reporting);
  await options.onTape?.(
    tapeText(setup, doings, takes[0] && replayName(renamed(takes[0], "-replay.tape"), takes)),
  );
  if (journal === devNull) return [];
  // Another recording may have written to these names meanwhile.
  keepCopies(paths.filter((path) => path !== journal));

  const { cast } = await openCast(journal, exporter.reporting);
  const reading = { warn: reporting.onWarning, followsTitle: style.look.followTitle };
  const pacing = resolvePacing(cast.header, options);
  const keepsEvents = castPath !== undefined || (outputs.some(isCast) && !pacing.showKeys);
  const film = {
    ...pacedFilm(cast, pacing, reading),
    ...(!keepsEvents && { fingerprint: TAKE_MARK }),
  };
  const draftOf = (output: Output): Draft =>
    isCast(output) && !pacing.showKeys
      ? castCopy(pacedCast(cast, pacing), output, exporter.reporting)
      : exporter.draft({ output, film });
  const written = await commit([
    ...outputs.filter(({ path }) => path !== castPath).map(draftOf),
    ...tapes.map((path) => tapeDraft(path, tapeText(setup, doings, replayName(path, takes)))),
  ]).catch((error: unknown) => {
    if (error instanceof StopmoError)
      error.message += `\nthe take is kept in ${journal}, which \`stopmo render\` converts`;
    throw error;
  });
  if (castPath) return [keepJournal(journal, cast, castPath), ...written];
  rmSync(journal);
  return written;
}
