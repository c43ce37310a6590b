import { replay } from "../capture/replay.js";
import { type CastHeader, isPainted } from "../formats/cast/header.js";
import type { Cast } from "../formats/cast/read.js";
import { CAST_PACING } from "../model/defaults.js";
import { EVENT } from "../model/event.js";
import { type Film, type Frame, repeatable } from "../model/frame.js";
import { checkGrid } from "../model/limits.js";
import { checkRanges } from "../model/look.js";
import { resolveOutputSettings } from "../model/output-settings.js";
import { FPS_CAP_RANGE } from "../model/quantities.js";
import { clipEvents, gatherEvents, holdingSize, paceEvents, withEnding } from "../timeline/events.js";
import { showKeys } from "../timeline/key-strip.js";
import { mergeRepeats } from "../timeline/pace.js";
import { type Fit, refit } from "../timeline/refit.js";
import { markerSlip, select } from "../timeline/select.js";
import { emulationFor, LAST_FRAME_MS, type Reading, remembered } from "./recording.js";

/** How a cast becomes a film. The defaults are agg's, except that a cast made by stopmo keeps its exact timing. */
export interface PacingOptions {
  /** How much faster to play. */
  speed?: number;
  /** The longest pause, in seconds. Default: the header's, or 5. */
  idleTimeLimit?: number;
  /** The most frames a second. Default 30. */
  fpsCap?: number;
  /** In seconds. Default 3. */
  lastFrameDuration?: number;
  /** A range or positions, in agg's notation: `5..30`, `marker:build..`, `10%,50%`, `markers`. */
  select?: string;
  cols?: number;
  rows?: number;
  /** Show the cast's input events in a key strip. `false` has `render` leave out a strip that the cast holds. */
  showKeys?: boolean;
}

/** What those options and a cast's header come to. */
export interface Pacing {
  readonly cols: number;
  readonly rows: number;
  /** The size that is asked of a painted cast, whose events fit only its own. */
  readonly fit: Fit | undefined;
  /** The sides that were asked for, which no resize in the cast then changes. */
  readonly held: Fit;
  readonly speed: number;
  readonly idleLimitMs: number;
  /** The idle limit that was asked for, which alone applies to a cast that is copied event by event. */
  readonly askedIdleLimitMs: number;
  /** Output within this time of a frame's start goes into that frame. */
  readonly windowMs: number;
  /** Without it, the last frame lasts until the cast or the selection ends. */
  readonly lastFrameMs: number | undefined;
  readonly select: string | undefined;
  readonly showKeys: boolean;
}

const RANGES = {
  idleTimeLimit: { min: 0, max: Infinity },
  fpsCap: FPS_CAP_RANGE,
  lastFrameDuration: { min: 0, max: 86_400 },
};

