import { type CastEvent, ENDING, EVENT, resizeOf } from "../model/event.js";
import { repeatable } from "../model/frame.js";
import type { Fit } from "./refit.js";

/** Shortens each gap between events to the limit, and then divides all times by the speed. */
export function* paceEvents(
  events: Iterable<CastEvent>,
  idleLimitMs: number,
  speed: number,
): Generator<CastEvent> {
  let previousMs = 0;
  let removedMs = 0;
  for (const { timeMs, code, data } of events) {
    removedMs += Math.max(0, timeMs - previousMs - idleLimitMs);
    previousMs = timeMs;
    yield { timeMs: (timeMs - removedMs) / speed, code, data };
  }
}

/** Keeps the events up to `endMs`, with `startMs` as the new zero; earlier ones but markers and keys all happen at once there. */
export function* clipEvents(
  events: Iterable<CastEvent>,
  startMs: number,
  endMs: number,
): Generator<CastEvent> {
  for (const event of events) {
    if (event.timeMs > endMs) return;
    if (event.timeMs >= startMs || (event.code !== EVENT.marker && event.code !== EVENT.input))
      yield { ...event, timeMs: Math.max(0, event.timeMs - startMs) };
  }
}

/** Moves each event to the first of some moments that has seen it, and spaces those moments evenly. */
export function* gatherEvents(
  events: Iterable<CastEvent>,
  momentsMs: readonly number[],
  stepMs: number,
): Generator<CastEvent> {
  let index = 0;
  for (const event of events) {
    while (index < momentsMs.length && event.timeMs > momentsMs[index]!) index++;
    if (index === momentsMs.length) return;
    yield { ...event, timeMs: index * stepMs };
  }
}

/** Adds an event at the moment when the last frame ends, if that is known, so that it is paced with the others. It is not known once events have been appended. */
export function* withEnding(events: Iterable<CastEvent>, endMs: number | undefined): Generator<CastEvent> {
  let lastMs = 0;
  for (const event of events) {
    lastMs = event.timeMs;
    yield event;
  }
  if (endMs !== undefined && lastMs <= endMs + 1)
    yield { timeMs: Math.max(lastMs, endMs), code: ENDING, data: "" };
}

/** Keeps the resizes of some events from changing the sides that are given. */
export function holdingSize(events: Iterable<CastEvent>, { cols, rows }: Fit): Iterable<CastEvent> {
  if (cols === undefined && rows === undefined) return events;
  return repeatable(function* () {
    for (const event of events) {
      const size = event.code === EVENT.resize && resizeOf(event.data);
      yield size ? { ...event, data: `${cols ?? size[0]}x${rows ?? size[1]}` } : event;
    }
  });
}
