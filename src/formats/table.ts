import { extname } from "node:path";
import { InputError } from "../model/errors.js";
import { didYouMean } from "../model/names.js";
import type { Writer } from "./job.js";

/** An output format. */
export interface Format {
  readonly name: string;
  /** Extensions, or `/` for a folder. */
  readonly endings: readonly string[];
  /** Whether it is a moving picture, which shows a blinking cursor and a loop offset. */
  readonly moves?: boolean;
  /** Whether its frames cannot be read back, so that it carries their fingerprint. */
  readonly isOpaque?: boolean;
  /** A program that must be installed. */
  readonly needs?: string;
  load(): Promise<Writer>;
}

/** Every output format; each is loaded only when it is used. */
const FORMATS: readonly Format[] = [
  { name: "gif", endings: [".gif"], moves: true, load: async () => (await import("./gif/film.js")).writeGif },
  { name: "cast", endings: [".cast"], load: async () => (await import("./cast/write.js")).writeCast },
  { name: "png", endings: [".png"], load: async () => (await import("./png.js")).writeLastFrame },
  {
    name: "folder",
    endings: ["/"],
    moves: true,
    load: async () => (await import("./png.js")).writeFrameFolder,
  },
  {
    name: "svg",
    isOpaque: true,
    endings: [".svg"],
    moves: true,
    load: async () => (await import("./svg/animation.js")).writeSvg,
  },
  {
    name: "mp4",
    isOpaque: true,
    endings: [".mp4"],
    moves: true,
    needs: "ffmpeg",
    load: async () => (await import("./video.js")).writeMp4,
  },
  {
    name: "webm",
    isOpaque: true,
    endings: [".webm"],
    moves: true,
    needs: "ffmpeg",
    load: async () => (await import("./video.js")).writeWebm,
  },
  {
    name: "text",
    endings: [".txt", ".ascii", ".test"],
    load: async () => (await import("./text.js")).writeText,
  },
];

/** The format that a path's ending names, in any letter case. */
export function formatOf(path: string): Format {
  const ending = path.endsWith("/") ? "/" : extname(path).toLowerCase();
  const format = FORMATS.find(({ endings }) => endings.includes(ending));
  if (format) return format;
  const known = FORMATS.flatMap(({ endings }) => endings).filter((other) => other !== "/");
  const hint =
    (ending && didYouMean(ending, known)) ||
    `; end it in ${known.join(", ")}, or in / for a folder of PNG frames`;
  throw new InputError(`cannot tell the format of the output "${path}"${hint}`);
}
