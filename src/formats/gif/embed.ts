import { gzipSync } from "node:zlib";
import { parseColor, toHex } from "../../model/color.js";
import { InputError, type Warn } from "../../model/errors.js";
import type { Film } from "../../model/frame.js";
import { type Look, LOOK_SETTINGS } from "../../model/look.js";
import type { Theme } from "../../model/theme.js";
import { fieldsOf } from "../cast/header.js";
import { parseJson } from "../cast/json.js";
import { type Cast, readCast } from "../cast/read.js";
import { encodeCast, paintedCast } from "../cast/write.js";
import type { Job } from "../job.js";
import { writeMemory } from "../sink.js";
import { memorySource, readAll } from "../source.js";

/** The name of the application extension that holds a GIF's cast; docs/formats.md describes it. */
export const EMBED_NAME = "STOPMOCAST_";
const VERSION = 1;

/** A GIF's own source: its cast, and the look that it was drawn in. */
export interface Embedded {
  readonly cast: Cast;
  readonly look: Look;
  /** The size of the GIF's picture as it was written, if that is stored. */
  readonly width: number | undefined;
  readonly height: number | undefined;
}

const FONT_PATH = /[/\\]|\.(ttf|otf|ttc|woff2?)\b/i;

/** The texts in a look that travel with a GIF. None names a file, so that a stranger's GIF cannot have one read. */
const PORTABLE_TEXTS: { readonly [Key in keyof Look]?: (text: string) => boolean } = {
  theme: (text) => /^(#[0-9a-f]{6},){18}#[0-9a-f]{6}$/.test(text),
  fontFamily: (text) => !FONT_PATH.test(text),
  emojiFontFamily: (text) => !FONT_PATH.test(text),
  marginFill: (text) => parseColor(text) !== undefined,
  windowBar: () => true,
  windowTitle: () => true,
  keyStyle: () => true,
};

function isPortable([name, value]: [string, unknown]): boolean {
  const setting = LOOK_SETTINGS.find(({ key }) => key === name);
  // The blinking is in the cast's frames already.
  if (!setting || setting.key === "cursorBlink") return false;
  if (setting.values.kind === "number") return typeof value === "number";
  if (setting.values.kind === "switch") return typeof value === "boolean";
  return typeof value === "string" && PORTABLE_TEXTS[setting.key]?.(value) === true;
}

function portable(look: object): Look {
  const entries = Object.entries(look).filter(isPortable);
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The bytes of the extension: a line of JSON with the version, the look and the size, then a painted cast, gzipped. */
export async function packEmbedded(
  film: Film,
  look: Look & { theme: Theme },
  { width, height }: { width: number; height: number },
  { pause, warn }: Pick<Job, "pause" | "warn">,
): Promise<Buffer> {
  const { background, foreground, ansi, cursor } = look.theme;
  const kept = portable({ ...look, theme: [background, foreground, ...ansi, cursor].map(toHex).join(",") });
  for (const name of ["fontFamily", "marginFill"] as const) {
    if (look[name] && !kept[name])
      warn(`the file ${look[name]} is not embedded; name it again when you render from this GIF`);
  }
  const text = await writeMemory((sink) => {
    sink(`${JSON.stringify({ version: VERSION, look: kept, width, height })}\n`);
    return encodeCast(paintedCast(film), 2, sink, pause);
  });
  const packed = gzipSync(text, { level: 9 });
  // This byte names the operating system; "unknown" is the same everywhere.
  packed[9] = 255;
  return packed;
}

/** Reads the bytes of the extension. */
export async function unpackEmbedded(packed: Buffer, file: string, warn: Warn): Promise<Embedded> {
  const name = `${file} (embedded cast)`;
  const text = readAll(await memorySource(name, packed));
  const end = text.indexOf(10) + 1;
  const { version, look, width, height } = fieldsOf(parseJson(text.toString("utf8", 0, end), name, 1));
  if (version !== VERSION) {
    throw new InputError(
      `${file} embeds its cast in format ${JSON.stringify(version)}, and this stopmo reads ${VERSION}; upgrade stopmo`,
    );
  }
  return {
    look: portable(fieldsOf(look)),
    width: typeof width === "number" ? width : undefined,
    height: typeof height === "number" ? height : undefined,
    cast: readCast(await memorySource(name, text.subarray(end)), warn),
  };
}
