import { writeFileSync } from "node:fs";
import { castSeconds } from "../formats/cast/header.js";
import type { Contents } from "../formats/job.js";
import { numberedFrames, partOf } from "../input/parts.js";
import { exactFilm, openRecording, type Reading, type Recording, remembered } from "../input/recording.js";
import { type Control, type Reporting, resolveControl } from "../model/control.js";
import { InputError, type Warn } from "../model/errors.js";
import { type Frame, repeatable, type Timed } from "../model/frame.js";
import type { Look } from "../model/look.js";
import { screenText } from "../model/screen.js";
import { Exporter } from "../output/exporter.js";
import { commit, type Written } from "../output/files.js";
import { needsDrawing } from "../output/idle-settings.js";
import { checkOutputs, type Output, outputAt, type OutputOptions, resolveStyle } from "../output/output.js";
import { pauseFor } from "../output/progress.js";
import type { Picture } from "../render/picture.js";
import { labelOf } from "../timeline/describe.js";
import { markerSlip, rangeSlips } from "../timeline/select.js";
import { Ruler } from "../timeline/stretches.js";

/** A frame as `stopmo frames` lists it. Times are in seconds. */
export interface ListedFrame {
  readonly index: number;
  readonly start: number;
  readonly duration: number;
  /** What led to it: the key if the cast has it, a marker, or else how the text changed. */
  readonly label: string;
  /** The rows, right-trimmed and joined by newlines; null where there are only pixels. */
  readonly text: string | null;
}

/** Which frames to list or draw. */
export interface FramesOptions extends Control, Pick<Look, "followTitle"> {
  /** Frames as `edit` names them, such as `10-40`, `2s-4s` or `marker:build`. Default: all. */
  range?: string;
}

/** Numbers, times and labels some frames. */
export function* listed(frames: Iterable<Frame | Picture>): Generator<ListedFrame> {
  let index = 0;
  let startMs = 0;
  let before: Frame | Picture | undefined;
  for (const frame of frames) {
    yield {
      index: index++,
      start: castSeconds(startMs),
      duration: castSeconds(frame.durationMs),
      label: labelOf(frame, before),
      text: "screen" in frame ? screenText(frame.screen) : null,
    };
    startMs += frame.durationMs;
    before = frame;
  }
}

/** A cast's frames are streamed. A GIF's are those of its cast, if it has one. */
async function framesIn(
  input: string,
  recording: Recording,
  reading: Reading,
): Promise<Iterable<Frame | Picture>> {
  if ("cast" in recording) return remembered(exactFilm(recording.cast, reading).frames);
  return numberedFrames(await partOf(input, recording, reading));
}

function numbersIn(frames: Iterable<Timed>, range: string, warn: Warn): Set<number> {
  const times = Array.from(frames, ({ durationMs, markers }) => ({ durationMs, markers }));
  const names = (): string[] => times.flatMap(({ markers = [] }) => markers.map(({ name }) => name));
  for (const slip of [...rangeSlips([range]), markerSlip([range], names)]) if (slip) warn(slip);
  return new Set(new Ruler(times).numbers(range).sort((a, b) => a - b));
}

/** Lists the frames of a cast, a GIF or a folder of PNG frames, with the numbers that `edit` goes by. */
export async function listFrames(input: string, options: FramesOptions = {}): Promise<Iterable<ListedFrame>> {
  const reporting = resolveControl(options);
  const reading = { warn: reporting.onWarning, followsTitle: options.followTitle };
  const frames = await framesIn(input, await openRecording(input, reporting), reading);
  const chosen =
    options.range === undefined ? undefined : numbersIn(frames, options.range, reporting.onWarning);
  return repeatable(function* () {
    for (const frame of listed(frames)) if (chosen?.has(frame.index) ?? true) yield frame;
  });
}

async function picturesOf(
  recording: Recording,
  frames: Iterable<Frame | Picture>,
  { path, look }: Output,
  reporting: Reporting,
): Promise<Iterable<Picture>> {
  if ("pictures" in recording) {
    if (needsDrawing(look))
      reporting.onWarning(`${path} shows the input's own pictures, so the look flags are ignored`);
    return recording.pictures;
  }
  const { filmPictures } = await import("../formats/changes.js");
  const { pictures } = await filmPictures({
    film: { frames: frames as Iterable<Frame> },
    renderer: () => new Exporter(reporting).renderer(look, recording.cast.header.theme),
    pause: pauseFor(path, reporting),
  });
  return pictures;
}

/** Draws an input's frames, small and numbered, on one PNG. */
export async function contactSheet(
  input: string,
  path: string,
  options: OutputOptions & FramesOptions = {},
): Promise<Written[]> {
  const reporting = resolveControl(options);
  if (!/\.png$/i.test(path)) throw new InputError(`a sheet's path must end in .png, unlike ${path}`);
  const output = outputAt(path, resolveStyle(options, reporting));
  checkOutputs([output], [input]);

  const { drawSheet, sheetFrames } = await import("../render/sheet.js");
  const recording = await openRecording(input, reporting);
  const frames = await framesIn(input, recording, {
    warn: reporting.onWarning,
    followsTitle: options.followTitle,
  });
  const numbers = sheetFrames(
    [...numbersIn(frames, options.range ?? "0-", reporting.onWarning)],
    reporting.onWarning,
  );
  const pictures = await picturesOf(recording, frames, output, reporting);

  const pause = pauseFor(output.path, reporting);
  const write = async (temporary: string): Promise<Contents> => {
    const sheet = await drawSheet(pictures, numbers, (done) => pause("writing", done, numbers.length));
    writeFileSync(temporary, sheet);
    return { frames: numbers.length, durationMs: 0 };
  };
  return commit([{ path: output.path, write }]);
}
