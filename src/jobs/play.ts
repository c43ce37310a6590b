import { pacedFilm, type PacingOptions, resolvePacing } from "../input/pacing.js";
import { openCast } from "../input/recording.js";
import { playFilm } from "../interactive/player.js";
import { CAST_PACING } from "../model/defaults.js";
import { type Control, resolveControl } from "../model/control.js";

/** How a cast is played. */
export interface PlayOptions extends Control, Pick<PacingOptions, "speed" | "idleTimeLimit" | "select"> {
  loop?: boolean;
  /** Start paused. */
  paused?: boolean;
}

const MOST_FRAMES_PER_SECOND = 120;

/** Plays a cast in the user's terminal. It is painted from our emulator, so none of its own sequences get through. */
export async function play(input: string, options: PlayOptions = {}): Promise<void> {
  const { speed, select, loop = false, paused = false } = options;
  const reporting = resolveControl(options);
  const { cast } = await openCast(input, reporting);
  const pacing = resolvePacing(cast.header, {
    speed,
    select,
    idleTimeLimit: options.idleTimeLimit ?? (cast.header.idleLimitMs ?? Infinity) / 1000,
    fpsCap: MOST_FRAMES_PER_SECOND,
    // Single positions are each shown for the time of a last frame.
    lastFrameDuration: select && !select.includes("..") ? CAST_PACING.lastFrameDuration : Number(loop),
  });
  // A warning would be drawn over.
  const warnings = new Set<string>();
  const film = pacedFilm(cast, pacing, { warn: (message) => void warnings.add(message) });
  await playFilm(film, { loop, paused }, reporting);
  for (const message of warnings) reporting.onWarning(message);
}
