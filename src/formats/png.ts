import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import type * as Pngjs from "pngjs";
import { attempt, InputError, type Warn } from "../model/errors.js";
import { repeatable } from "../model/frame.js";
import { checkPicture } from "../model/limits.js";
import { isEmptyScreen } from "../model/screen.js";
import { castSeconds, fieldsOf } from "./cast/header.js";
import { parseJson } from "./cast/json.js";
import { filmPictures } from "./changes.js";
import type { Contents, Pause, Writer } from "./job.js";
import { type Picture, pixelOf, toRgba } from "../render/picture.js";
import { readAt } from "../render/read-at.js";

/** Loaded on first use, because loading it opens standard error. */
const codec = (): typeof Pngjs.PNG.sync => (createRequire(import.meta.url)("pngjs") as typeof Pngjs).PNG.sync;

const INDEX_FILE = "frames.json";
const DEFAULT_DELAY_MS = 100;
/** Rows of text repeat the row above more than anything else, so the other four filters are not tried. */
const FILTER_UP = 2;

/** A picture as a PNG file. */
export function encodePng(picture: Pick<Picture, "width" | "height" | "pixels">): Buffer {
  const png = { width: picture.width, height: picture.height, data: toRgba(picture.pixels()) } as Pngjs.PNG;
  return codec().write(png, { filterType: FILTER_UP, deflateLevel: 6, deflateStrategy: 0 });
}

/** Writes the last of some pictures as a PNG file. */
export function saveLastPicture(pictures: Iterable<Picture>, path: string): Contents {
  let last: Picture | undefined;
  for (last of pictures);
  writeFileSync(path, encodePng(last!));
  return { frames: 1, durationMs: 0 };
}

/** Writes pictures into a new folder, with an index that holds their delays. */
export async function savePictures(
  pictures: Iterable<Picture>,
  count: number,
  folder: string,
  pause: Pause,
): Promise<Contents> {
  mkdirSync(folder);
  const lines: string[] = [];
  let durationMs = 0;
  for (const picture of pictures) {
    const file = `frame-${String(lines.length).padStart(5, "0")}.png`;
    writeFileSync(join(folder, file), encodePng(picture));
    lines.push(JSON.stringify({ file, duration: castSeconds(picture.durationMs) }));
    durationMs += picture.durationMs;
    await pause("writing", lines.length, count);
  }
  writeFileSync(join(folder, INDEX_FILE), `[\n  ${lines.join(",\n  ")}\n]\n`);
  return { frames: lines.length, durationMs };
}

/** Writes a film's last frame as a PNG file. */
export const writeLastFrame: Writer = async (job, path) => {
  let hasShown = false;
  let endsEmpty = false;
  const frames = repeatable(function* () {
    for (const frame of job.film.frames) {
      endsEmpty = isEmptyScreen(frame.screen) && !frame.caption;
      hasShown ||= !endsEmpty;
      yield frame;
    }
  });
  const { pictures } = await filmPictures({ ...job, film: { ...job.film, frames } });
  const contents = saveLastPicture(pictures, path);
  if (hasShown && endsEmpty)
    job.warn(
      "a .png holds only the last screen, and that is empty; choose another with `stopmo edit --keep`, or in a tape with Screenshot",
    );
  return contents;
};

/** Writes each of a film's frames as a PNG file. */
export const writeFrameFolder: Writer = async (job, path) => {
  const { pictures, count } = await filmPictures(job);
  return savePictures(pictures, count, path, job.pause);
};

function readDelays(path: string): Map<unknown, number> {
  const json = existsSync(path) ? parseJson(readFileSync(path, "utf8").replace(/^\uFEFF/, ""), path, 1) : [];
  const entries = Array.isArray(json) ? json.map(fieldsOf) : [{}];
  return new Map(
    entries.map(({ file, duration }) => {
      if (typeof file === "string" && typeof duration === "number" && duration >= 0)
        return [file, duration * 1000];
      throw new InputError(`${path} must be a list like [{"file": "frame-00000.png", "duration": 0.05}]`);
    }),
  );
}

/** A picture whose pixels are read when they are asked for, or nothing if the path is not a PNG file. */
function readPng(path: string, durationMs: number): Picture | undefined {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
  const head = attempt(`read ${path}`, () => readAt(path, 0, 24));
  if (head.toString("latin1", 12, 16) !== "IHDR" || head.length < 24) return undefined;
  const width = head.readUInt32BE(16);
  const height = head.readUInt32BE(20);
  checkPicture(width, height);
  const pixels = (): Int32Array => {
    const { data } = attempt(`read ${path}`, () => codec().read(readFileSync(path)));
    return new Int32Array(width * height).map((_, n) => pixelOf(data.readUIntBE(n * 4, 3), data[n * 4 + 3]!));
  };
  return { width, height, durationMs, pixels };
}

/** Reads the PNG files of a folder in the order of their names. One that the index does not time lasts 0.1 s. */
export function readFrameFolder(folder: string, warn?: Warn): Picture[] {
  const delaysMs = readDelays(join(folder, INDEX_FILE));
  const names = attempt(`read ${folder}`, () => readdirSync(folder)).filter((name) =>
    /^[^.].*\.png$/i.test(name),
  );
  names.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const pictures = names.flatMap((name) => {
    const path = join(folder, name);
    const picture = readPng(path, delaysMs.get(name) ?? DEFAULT_DELAY_MS);
    if (picture) return [picture];
    if (!warn || delaysMs.has(name)) throw new InputError(`${path} is not a PNG file`);
    warn(`${path} is not a PNG file, and is left out`);
    return [];
  });
  if (pictures.length === 0) throw new InputError(`the folder ${basename(folder)} has no PNG files`);
  return pictures;
}
