import { extname, sep } from "node:path";
import { InputError } from "../model/errors.js";
import { didYouMean } from "../model/names.js";
import type { PictureWriter, Writer } from "./job.js";

/** All that the rest of stopmo knows about an output format. */
export interface Format {
  readonly name: string;
  /** Extensions, or `/` for a folder. */
  readonly endings: readonly string[];
  /** What it holds: drawn frames, a terminal's events, or the text of the screen after each step. */
  readonly holds: "drawings" | "events" | "text";
  /** Whether it is a moving picture, which shows a blinking cursor and a loop offset. */
  readonly moves?: boolean;
  /** The briefest frame that its players honour. A briefer one gives way to the next. */
  readonly leastDelayMs?: number;
  /** What `--check` compares when the bytes differ. A format that cannot be read back carries a fingerprint. */
  readonly comparedBy: "frames" | "fingerprint" | "pixels" | "lines";
  /** Whether `--max-size` shrinks it, and a size that GitHub refuses is warned of. */
  readonly hasBudget?: boolean;
  /** Whether a screenshot may be written in it, as a film of one frame. */
  readonly takesStills?: boolean;
  /** Whether its player, and not the file, says if it loops. */
  readonly isVideo?: boolean;
  /** A program that must be installed. */
  readonly needs?: string;
  readonly load: () => Promise<Writer>;
  /** Only for a format that can be written from pictures, without their cast. */
  readonly loadForPictures?: () => Promise<PictureWriter>;
}

/** Browsers play a frame of 10 ms or less for 100 ms, and a GIF counts in tens. */
export const LEAST_DELAY_MS = 20;

const ANIMATION = { holds: "drawings", moves: true, leastDelayMs: LEAST_DELAY_MS } as const;
/** These count in milliseconds. */
const FULL_COLOR_ANIMATION = {
  ...ANIMATION,
  leastDelayMs: 11,
  comparedBy: "fingerprint",

  hasBudget: true,
} as const;

/** Every output format; each is loaded only when it is used. */
export const FORMATS: readonly Format[] = [
  {
    name: "gif",
    endings: [".gif"],
    ...ANIMATION,
    comparedBy: "frames",
    hasBudget: true,
    load: async () => (await import("./gif/film.js")).writeGif,
    loadForPictures: async () => (await import("./gif/pictures.js")).writePictureGif,
  },
  {
    name: "webp",
    endings: [".webp"],
    ...FULL_COLOR_ANIMATION,
    load: async () => (await import("./webp/container.js")).writeWebp,
    loadForPictures: async () => (await import("./webp/container.js")).writePictureWebp,
  },
  {
    name: "apng",
    endings: [".apng"],
    ...FULL_COLOR_ANIMATION,
    load: async () => (await import("./apng.js")).writeApng,
    loadForPictures: async () => (await import("./apng.js")).writePictureApng,
  },
  {
    name: "cast",
    endings: [".cast"],
    holds: "events",
    comparedBy: "frames",
    load: async () => (await import("./cast/write.js")).writeCast,
  },
  {
    name: "png",
    endings: [".png"],
    holds: "drawings",
    comparedBy: "pixels",
    takesStills: true,
    load: async () => (await import("./png.js")).writeLastFrame,
    loadForPictures: async () => {
      const { saveLastPicture } = await import("./png.js");
      return ({ pictures }, path) => Promise.resolve(saveLastPicture(pictures, path));
    },
  },
  {
    name: "folder",
    endings: ["/"],
    holds: "drawings",
    moves: true,
    comparedBy: "frames",
    load: async () => (await import("./png.js")).writeFrameFolder,
    loadForPictures: async () => {
      const { savePictures } = await import("./png.js");
      return ({ pictures, pause }, path) => savePictures(pictures, pictures.length, path, pause);
    },
  },
  {
    name: "svg",
    endings: [".svg"],
    ...ANIMATION,
    comparedBy: "fingerprint",

    takesStills: true,
    load: async () => (await import("./svg/animation.js")).writeSvg,
  },
  {
    name: "html",
    endings: [".html"],
    holds: "drawings",
    moves: true,
    comparedBy: "fingerprint",

    load: async () => (await import("./html/player.js")).writeHtml,
  },
  {
    name: "mp4",
    endings: [".mp4"],
    ...ANIMATION,
    comparedBy: "fingerprint",

    needs: "ffmpeg",
    isVideo: true,
    load: async () => (await import("./video.js")).writeMp4,
  },
  {
    name: "webm",
    endings: [".webm"],
    ...ANIMATION,
    comparedBy: "fingerprint",

    needs: "ffmpeg",
    isVideo: true,
    load: async () => (await import("./video.js")).writeWebm,
  },
  {
    name: "text",
    endings: [".txt", ".ascii", ".test"],
    holds: "text",
    comparedBy: "lines",
    load: async () => (await import("./text.js")).writeText,
  },
];

/** The endings of the formats that pass a test, as a message lists them: `.gif, .png or a folder`. */
export function endingsWhere(test: (format: Format) => unknown): string {
  const names = FORMATS.filter(test).map(({ endings }) => endings[0]!);
  const listed = names.filter((ending) => ending !== "/");
  if (names.includes("/")) listed.push("a folder");
  const last = listed.pop()!;
  return listed.length ? `${listed.join(", ")} or ${last}` : last;
}

/** The format that a path's ending names, in any letter case. */
export function formatOf(path: string): Format {
  const ending = path.endsWith("/") || path.endsWith(sep) ? "/" : extname(path).toLowerCase();
  const format = FORMATS.find(({ endings }) => endings.includes(ending));
  if (format) return format;
  const known = FORMATS.flatMap(({ endings }) => endings).filter((other) => other !== "/");
  const hint =
    (ending && didYouMean(ending, known)) ||
    `; end it in ${known.join(", ")}, or in / for a folder of PNG frames`;
  throw new InputError(`cannot tell the format of the output "${path}"${hint}`);
}