// eslint-disable-next-line no-control-regex
const CURSOR_MOVE = /\x1b\[(\d+);?(\d*)[Hf]/g;

const inMs = (seconds: number | undefined): number | undefined => seconds && seconds * 1000;

/** Checks the options, and fills in the rest from the header and the defaults. */
export function resolvePacing(header: CastHeader, options: PacingOptions): Pacing {
  checkRanges(options, RANGES);
  const { cols = header.cols, rows = header.rows } = options;
  checkGrid(cols, rows);
  const usual = header.own ? { idleTimeLimit: Infinity, fpsCap: Infinity } : CAST_PACING;
  const isRefitted = isPainted(header) && (options.cols ?? options.rows) !== undefined;
  const asked = { cols: options.cols, rows: options.rows };
  return {
    cols: isRefitted ? header.cols : cols,
    rows: isRefitted ? header.rows : rows,
    fit: isRefitted ? asked : undefined,
    held: isRefitted ? {} : asked,
    speed: resolveOutputSettings({ speed: options.speed }).speed,
    idleLimitMs: inMs(options.idleTimeLimit) ?? header.idleLimitMs ?? usual.idleTimeLimit * 1000,
    askedIdleLimitMs: inMs(options.idleTimeLimit) ?? Infinity,
    windowMs: 1000 / (options.fpsCap ?? usual.fpsCap),
    lastFrameMs: inMs(options.lastFrameDuration),
    select: options.select,
    showKeys: options.showKeys ?? false,
  };
}

function selectedFrames({ header, events }: Cast, pacing: Pacing, reading: Reading): () => Generator<Frame> {
  const { cols, rows, windowMs, idleLimitMs, speed } = pacing;
  const terminal = { ...emulationFor(header, reading), cols, rows };
  const sized = holdingSize(events, pacing.held);
  const paced = repeatable(() => paceEvents(withEnding(sized, header.own?.durationMs), idleLimitMs, speed));
  const selection =
    pacing.select === undefined ? { startMs: 0, endMs: Infinity } : select(pacing.select, paced);
  const slip = markerSlip([pacing.select ?? ""], () =>
    [...paced].filter(({ code }) => code === EVENT.marker).map(({ data }) => data),
  );
  if (slip) reading.warn?.(slip);
  if ("momentsMs" in selection) {
    const { momentsMs } = selection;
    const stepMs = pacing.lastFrameMs ?? LAST_FRAME_MS;
    const lastFrameMs = (startMs: number): number => Math.max(0, momentsMs.length * stepMs - startMs);
    return () =>
      replay(gatherEvents(paced, momentsMs, Math.max(stepMs, 1)), { ...terminal, windowMs: 0, lastFrameMs });
  }
  const lastFrameMs = (startMs: number, endMs: number | undefined): number =>
    pacing.lastFrameMs ?? (endMs === undefined ? LAST_FRAME_MS : endMs - startMs);
  return () =>
    replay(clipEvents(paced, selection.startMs, selection.endMs), { ...terminal, windowMs, lastFrameMs });
}

function fittedFrames(cast: Cast, pacing: Pacing, reading: Reading): () => Generator<Frame> {
  const play = selectedFrames(cast, pacing, reading);
  const { fit } = pacing;
  if (!fit) return play;
  let isCut = false;
  const onCut = (): void => {
    if (!isCut)
      reading.warn?.("the cast holds frames, whose rows cannot wrap again, so fewer columns cut text off");
    isCut = true;
  };
  return () => mergeRepeats(refit(play(), fit, onCut));
}

/** Whether a cast moves the cursor to a cell that its own size has, and a smaller one has not. */
export function outgrowsSize({ header, events }: Cast, { cols, rows }: Pacing): boolean {
  if (cols >= header.cols && rows >= header.rows) return false;
  const isLost = (place: string, size: number, own: number): boolean =>
    Number(place) > size && Number(place) <= own;
  for (const { code, data } of events) {
    for (const [, row, col] of code === EVENT.output ? data.matchAll(CURSOR_MOVE) : [])
      if (isLost(row!, rows, header.rows) || isLost(col!, cols, header.cols)) return true;
  }
  return false;
}

/** A cast's film, paced and cut. */
export function pacedFilm(cast: Cast, pacing: Pacing, reading: Reading = {}): Film {
  const play = fittedFrames(cast, pacing, reading);
  const frames = repeatable(pacing.showKeys ? () => showKeys(play()) : play);
  return { frames: remembered(frames), theme: cast.header.theme, title: cast.header.title };
}

/** A cast with its own events, those that stopmo does not know included, at another pace or size. */
export function pacedCast({ header, events }: Cast, pacing: Pacing): Cast {
  const { cols, rows, speed, askedIdleLimitMs } = pacing;
  // A limit that was asked for is written down, or a later reader would cut the pauses that it kept.
  const limitMs =
    askedIdleLimitMs < Infinity ? askedIdleLimitMs / speed : header.idleLimitMs && header.idleLimitMs / speed;
  let { own } = header;
  if (own?.durationMs) {
    const withEnd = paceEvents(withEnding(events, own.durationMs), askedIdleLimitMs, speed);
    for (const { timeMs } of withEnd) own = { durationMs: timeMs };
  }
  return {
    header: { ...header, cols, rows, own, idleLimitMs: limitMs },
    events: repeatable(() => paceEvents(holdingSize(events, pacing.held), askedIdleLimitMs, speed)),
  };
}
