import type { Warn } from "../model/errors.js";
import { type Frame, repeatable } from "../model/frame.js";
import { checkLook, type Look, type ResolvedLook, resolveLook } from "../model/look.js";
import type { Screen } from "../model/screen.js";
import type { Theme } from "../model/theme.js";
import { Arranger } from "./arranger.js";
import { Atlas } from "./atlas.js";
import { BackdropPainter } from "./backdrop.js";
import { Composer, type Step } from "./composer.js";
import { type Crop, CropFinder } from "./crop.js";
import { cellFor, type Grid, gridFor } from "./grid.js";
import { type Layout, layOut, type Rect } from "./layout.js";
import { loadMarginFill, type MarginFill } from "./margin.js";
import type { Palette } from "./palette.js";
import { PointerPainter } from "./pointer.js";
import { type Ink, Raster, type Shelf } from "./raster.js";
import { Survey } from "./survey.js";

/** What one pass over a film tells: the size of its picture, what surrounds the text, and its colours. */
export interface Scene {
  readonly layout: Layout;
  readonly frameCount: number;
  readonly atlas: Atlas;
  /** Turns the film's frames into the lines to draw. */
  readonly arranger: Arranger;
  /** The film from start to end. A short one's steps are kept from the survey, so its frames are not read again. */
  readonly steps: Iterable<Step>;
  readonly backdrops: BackdropPainter;
  readonly pointers: PointerPainter;
  palette(): Palette;
}

/** A picture that shows one frame after another. */
export interface Canvas<Pixels> {
  readonly pixels: Pixels;
  /** Draws the next frame, and returns the rectangles that may have changed. */
  draw(frame: Frame): Rect[];
}

/** A canvas that can be given a scene's steps, each in its turn, in place of frames. */
export interface StepCanvas<Pixels> extends Canvas<Pixels> {
  take(step: Step): Rect[];
}

/** Awaited after each frame, if it gives a promise. */
type Pause = () => Promise<void> | undefined;

const asItIs = (pixel: number): number => pixel;
const FULL_COLOR: Ink = { indexOf: asItIs, ditheredIndexOf: asItIs, colorOf: asItIs };

/** Draws frames in one look. */
export class Renderer {
  /** The look with its defaults filled in. */
  readonly settings: ResolvedLook;
  /** The glyphs at the look's own size. A scene's may be a pixel smaller, to fit a given picture. */
  readonly atlas: Atlas;
  private narrowed: Atlas | undefined;

  private constructor(
    /** The look as it was given. */
    readonly look: Look,
    readonly theme: Theme,
    private readonly marginFill: MarginFill,
    private readonly warn: Warn,
  ) {
    this.settings = resolveLook(look);
    this.atlas = new Atlas(look, warn);
  }

  /** Checks a look and loads what it names. */
  static async create(look: Look, theme: Theme, warn: Warn): Promise<Renderer> {
    const { windowBar, marginFill, margin, shadow, borderRadius } = resolveLook(look);
    if (look.marginFill && !margin && !shadow && !borderRadius)
      warn("the margin's fill is not seen, since the margin is 0; set that too");
    if (look.margin === 0 && shadow)
      warn("a shadow needs a margin to fall on, so it gets its usual one; for none, turn the shadow off");
    if (look.windowBarSize && !windowBar && !look.windowTitle && !look.followTitle)
      warn("the bar's size is not seen, since the window has no bar; set that too");
    return new Renderer({ ...checkLook(look), windowBar }, theme, await loadMarginFill(marginFill), warn);
  }

  /** The terminal that VHS would put in the look's width and height, for each side not given in cells. */
  grid(given: { cols?: number; rows?: number }): Grid {
    return gridFor(this.settings, this.atlas, given);
  }

  /** Goes through a film without drawing it. */
  async survey(frames: Iterable<Frame>, pause?: Pause): Promise<Scene> {
    const { settings } = this;
    const crop = settings.fit ? await this.findCrop(frames, pause) : undefined;
    let survey: Survey | undefined;
    for (const frame of frames) {
      survey ??= this.startSurvey(this.atlasFor(frame.screen), crop);
      survey.add(frame);
      // A picture that will be too large is refused before the rest is read.
      if (survey.frameCount === 1) layOut(settings, survey.atlas.size, survey.extent, crop);
      const paused = pause?.();
      if (paused) await paused;
    }
    const whole = survey ?? this.startSurvey(this.atlas, crop);
    const { atlas, arranger, extent, frameCount } = whole;
    atlas.save();
    const layout = layOut(settings, atlas.size, extent, crop);
    const backdrops = new BackdropPainter(layout, settings, this.marginFill, this.warn);
    const pointers = new PointerPainter(atlas.size);
    const palette = (): Palette => whole.palette(layout, backdrops, pointers);
    const steps =
      whole.steps ??
      repeatable(function* () {
        const composer = new Composer(atlas);
        for (const frame of frames) yield composer.compose(arranger.arrange(frame));
      });
    return { layout, frameCount, atlas, arranger, steps, backdrops, pointers, palette };
  }

  /** A canvas that draws palette indices into the given pixels, for a GIF. */
  indexed(
    scene: Scene,
    palette: Palette,
    pixels: Uint8Array,
    shelf?: Shelf<Uint8Array>,
  ): StepCanvas<Uint8Array> {
    return this.canvas(scene, pixels, palette, shelf);
  }

  /** A canvas in full colour. */
  fullColor(scene: Scene): Canvas<Int32Array> {
    return this.canvas(scene, new Int32Array(scene.layout.width * scene.layout.height), FULL_COLOR);
  }

  private async findCrop(frames: Iterable<Frame>, pause: Pause | undefined): Promise<Crop> {
    const finder = new CropFinder(this.settings);
    for (const frame of frames) {
      finder.add(frame);
      await pause?.();
    }
    return finder.crop;
  }

  private startSurvey(atlas: Atlas, crop: Crop | undefined): Survey {
    return new Survey(atlas, new Arranger(atlas, this.settings, this.theme, crop));
  }

  private atlasFor({ cols, rows }: Screen): Atlas {
    const size = cellFor(this.settings, this.atlas, cols, rows.length);
    const fits = (atlas?: Atlas): boolean =>
      atlas?.size.width === size.width && atlas.size.height === size.height;
    if (fits(this.atlas)) return this.atlas;
    if (!fits(this.narrowed))
      this.narrowed = new Atlas(this.look, this.warn, { fonts: this.atlas.fonts, size });
    return this.narrowed!;
  }

  private canvas<Pixels extends Uint8Array | Int32Array>(
    scene: Scene,
    pixels: Pixels,
    ink: Ink,
    shelf?: Shelf<Pixels>,
  ): StepCanvas<Pixels> {
    const { layout, arranger, backdrops, pointers } = scene;
    const raster = new Raster(pixels, layout, ink, shelf);
    const composer = new Composer(scene.atlas);
    const take = ({ isFresh, changes, colors, title, pointer }: Step): Rect[] => {
      raster.begin(isFresh ? backdrops.backdropFor(colors, title) : undefined);
      for (const change of changes) raster.draw(change);
      return raster.finish(pointer && pointers.placed(pointer, layout));
    };
    return { pixels, take, draw: (frame) => take(composer.compose(arranger.arrange(frame))) };
  }
}
