import { type Frame, type Timed, totalMs } from "../model/frame.js";

/** A frame reduced to something that is equal for equal pictures. */
export interface Glimpse extends Timed {
  readonly id: string;
}

/** Delays are rounded as a running total, so jitter earlier on can move a later one by this much. */
const ROUNDING_MS = 10.5;
/** A sampled frame that stands this long is there on every run, whatever the jitter. */
const LASTING_MS = 300;
/** A stretch with more frames than this is an animation. */
const FEW_FRAMES = 5;
/** An animation has another pace if its typical frame is longer or shorter by this factor, and by this much. */
const OTHER_PACE = { factor: 1.4, ms: 15 };

/** How much longer a stretch of real time may be on another run. */
const slackFor = (ms: number): number => 250 + ms / 2;

function typicalMs(frames: readonly Timed[]): number {
  return frames.map(({ durationMs }) => durationMs).sort((a, b) => a - b)[frames.length >> 1] ?? 0;
}

/** The frames that begin within some time of the first. */
function framesWithin(frames: readonly Timed[], ms: number): Timed[] {
  let startMs = 0;
  return frames.filter(({ durationMs }) => (startMs += durationMs) - durationMs < ms);
}

function hasOtherPace(old: readonly Timed[], fresh: readonly Timed[]): boolean {
  if (Math.max(old.length, fresh.length) <= FEW_FRAMES) return false;
  const shorterMs = Math.min(typicalMs(old), typicalMs(fresh));
  return (
    Math.max(typicalMs(old), typicalMs(fresh)) >
    Math.max(shorterMs * OTHER_PACE.factor, shorterMs + OTHER_PACE.ms)
  );
}

/**
 * Where a fresh film first differs from an old one, if it does by more than jitter. A frame that an action or the end
 * follows must match exactly, and in order. The frames leading up to it in a real-time stretch may come and go, as
 * long as the lasting ones, and some of the brief ones, are in the old film too, and an animation keeps its pace.
 */
export function firstDifference(
  old: readonly Glimpse[],
  fresh: readonly Glimpse[],
  timing: readonly Pick<Frame, "sampled" | "awaited">[],
): { index: number; oldIndex: number } | undefined {
  const oldIds = new Set(old.map(({ id }) => id));
  /** The places in the old film at which the next frame may be; a spinner's repeats make several possible. */
  let places = [0];
  let stretch: number[] = [];
  let stretchMs = 0;
  for (const [index, frame] of fresh.entries()) {
    const oldIndex = places[0]!;
    if (timing[index + 1]?.sampled) {
      stretch.push(index);
      stretchMs += frame.durationMs;
      continue;
    }
    const unseen = stretch.filter((loose) => !oldIds.has(fresh[loose]!.id));
    const lost = unseen.find(
      (loose) =>
        fresh[loose]!.durationMs >= LASTING_MS ||
        (stretch.length > FEW_FRAMES && unseen.length > stretch.length * 0.75),
    );
    if (lost !== undefined) return { index: lost, oldIndex: oldIndex + lost - stretch[0]! };
    const freshStretch = stretch.map((loose) => fresh[loose]!);
    // A pause counts from the end of a wait, however late that was.
    const sinceWait = [...stretch, index].findLastIndex((each) => timing[each]?.awaited);
    const slackMs = stretch.length
      ? slackFor(totalMs(freshStretch.slice(Math.max(0, sinceWait))))
      : ROUNDING_MS;
    const candidates = stretch.length ? [...old.keys()].slice(oldIndex) : places;
    const pictured = candidates.filter((place) => old[place]?.id === frame.id);
    places = pictured
      .filter((place) => Math.abs(old[place]!.durationMs - frame.durationMs) <= slackMs)
      .map((place) => place + 1);
    if (places.length === 0)
      return { index, oldIndex: pictured[0] ?? Math.min(oldIndex + stretch.length, old.length) };
    if (
      stretch.length &&
      hasOtherPace(framesWithin(old.slice(oldIndex), totalMs(freshStretch)), freshStretch)
    )
      return { index: stretch[1] ?? index, oldIndex: oldIndex + 1 };
    stretch = [];
  }
  const growthMs = totalMs(fresh) - totalMs(old);
  const shorterMs = Math.max(0, stretchMs - Math.max(0, growthMs));
  const isAsLong = Math.abs(growthMs) <= ROUNDING_MS + (stretchMs && slackFor(shorterMs));
  return places.includes(old.length) && isAsLong ? undefined : { index: fresh.length, oldIndex: places[0]! };
}
