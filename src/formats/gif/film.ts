import { repeatable } from "../../model/frame.js";
import type { Contents, Job, Writer } from "../job.js";
import { type Sink, writeFile } from "../sink.js";
import { LEAST_DELAY_MS } from "../table.js";
import { PatchEncoder } from "./patch.js";
import { GifWriter } from "./writer.js";

/** Draws a film and encodes it under one global palette. Only one frame's pixels exist at a time. */
export async function encodeGif(job: Job, sink: Sink): Promise<Contents> {
  const frames = repeatable(function* () {
    for (const frame of job.film.frames)
      yield frame.durationMs < LEAST_DELAY_MS ? { ...frame, durationMs: LEAST_DELAY_MS } : frame;
  });
  const renderer = await job.renderer();
  const scene = await renderer.survey(frames, () => job.pause("reading"));
  const palette = scene.palette();
  const { width, height } = scene.layout;
  const writer = new GifWriter(sink, width, height, palette.colors, job.loop ? 0 : undefined);
  if (job.film.fingerprint) writer.application("STOPMOMARK_", Buffer.from(job.film.fingerprint));
  if (job.embed) {
    const { EMBED_NAME, packEmbedded } = await import("./embed.js");
    writer.application(
      EMBED_NAME,
      await packEmbedded(
        { ...job.film, frames },
        { ...renderer.look, theme: renderer.theme },
        scene.layout,
        job,
      ),
    );
  }
  const encoder = new PatchEncoder(width, height, scene.layout.cell);
  const canvas = renderer.indexed(scene, palette, encoder.pixels, encoder.shelf);
  let done = 0;
  for (const step of scene.steps) {
    writer.frame(encoder.encode(canvas.take(step)), step.durationMs);
    const paused = job.pause("writing", ++done, scene.frameCount);
    if (paused) await paused;
  }
  return writer.end();
}

/** Writes a film as a GIF. */
export const writeGif: Writer = (job, path) => writeFile(path, (sink) => encodeGif(job, sink));
