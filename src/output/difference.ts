import { createHash } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { paint } from "../capture/paint.js";
import { readFingerprint } from "../formats/fingerprint.js";
import { imageLines } from "../formats/snapshot.js";
import { exactFilm, openRecording, type Recording } from "../input/recording.js";
import { resolveControl } from "../model/control.js";
import { differingLines } from "../model/diff.js";
import { InputError } from "../model/errors.js";
import { type Frame, totalMs } from "../model/frame.js";
import { counted, formatDuration } from "../model/quantities.js";
import { screenText } from "../model/screen.js";
import { onExit } from "../system/clean-up.js";
import { firstDifference, type Glimpse } from "../timeline/compare.js";
import { type Export, type Exporter, framesOf } from "./exporter.js";
import { sameBytes } from "./files.js";

interface Seen extends Glimpse {
  readonly text?: string;
}

function glimpses(recording: Recording): Seen[] {
  if ("pictures" in recording) {
    return recording.pictures.map((picture) => ({
      id: `${picture.width} ${createHash("sha1").update(picture.pixels()).digest("hex")}`,
      durationMs: picture.durationMs,
    }));
  }
  const { frames, theme, title } = exactFilm(recording.cast);
  return Array.from(frames, ({ screen, caption, keys, highlight, pointer, markers, durationMs }) => ({
    id: JSON.stringify([
      paint(undefined, { ...screen, images: undefined }),
      imageLines(screen),
      caption,
      keys,
      highlight,
      pointer,
      markers?.map(({ name }) => name),
      theme,
      title,
    ]),
    text: [
      screenText(screen),
      ...(caption ? [`caption: ${caption}`] : []),
      ...(markers ?? []).map(({ name }) => `marker: ${name}`),
    ].join("\n"),
    durationMs,
  }));
}

/** What is compared of a file: its frames, and, each as a clause, what they do not show. */
interface Reading {
  readonly seen: readonly Seen[];
  readonly traits: readonly string[];
}

async function traitsOf(recording: Recording): Promise<string[]> {
  if ("cast" in recording) return [`is of version ${recording.cast.header.version}`];
  return [
    recording.loops === 0 ? "loops" : "does not loop",
    (await recording.embedded()) ? "embeds its cast" : "embeds no cast",
  ];
}

async function read(path: string, isByFingerprint: boolean): Promise<Reading> {
  if (isByFingerprint) return { seen: readFingerprint(readFileSync(path)) ?? [], traits: [] };
  const recording = await openRecording(path, resolveControl({}));
  return { traits: await traitsOf(recording), seen: glimpses(recording) };
}

function compareFrames(
  old: readonly Seen[],
  fresh: readonly Seen[],
  frames: readonly Frame[],
  isRepeatable: boolean,
): string | undefined {
  const timing = !isRepeatable && frames.length === fresh.length ? frames : [];
  const found = firstDifference(old, fresh, timing);
  if (!found)
    return timing.some(({ sampled }) => sampled)
      ? undefined
      : "its frames are the same, but it is encoded differently, or has other markers, or a delay is off by 10 ms or less";
  const was = old[found.oldIndex];
  const now = fresh[found.index];
  const count =
    old.length === fresh.length
      ? ""
      : `it has ${counted(old.length, "frame")} and the script gives ${fresh.length}; `;
  const frame = `frame ${found.index}${frames[found.index]?.label ? ` (${frames[found.index]!.label})` : ""}`;
  if (!now && !count)
    return `it lasts ${formatDuration(totalMs(old))} and should last ${formatDuration(totalMs(fresh))}`;
  if (!was || !now) return `${count}they part at ${frame}`;
  if (was.id === now.id)
    return `${count}${frame} lasts ${formatDuration(was.durationMs)} and should last ${formatDuration(now.durationMs)}`;
  if (was.text === now.text) return `${count}${frame} looks different`;
  return `${count}${frame} differs:\n${differingLines(was.text!, now.text!)}`;
}

async function compareFiles(
  { output, film }: Export,
  freshPath: string,
  isRepeatable: boolean,
): Promise<string | undefined> {
  const { path } = output;
  const { comparedBy } = output.format;
  if (sameBytes(path, freshPath)) return undefined;
  if (comparedBy === "lines")
    return `its text differs:\n${differingLines(readFileSync(path, "utf8"), readFileSync(freshPath, "utf8"))}`;
  if (comparedBy === "pixels") return "its pixels differ";
  if (comparedBy === "fingerprint" && !(film.fingerprint && readFingerprint(readFileSync(path))))
    return "its bytes differ";
  try {
    const old = await read(path, comparedBy === "fingerprint");
    const fresh = await read(freshPath, comparedBy === "fingerprint");
    const trait = old.traits.find((each) => !fresh.traits.includes(each));
    if (trait) return `it ${trait}, unlike what the script gives`;
    // Every frame's hash takes in all else that decides the file.
    const ids = new Set(old.seen.map(({ id }) => id));
    if (comparedBy === "fingerprint" && !fresh.seen.some(({ id }) => ids.has(id)))
      return output.format.name === "html"
        ? "the chapters or source that it shows differ, or else its look, looping, frame rate or every frame"
        : "every frame differs, or else its look, looping or frame rate";
    return compareFrames(old.seen, fresh.seen, [...framesOf({ output, film })], isRepeatable);
  } catch (error) {
    if (error instanceof InputError) return `it cannot be read as a ${output.format.name}`;
    throw error;
  }
}

/**
 * How an output on disk differs from what would be written there, if it does. The output is left as it is.
 * Unless the film `isRepeatable`, the frames that the program timed may jitter.
 */
export async function differenceOf(
  fresh: Export,
  exporter: Exporter,
  isRepeatable = false,
): Promise<string | undefined> {
  if (!existsSync(fresh.output.path)) return "it does not exist";
  const scratch = mkdtempSync(join(tmpdir(), "stopmo-check-"));
  const remove = (): void => rmSync(scratch, { recursive: true, force: true });
  const cancelDuty = onExit(remove);
  try {
    const freshPath = join(scratch, "fresh");
    await exporter.draft(fresh).write(freshPath);
    return await compareFiles(fresh, freshPath, isRepeatable);
  } finally {
    remove();
    cancelDuty();
  }
}
