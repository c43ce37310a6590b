import type { Cast } from "../formats/cast/read.js";
import type { Reporting } from "../model/control.js";
import { CAST_PACING } from "../model/defaults.js";
import { InputError, type Warn } from "../model/errors.js";
import { type Film, type Frame, retimed, type Timed } from "../model/frame.js";
import type { Look } from "../model/look.js";
import { looksLikePattern, matcherOf } from "../model/pattern.js";
import type { Picture } from "../render/picture.js";
import {
  applyPlan,
  areNoEdits,
  type Edits,
  idleDelays,
  planEdits,
  selectorsOf,
  withWholeChapters,
} from "../timeline/edit.js";
import { forgetDroppedKeys } from "../timeline/key-strip.js";
import type { Mask } from "../timeline/mask.js";
import { Masker } from "../timeline/masker.js";
import { markerSlip } from "../timeline/select.js";
import { framePerEvent, isInStep } from "./embedded-film.js";
import { exactFilm, openRecording, type Reading, type Recording } from "./recording.js";

/** A last frame that is briefer than this is gone before it is read. */
const LEAST_HOLD_MS = 1000;

/** One input of an edit, held whole: as frames if it has text, as pictures if it has pixels, or as both. */
export interface Part {
  readonly name: string;
  readonly film?: (Film & { readonly frames: readonly Frame[] }) | undefined;
  readonly pictures?: readonly Picture[] | undefined;
  /** The look that a GIF embeds with its cast. */
  readonly look?: Look | undefined;
  /** The version of asciicast that it was read from. */
  readonly castVersion?: number | undefined;
  /** The longest pause that `render` would leave it. */
  readonly idleLimitMs?: number | undefined;
  /** How often it repeats: 0 is for ever, and without it, it plays once. */
  readonly loops: number | undefined;
}

function wholeFilm(cast: Cast, reading: Reading): NonNullable<Part["film"]> {
  const film = exactFilm(cast, reading);
  return { ...film, frames: [...film.frames] };
}

function castPart(name: string, cast: Cast, reading: Reading): Part {
  const { idleLimitMs, own, version } = cast.header;
  const limitMs = idleLimitMs ?? (own ? undefined : CAST_PACING.idleTimeLimit * 1000);
  return { name, loops: 0, film: wholeFilm(cast, reading), castVersion: version, idleLimitMs: limitMs };
}

/** An edit keeps a cast's exact times, which surprises where `render` would have cut a pause that is left. */
export function warnOfPauses({ name, film, idleLimitMs = Infinity }: Part, edited: Part, warn: Warn): void {
  const pauses = new Set(
    film?.frames.slice(0, -1).flatMap(({ screen, durationMs }) => (durationMs > idleLimitMs ? [screen] : [])),
  );
  if (edited.film?.frames.some(({ screen, durationMs }) => pauses.has(screen) && durationMs > idleLimitMs))
    warn(
      `the pauses in ${name} keep their full length in an edit; \`stopmo render --idle-time-limit ${idleLimitMs / 1000}\` cuts them, in the input or in an edited cast`,
    );
}

/** Holds all of a recording that has been opened. */
export async function partOf(name: string, recording: Recording, reading: Reading): Promise<Part> {
  if ("cast" in recording) return castPart(name, recording.cast, reading);
  const { pictures, loops } = recording;
  const embedded = await recording.embedded();
  if (!embedded) return { name, loops, pictures };
  const replayed = exactFilm(embedded.cast, reading);
  const film = { ...replayed, frames: [...framePerEvent(replayed.frames, embedded.cast)] };
  if (isInStep(embedded, pictures, film.frames)) return { name, loops, pictures, film, look: embedded.look };
  reading.warn?.(
    `another tool has changed the frames of ${name}, so its embedded cast no longer fits and is left out`,
  );
  return { name, loops, pictures };
}

/** Reads casts, GIFs and folders of PNG frames, in order. */
export async function openParts(
  names: readonly string[],
  reporting: Reporting,
  look: Look = {},
): Promise<Part[]> {
  const reading = { warn: reporting.onWarning, followsTitle: look.followTitle };
  const parts: Part[] = [];
  for (const name of names) parts.push(await partOf(name, await openRecording(name, reporting), reading));
  return parts;
}

/** Replaces text in the parts' frames and titles, and warns of any that is on no screen. Their pictures keep it. */
export function replaceText(parts: readonly Part[], masks: readonly Mask[], warn: Warn): readonly Part[] {
  if (masks.length === 0) return parts;
  const masker = new Masker(masks, warn);
  const replaced = parts.map((part) => {
    const { name, film, look } = part;
    if (!film)
      throw new InputError(
        `--replace needs text, and ${name} has only pictures; edit its cast, or make the GIF with --embed`,
      );
    return {
      ...part,
      film: { ...film, frames: masker.frames(film.frames), title: film.title && masker.text(film.title) },
      look: look && masker.look(look),
    };
  });
  for (const { pattern } of masker.idle) {
    const isPattern = typeof pattern === "string" && looksLikePattern(pattern);
    const advice = isPattern ? "; a pattern goes after --replace-pattern" : "";
    warn(`${matcherOf(pattern)} is on no screen, so nothing was replaced${advice}`);
  }
  masker.warnOfParts();
  return replaced;
}

/** A part's frames as `frames` lists them and edits name them: a GIF's have its own delays, which are rounded. */
export function numberedFrames({ film, pictures }: Part): readonly (Frame | Picture)[] {
  if (!film || !pictures) return film?.frames ?? pictures!;
  return film.frames.map((frame, index) => retimed(frame, pictures[index]!.durationMs));
}

/** Says how to hold the end again, if a cut has taken the last frame and left a brief one in its place. */
export function endingSlip(part: Part, edits: Edits): string | undefined {
  const frames = numberedFrames(part);
  const { index } = planEdits(frames, edits).at(-1)!;
  const isBrief = ({ durationMs }: Timed): boolean => durationMs < LEAST_HOLD_MS;
  if (edits.delay?.length || edits.move?.length || !isBrief(frames[index]!) || isBrief(frames.at(-1)!))
    return undefined;
  return `the closing hold is cut with the last frame; --delay ${index}=3s holds the new end`;
}

/** Applies edits to a part's frames and pictures alike. The pictures go if they show keys that have been dropped. */
export function editPart(given: Part, edits: Edits, warn: Warn): Part {
  if (areNoEdits(edits)) return given;
  const movesChapters = given.film && edits.move?.some((move) => move.includes("marker:"));
  const part = movesChapters
    ? { ...given, film: { ...given.film, frames: withWholeChapters(given.film.frames) } }
    : given;
  const { film, pictures } = part;
  const numbered = numberedFrames(part);
  const plan = planEdits(numbered, edits);
  const slip = markerSlip(selectorsOf(edits), () =>
    numbered.flatMap(({ markers = [] }) => markers.map(({ name }) => name)),
  );
  if (slip) warn(slip);
  for (const delay of idleDelays(numbered, edits, plan))
    warn(
      `--delay ${delay} names only frames that are cut; numbers are the input's, and the last that stays is ${plan.at(-1)!.index}`,
    );
  if (!film) return { ...part, pictures: applyPlan(pictures!, plan) };
  const kept = new Set(plan.map(({ index }) => index));
  const frames = forgetDroppedKeys(film.frames, (index) => !kept.has(index));
  const looksTheSame = frames.every((frame, index) => frame === film.frames[index]);
  return {
    ...part,
    pictures: pictures && looksTheSame ? applyPlan(pictures, plan) : undefined,
    film: { ...film, frames: applyPlan(frames, plan) },
  };
}
