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

/** Which of some markers is meant: the one with that number from 0, that name, or a name that starts so. */
export function findMarker(name: string, names: readonly string[]): number {
  const where = (test: (other: string, index: number) => boolean): number[] =>
    [...names.keys()].filter((index) => test(names[index]!.toLowerCase(), index));
  const wanted = name.toLowerCase();
  let found = where((other, index) => (/^\d+$/.test(name) ? index === Number(name) : other === wanted));
  if (found.length === 0 && /\D/.test(name)) found = where((other) => other.startsWith(wanted));
  if (found.length === 1) return found[0]!;
  const known = names.map((other) => `"${other}"`).join(", ") || "none";
  const numbering = /^\d+$/.test(name) && names.length > 0 ? ", numbered from 0" : "";
  throw new InputError(
    `${found.length ? "more than one" : "no"} marker matches "${name}"; the cast has ${known}${numbering}`,
  );
}

function timeOf(position: string, { timesMs, markers }: Outline): number {
  const lengthMs = timesMs.at(-1) ?? 0;
  if (position.startsWith("marker:")) {
    const names = markers.map(({ data }) => data);
    return markers[findMarker(position.slice(7), names)]!.timeMs;
  }
  if (position.endsWith("%"))
    return (lengthMs * parseNumber(position.slice(0, -1), { min: 0, max: 100 })) / 100;
  if (position.startsWith("event:")) {
    const timeMs = /^\d+$/.test(position.slice(6)) ? timesMs[Number(position.slice(6))] : undefined;
    if (timeMs !== undefined) return timeMs;
    throw new InputError(
      `there is no ${position}; the cast has ${counted(timesMs.length, "event")}, numbered from 0`,
    );
  }
  if (/^[\d.]+m?s?-[\d.]+m?s?$/.test(position))
    throw new InputError(`--select writes a range with two dots: ${position.replace("-", "..")}`);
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

/** A warning for a marker that is named by its number from 0, if `rec`, which counts from 1, gave that name to another. */
export function markerSlip(selectors: readonly string[], names: () => readonly string[]): string | undefined {
  const [, number] = /marker:(\d+)/.exec(selectors.join(" ")) ?? [];
  const all = number === undefined ? [] : names();
  const found = all[Number(number)];
  if (found === undefined || found === `marker ${number}` || !all.includes(`marker ${number}`))
    return undefined;
  return `marker:${number} counts from 0, and is "${found}"; for the one of that name, write "marker:marker ${number}"`;
}

/** A range from a time to a bare number, which is a frame's. */
const MIXED_RANGE = /(?<=^|,)[\d.]+m?s-\d+(?=$|[,=:])/;

/** Bare numbers with two dots between them, which are frames to `edit` and seconds to `--select`. */
const DOTTED_RANGE = /(?<=^|,)(\d+\.\.\d*|\.\.\d+)(?=$|[,=:])/;

/** Warnings for ranges of frames that read as ranges of time. */
export function rangeSlips(selectors: readonly string[]): string[] {
  const matches = (form: RegExp): string[] =>
    selectors.flatMap((selector) => selector.match(form)?.[0] ?? []);
  return [
    ...matches(MIXED_RANGE).map(
      (range) => `${range} ends at a frame, and not at a time; give both ends a unit, as in 2s-4s`,
    ),
    ...matches(DOTTED_RANGE).map((range) => {
      const frames = range.replace(/^\./, "0.").replace("..", "-");
      return `${range} counts frames here; write ${frames}, or for seconds ${frames.replace(/\d+/g, "$&s")}`;
    }),
  ];
}
