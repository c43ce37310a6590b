import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { listFrames, run, validate } from "../../src/index.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

/** The warnings of a tape that is only read, each as `line: message`. */
export async function warningsOf(tape, options = {}) {
  const { pathOf } = scratchFolder({ "t.tape": tape });
  const warnings = [];
  await validate(pathOf("t.tape"), {
    ...options,
    onWarning: (text, at) => warnings.push(`${at.line}: ${text}`),
  });
  return warnings;
}

/**
 * Runs a tape in this process, in a small look that takes up its first line, and gives the frames of its cast or else
 * its error. `DIR` in the tape stands for its folder, which holds `files`.
 */
export async function runTape(tape, { files, ...options } = {}) {
  const folder = scratchFolder(files);
  const { dir, pathOf, writeFile } = folder;
  const look = SMALL_LOOK.replace(/(Set \w+ ).*\n/g, (line, start) => (tape.includes(start) ? "" : line));
  writeFile("t.tape", `${look.replaceAll("\n", " ")}Output DIR/t.cast\n${tape}`.replaceAll("DIR", dir));
  const warnings = [];
  const onWarning = (text, at) => warnings.push(`${at?.line}: ${text}`);
  try {
    await run(pathOf("t.tape"), { onWarning, ...options });
  } catch (error) {
    return { ...folder, warnings, error };
  }
  const frames = [...(await listFrames(pathOf("t.cast")))];
  return { ...folder, warnings, frames, lastText: frames.at(-1).text.trimEnd() };
}

/** The script that a page shows beside its film, and the line of each frame. */
export function sourceInPage(path) {
  const packed = inflateSync(
    Buffer.from(/<script id="film"[^>]*>([^<]*)/.exec(readFileSync(path, "utf8"))[1], "base64"),
  );
  const data = JSON.parse(packed.toString("utf8", 4, 4 + packed.readUInt32LE(0)));
  return { ...data.source, frameLines: data.frames.map(({ line }) => line) };
}
