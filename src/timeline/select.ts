import { InputError } from "../model/errors.js";
import { type CastEvent, EVENT } from "../model/event.js";
import { counted, formatDuration, parseDurationMs, parseNumber } from "../model/quantities.js";

/** A stretch of a cast, or single moments of it. */
export type Selection =
  { readonly startMs: number; readonly endMs: number } | { readonly momentsMs: readonly number[] };

interface Outline {
  readonly timesMs: number[];
  readonly markers: CastEvent[];
}

function markerTime(name: string, markers: readonly CastEvent[]): number {
  const found = /^\d+$/.test(name)
    ? markers.slice(Number(name), Number(name) + 1)
    : markers.filter(({ data }) => name && data.toLowerCase().startsWith(name.toLowerCase()));
  if (found.length === 1) return found[0]!.timeMs;
  const known = markers.map(({ data }) => `"${data}"`).join(", ") || "none";
  throw new InputError(
    `${found.length ? "more than one" : "no"} marker matches "${name}"; the cast has ${known}`,
  );
}

function timeOf(position: string, { timesMs, markers }: Outline): number {
  const lengthMs = timesMs.at(-1) ?? 0;
  if (position.startsWith("marker:")) return markerTime(position.slice(7), markers);
  if (position.endsWith("%"))
    return (lengthMs * parseNumber(position.slice(0, -1), { min: 0, max: 100 })) / 100;
  if (position.startsWith("event:")) {
    const timeMs = /^\d+$/.test(position.slice(6)) ? timesMs[Number(position.slice(6))] : undefined;
    if (timeMs !== undefined) return timeMs;
    throw new InputError(
      `there is no ${position}; the cast has ${counted(timesMs.length, "event")}, numbered from 0`,
    );
  }
  const timeMs = parseDurationMs(position);
  if (timeMs <= lengthMs) return timeMs;
  throw new InputError(`${position} is past the end of the cast, at ${formatDuration(lengthMs)}`);
}

/** Resolves agg's `--select`: `FROM..TO`, a list of positions, or `markers`. */
export function select(selector: string, events: Iterable<CastEvent>): Selection {
  const outline: Outline = { timesMs: [], markers: [] };
  for (const event of events) {
    outline.timesMs.push(event.timeMs);
    if (event.code === EVENT.marker) outline.markers.push(event);
  }
  const moments = (timesMs: number[]): Selection => ({
    momentsMs: [...new Set(timesMs)].sort((a, b) => a - b),
  });
  if (selector.trim() === "markers") {
    if (outline.markers.length === 0) throw new InputError("--select markers: the cast has no markers");
    return moments(outline.markers.map(({ timeMs }) => timeMs));
  }
  const ends = selector.split("..").map((part) => part.trim());
  if (ends.length === 1)
    return moments(selector.split(",").map((position) => timeOf(position.trim(), outline)));
  const [from, to] = ends;
  if (ends.length > 2 || selector.includes(","))
    throw new InputError(`--select takes one range, not "${selector}"`);
  const range = { startMs: from ? timeOf(from, outline) : 0, endMs: to ? timeOf(to, outline) : Infinity };
  if (range.startMs > range.endMs) throw new InputError(`the range "${selector}" ends before it starts`);
  return range;
}
