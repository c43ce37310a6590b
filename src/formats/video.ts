import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { StopmoError } from "../model/errors.js";
import { readAt } from "../render/read-at.js";
import { writeGif } from "./gif/film.js";
import type { Job, Pause, Writer } from "./job.js";

/** Linux refuses a longer argument. */
const MOST_ARGUMENT_BYTES = 130_000;

async function runFfmpeg(args: readonly string[], pause: Pause): Promise<void> {
  const child = spawn("ffmpeg", ["-nostdin", "-v", "error", "-y", ...args], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  let complaint = "";
  child.stderr.on("data", (data: Buffer) => (complaint += data.toString()));
  const closed = once(child, "close");
  try {
    while (!(await Promise.race([closed, delay(50)]))) await pause("writing");
  } finally {
    child.kill("SIGKILL");
    await closed;
  }
  if (child.exitCode !== 0) throw new StopmoError(`ffmpeg failed: ${complaint.trim()}`);
}

/** The filters that give a GIF's picture even sides, as video needs, by repeating its last column or row. */
function evenSides(gifPath: string): string {
  const header = readAt(gifPath, 0, 10);
  const right = header.readUInt16LE(6) % 2;
  const bottom = header.readUInt16LE(8) % 2;
  if (!right && !bottom) return "null";
  return `format=gbrp,pad=iw+${right}:ih+${bottom},fillborders=right=${right}:bottom=${bottom}:mode=smear`;
}

/** How long a video must be for the film's last frame to have one of its own. */
function lengthMs({ film, framerate }: Job, filmMs: number): number {
  let lastMs = 0;
  for (const { durationMs } of film.frames) lastMs = durationMs;
  const periodMs = 1000 / framerate;
  return Math.max(filmMs, (Math.round((filmMs - lastMs) / periodMs) + 1) * periodMs);
}

/** ffmpeg reads the frames from a GIF, which holds each only once and loses less colour than the video will. */
function videoWriter(codec: string): Writer {
  return async (job, path) => {
    const frames = resolve(`${path}.gif`);
    try {
      const contents = await writeGif({ ...job, embed: false, loop: false }, frames);
      const filters = `${evenSides(frames)},tpad=stop_mode=clone:stop=-1,fps=${job.framerate},scale=out_color_matrix=bt709`;
      const colors = "-pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709";
      // A fixed number of threads, and no encoder version or random identifier, keep the bytes repeatable.
      const options = `${codec} ${colors} -threads 4 -fflags +bitexact -flags:v +bitexact`.split(" ");
      const { fingerprint = "" } = job.film;
      if (fingerprint && fingerprint.length < MOST_ARGUMENT_BYTES)
        options.push("-metadata", `comment=${fingerprint}`);
      await runFfmpeg(
        [
          "-i",
          frames,
          "-vf",
          filters,
          "-t",
          `${lengthMs(job, contents.durationMs) / 1000}`,
          ...options,
          resolve(path),
        ],
        job.pause,
      );
      return contents;
    } finally {
      rmSync(frames, { force: true });
    }
  };
}

/** Writes H.264 video. */
export const writeMp4: Writer = videoWriter(
  "-c:v libx264 -preset veryfast -crf 20 -movflags +faststart -f mp4",
);

/** Writes VP9 video. */
export const writeWebm: Writer = videoWriter(
  "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -row-mt 1 -crf 28 -b:v 0 -f webm",
);
