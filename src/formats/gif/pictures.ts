import type { Warn } from "../../model/errors.js";
import { counted } from "../../model/quantities.js";
import { ColorCounter, ROLE } from "../../render/color-counter.js";
import type { Rect } from "../../render/layout.js";
import { MOST_COLORS, Palette, TRANSPARENT } from "../../render/palette.js";
import { CLEAR } from "../../render/picture.js";
import { around, between, forEachRow, NOWHERE } from "../area.js";
import { ChangeFinder, type TrackedPicture } from "../changes.js";
import type { Contents, Pause, PictureWriter } from "../job.js";
import { type Sink, writeFile } from "../sink.js";
import { EMBED_NAME, packEmbedded } from "./embed.js";
import { PatchEncoder } from "./patch.js";
import { DISPOSAL, GifWriter } from "./writer.js";

/** How pictures are written as a GIF. */
export interface PictureGifOptions {
  readonly loops: number | undefined;
  readonly embedded?: Buffer | undefined;
  readonly pause: Pause;
  readonly warn: Warn;
}

/** What one pass over some pictures tells. */
interface Survey {
  readonly palette: Palette;
  /** For each picture, the area around the pixels that the next makes clear again. Only a wipe can do that. */
  readonly wipes: readonly Rect[];
}

/** A pixel as a GIF can show it, whose transparency is all or nothing. */
const flattened = (pixel: number): number => (pixel < 0 ? CLEAR : pixel & 0xffffff);

/** Visits each run of one colour, in an area of a picture, among the pixels that differ from those shown. */
function forEachChange(
  pixels: Int32Array,
  shown: Int32Array,
  stride: number,
  area: Rect,
  visit: (rgb: number, start: number, end: number) => void,
): void {
  forEachRow(area, stride, (rowStart, rowEnd) => {
    for (let start = rowStart, end; start < rowEnd; start = end) {
      end = start + 1;
      const rgb = flattened(pixels[start]!);
      if (rgb === flattened(shown[start]!)) continue;
      while (end < rowEnd && pixels[end] === pixels[start] && flattened(shown[end]!) !== rgb) end++;
      visit(rgb, start, end);
    }
  });
}

async function survey(pictures: readonly TrackedPicture[], pause: Pause): Promise<Survey> {
  const { width, height } = pictures[0]!;
  const finder = new ChangeFinder(width, height);
  const counter = new ColorCounter();
  const wipes: Rect[] = [];
  for (const picture of pictures) {
    const { pixels, area } = finder.find(picture);
    let cleared = NOWHERE;
    forEachChange(pixels, finder.shown, width, area, (rgb, start, end) => {
      const y = Math.floor(start / width);
      if (rgb === CLEAR) cleared = around(cleared, between(start - y * width, y, end - y * width, y + 1));
      else counter.count(rgb, end - start, ROLE.area);
    });
    counter.frame++;
    wipes.push(cleared);
    finder.show(pixels, area);
    await pause("reading");
  }
  return {
    palette: new Palette(counter.colors.slice(0, MOST_COLORS + 1), true),
    wipes: [...wipes.slice(1), NOWHERE],
  };
}

/** Writes one picture after another as the rectangle that changes, under the global palette if there is one. */
class FrameWriter {
  /** How many frames had more colours than fit. */
  inexact = 0;
  private readonly finder: ChangeFinder;
  private readonly encoder: PatchEncoder;
  /** Where the last frame left other pixels than its picture's: what was wiped, or what its palette got wrong. */
  private stale = NOWHERE;

  constructor(
    private readonly writer: GifWriter,
    private readonly width: number,
    height: number,
    private readonly global: Palette | undefined,
  ) {
    this.finder = new ChangeFinder(width, height);
    this.encoder = new PatchEncoder(width, height);
  }

  write(picture: TrackedPicture, wipe: Rect): void {
    const { finder, encoder, width } = this;
    const { pixels, area } = finder.find(picture, this.stale);
    const palette = this.global ?? this.paletteFor(pixels, area);
    // Indices from another frame's palette mean nothing in this one.
    if (!this.global) encoder.forget(around(area, wipe));
    forEachChange(pixels, finder.shown, width, area, (rgb, start, end) => {
      const index = palette.indexOf(rgb);
      encoder.pixels.fill(index, start, end);
      finder.shown.fill(index === TRANSPARENT ? CLEAR : palette.colors[index - 1]!, start, end);
    });
    const patch = encoder.encode([area], wipe);
    this.writer.frame(patch, picture.durationMs, {
      ownColors: this.global ? undefined : palette.colors,
      disposal: wipe.width ? DISPOSAL.clear : DISPOSAL.keep,
    });
    this.stale = palette.isExact ? NOWHERE : area;
    if (!palette.isExact) this.inexact++;
    if (wipe.width) this.wipe(patch);
  }

  private paletteFor(pixels: Int32Array, area: Rect): Palette {
    const counter = new ColorCounter();
    forEachChange(pixels, this.finder.shown, this.width, area, (rgb, start, end) =>
      counter.count(rgb, end - start, ROLE.area),
    );
    return new Palette(counter.colors, true);
  }

  private wipe(area: Rect): void {
    forEachRow(area, this.width, (start, end) => this.finder.shown.fill(CLEAR, start, end));
    this.encoder.forget(area);
    this.stale = around(this.stale, area);
  }
}

/**
 * Encodes pictures of one size without loss: under one global palette if their colours fit, and otherwise with a
 * palette for each frame's changes.
 */
export async function encodePictures(
  pictures: readonly TrackedPicture[],
  sink: Sink,
  options: PictureGifOptions,
): Promise<Contents> {
  const { width, height } = pictures[0]!;
  const { palette, wipes } = await survey(pictures, options.pause);
  const global = palette.isExact ? palette : undefined;
  const writer = new GifWriter(sink, width, height, global?.colors ?? [], options.loops);
  if (options.embedded) writer.application(EMBED_NAME, options.embedded);
  const frames = new FrameWriter(writer, width, height, global);
  for (const [index, picture] of pictures.entries()) {
    await options.pause("writing", index, pictures.length);
    frames.write(picture, wipes[index]!);
  }
  if (frames.inexact)
    options.warn(
      `in ${counted(frames.inexact, "frame")}, more colours change than one GIF frame can hold, so the rarest are approximated`,
    );
  return writer.end();
}

/** Writes pictures as a GIF. */
export const writePictureGif: PictureWriter = async (job, path) => {
  const embedded =
    job.source && (await packEmbedded(job.source.film, job.source.look, job.pictures[0]!, job));
  return writeFile(path, (sink) => encodePictures(job.pictures, sink, { ...job, embedded }));
};
