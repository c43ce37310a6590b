import { statSync } from "node:fs";
import type { EmulatorOptions } from "../capture/emulator.js";
import { replay, type ReplayOptions } from "../capture/replay.js";
import { type CastHeader, emulationOf } from "../formats/cast/header.js";
import { type Cast, readCast } from "../formats/cast/read.js";
import type { Embedded } from "../formats/gif/embed.js";
import type { Gif } from "../formats/gif/reader.js";
import type { Picture } from "../render/picture.js";
import { openSource, readAll } from "../formats/source.js";
import type { Reporting } from "../model/control.js";
import { CAST_PACING } from "../model/defaults.js";
import { InputError } from "../model/errors.js";
import { type Film, type Frame, repeatable } from "../model/frame.js";
import { expandHome } from "../model/home.js";
import type { Look } from "../model/look.js";
import { framePerEvent, isInStep } from "./embedded-film.js";

/** How long the last frame lasts where a cast does not say. */
export const LAST_FRAME_MS = CAST_PACING.lastFrameDuration * 1000;
/** A film no larger than this is emulated at most twice, not once for each pass over it. */
const REMEMBERED = { bytes: 24 << 20, frames: 1500 };

/** What an input holds: a cast, or pictures, which a GIF may have its cast beside. */
export type Recording =
  | { readonly cast: Cast }
  | {
      readonly pictures: Picture[];
      readonly loops?: Gif["loops"];
      embedded(): Promise<Embedded | undefined>;
    };

/** Opens a cast, a GIF or a folder of PNG frames, going by what is in it and not by its name. */
export async function openRecording(name: string, { signal, onWarning }: Reporting): Promise<Recording> {
  const input = expandHome(name);
  if (input !== "-" && statSync(input, { throwIfNoEntry: false })?.isDirectory()) {
    const { readFrameFolder } = await import("../formats/png.js");
    return {
      pictures: readFrameFolder(input, onWarning),
      loops: 0,
      embedded: () => Promise.resolve(undefined),
    };
  }
  const source = await openSource(input, signal);
  if (!source.head.toString("latin1").startsWith("GIF8")) return { cast: readCast(source, onWarning) };
  const [{ readGif }, { EMBED_NAME, unpackEmbedded }] = await Promise.all([
    import("../formats/gif/reader.js"),
    import("../formats/gif/embed.js"),
  ]);
  const { pictures, loops, applications } = readGif(readAll(source), source.name, onWarning);
  const packed = applications.get(EMBED_NAME);
  return { pictures, loops, embedded: async () => packed && unpackEmbedded(packed, source.name, onWarning) };
}

/** Opens a cast, or the one embedded in a GIF with its look. */
export async function openCast(input: string, reporting: Reporting): Promise<{ cast: Cast; look: Look }> {
  const recording = await openRecording(input, reporting);
  if ("cast" in recording) return { ...recording, look: {} };
  const found = await recording.embedded();
  if (found && !isInStep(found, recording.pictures, framePerEvent(exactFilm(found.cast).frames, found.cast)))
    reporting.onWarning(
      `another tool has changed the frames of ${input} and not its embedded cast, so what that cut or changed comes back`,
    );
  if (found) return found;
  throw new InputError(
    `${input} holds only pictures, and this needs a cast; a GIF holds its cast if it was made with --embed, and \`stopmo edit\` takes any`,
  );
}

/** Keeps the frames of the second whole pass for later ones, if they are few enough. Most outputs need only one. */
export function remembered(frames: Iterable<Frame>): Iterable<Frame> {
  let all: Frame[] | undefined;
  let isTooLong = false;
  let passes = 0;
  return repeatable(function* () {
    if (passes++ === 0) return yield* frames;
    if (all ?? isTooLong) return yield* all ?? frames;
    const kept: Frame[] = [];
    const counted = new Set<ArrayBufferView>();
    let bytes = 0;
    const count = (shared: ArrayBufferView): void => {
      bytes += counted.has(shared) ? 16 : shared.byteLength + 200;
      counted.add(shared);
    };
    for (const frame of frames) {
      if (!isTooLong) {
        for (const row of frame.screen.rows) count(row);
        for (const { image } of frame.screen.images ?? []) count(image.bitmap.rgba);
        isTooLong = bytes > REMEMBERED.bytes || kept.length >= REMEMBERED.frames;
        if (isTooLong) {
          kept.length = 0;
          counted.clear();
        } else kept.push(frame);
      }
      yield frame;
    }
    if (!isTooLong) all = kept;
  });
}

/** What a cast's reader may ask for: to be told what the picture leaves out, and the program's titles. */
export type Reading = Pick<EmulatorOptions, "warn" | "followsTitle">;

/** How a cast is emulated for a reader. */
export function emulationFor(
  header: CastHeader,
  { warn, followsTitle }: Reading,
): EmulatorOptions & Pick<ReplayOptions, "hasPasswords"> {
  const own = emulationOf(header);
  return { ...own, warn, followsTitle: followsTitle || own.followsTitle, hasPasswords: !header.own };
}

/** A cast's film just as it was timed: every change is a frame. This is what `frames` lists and `edit` numbers. */
export function exactFilm({ header, events }: Cast, reading: Reading = {}): Film {
  const { cols, rows, own, theme, title } = header;
  const lastFrameMs = (startMs: number): number =>
    own?.durationMs === undefined || startMs > own.durationMs + 1
      ? LAST_FRAME_MS
      : Math.max(0, own.durationMs - startMs);
  const options = { ...emulationFor(header, reading), cols, rows, windowMs: 0, lastFrameMs };
  return { frames: repeatable(() => replay(events, options)), theme, title };
}
