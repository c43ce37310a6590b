import { statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { encodeGif } from "../formats/gif/film.js";
import { readGif } from "../formats/gif/reader.js";
import type { Contents, PictureJob } from "../formats/job.js";
import { writeMemory } from "../formats/sink.js";
import { endingsWhere, formatOf } from "../formats/table.js";
import type { Part } from "../input/parts.js";
import type { Reporting } from "../model/control.js";
import { CAST_THEME } from "../model/defaults.js";
import { InputError } from "../model/errors.js";
import type { Film, Timed } from "../model/frame.js";
import { LOOK_NAMES } from "../model/look.js";
import { parseDurationMs } from "../model/quantities.js";
import { findTheme } from "../model/theme-catalogue.js";
import { padded, type Picture } from "../render/picture.js";
import type { Edits } from "../timeline/edit.js";
import { dropBriefer, mergeRepeats } from "../timeline/pace.js";
import { warnIfHuge } from "./budget.js";
import { Exporter } from "./exporter.js";
import type { Draft } from "./files.js";
import { type Output, outputAt, type OutputOptions, resolveStyle, type Style } from "./output.js";
import { pauseFor } from "./progress.js";

/** The options that only drawing the frames again can honour. */
const REDRAWING = [...LOOK_NAMES, "loopOffset", "maxSize", "embed"] as const;

/** A frame that an edit made too brief for a format's players gives way to the next. */
function playable<T extends Timed>(frames: Iterable<T>, edits: Edits, leastMs = 0): T[] {
  const isBrief = (setting: string): boolean => parseDurationMs(setting.split("=").at(-1)!) < leastMs;
  const isSpedUp = (edits.speed ?? 1) > 1 || Boolean(edits.speeds?.length);
  const cutsByTime = [...(edits.drop ?? []), ...(edits.keep ?? [])].some((list) =>
    /\d[smh]|marker:/i.test(list),
  );
  const mayBeBrief = leastMs > 0 && (isSpedUp || cutsByTime || edits.delay?.some(isBrief));
  if (!mayBeBrief) return [...frames];
  return Array.from(dropBriefer(frames, leastMs), (frame) => ({
    ...frame,
    durationMs: Math.max(frame.durationMs, leastMs),
  }));
}

/** Edited parts, end to end. An output keeps their pixels where it can, and is otherwise drawn from their frames. */
export class Splice {
  /** All the frames, if every part has text. */
  readonly film: Film | undefined;
  /** The options, over what the first part says of itself. */
  readonly style: Style;
  readonly exporter: Exporter;
  private readonly first: Part;
  private readonly needsDrawing: boolean;
  private pictures: Promise<Picture[]> | undefined;

  /** `hasNewText` says that the parts' pictures no longer show what their frames do. */
  constructor(
    private readonly parts: readonly Part[],
    private readonly options: OutputOptions & Edits & { inPlace?: boolean },
    private readonly hasNewText: boolean,
    private readonly reporting: Reporting,
  ) {
    const first = parts[0]!;
    const film = parts.every((part) => part.film)
      ? { ...first.film, frames: parts.flatMap((part) => part.film!.frames) }
      : undefined;
    const allHavePictures = parts.every((part) => part.pictures);
    const redraws = REDRAWING.find((name) =>
      name === "embed" ? options.embed && !film : options[name] !== undefined,
    );
    if (redraws && allHavePictures && !film) {
      const flag = `--${redraws.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
      throw new InputError(`${first.name} has only pictures, and ${flag} needs its cast`);
    }
    if (first.look && !film && options.embed !== false)
      reporting.onWarning("not every part has a cast, so the result embeds none");
    const inherited = {
      ...first.look,
      embed: first.look !== undefined,
      loop: first.loops !== undefined,
      castVersion: options.inPlace && first.castVersion === 3 ? first.castVersion : undefined,
    } as const;
    this.first = first;
    this.film = film;
    this.style = resolveStyle(inherited, options, reporting);
    this.exporter = new Exporter(reporting);
    this.needsDrawing = hasNewText || redraws !== undefined || !allHavePictures;
  }

  private keepsPixels(path: string): boolean {
    return !this.film || (!this.needsDrawing && formatOf(path).loadForPictures !== undefined);
  }

  /** A part that has only text is drawn as a GIF would show it. */
  private async picturesOf({ pictures, film, look = {} }: Part): Promise<readonly Picture[]> {
    if (pictures) return pictures;
    const output = outputAt("part.gif", resolveStyle(look, this.options, this.reporting, { embed: false }));
    const job = this.exporter.job({ output, film: film! });
    const gif = await writeMemory((sink) => encodeGif(job, sink));
    return readGif(gif, output.path, this.reporting.onWarning).pictures;
  }

  private async joinPictures(): Promise<Picture[]> {
    let pictures: Picture[] = [];
    for (const part of this.parts) pictures = pictures.concat(await this.picturesOf(part));
    const width = pictures.reduce((most, picture) => Math.max(most, picture.width), 0);
    const height = pictures.reduce((most, picture) => Math.max(most, picture.height), 0);
    return pictures.map((picture) => padded(picture, width, height));
  }

  /** The pictures, all of one size, that go to a path; none if it is drawn from the frames. */
  async picturesFor(path: string): Promise<Picture[] | undefined> {
    return this.keepsPixels(path) ? (this.pictures ??= this.joinPictures()) : undefined;
  }

  private async pictureJob({ path, format, settings }: Output): Promise<PictureJob> {
    const { film, first, options, reporting } = this;
    const source = settings.embed &&
      film &&
      first.look && {
        film: { ...film, frames: playable(film.frames, options, format.leastDelayMs) },
        look: { ...first.look, theme: findTheme(first.look.theme ?? CAST_THEME) },
      };
    const other =
      source && format.name === "gif" && this.parts.find(({ look }) => !isDeepStrictEqual(look, first.look));
    if (other)
      reporting.onWarning(
        `${other.name} keeps its look in ${path}, whose cast has only that of ${first.name}; --replace and render will draw all in that`,
      );
    return {
      pictures: playable((await this.picturesFor(path))!, options, format.leastDelayMs),
      loops: settings.loop ? (first.loops ?? 0) : undefined,
      source: source || undefined,
      pause: pauseFor(path, reporting),
      warn: reporting.onWarning,
    };
  }

  /** A film has one theme, which is the first part's unless the options name one. */
  private warnOfThemes(path: string): void {
    const { first, options, parts, reporting } = this;
    const other = parts.find(({ film }) => film?.theme && !isDeepStrictEqual(film.theme, first.film?.theme));
    if (other && options.theme === undefined)
      reporting.onWarning(
        `${other.name} has a theme of its own, and in ${path} is given that of ${first.name}; --theme picks one`,
      );
  }

  /** The draft that writes the result to a path. */
  draft(path: string): Draft {
    const output = outputAt(path, this.style);
    if (!this.keepsPixels(path)) {
      if (output.format.holds !== "text") this.warnOfThemes(path);
      // The frames that typed a replaced text are all alike now, and would tell its length.
      const frames = this.hasNewText ? [...mergeRepeats(this.film!.frames)] : this.film!.frames;
      return this.exporter.draft({ output, film: { ...this.film, frames } });
    }
    const { loadForPictures, hasBudget } = output.format;
    if (!loadForPictures) {
      const endings = endingsWhere((format) => format.loadForPictures);
      throw new InputError(
        `pictures can be written only as a ${endings}, and not as ${path}; that needs a cast`,
      );
    }
    const write = async (temporary: string): Promise<Contents> => {
      const writer = await loadForPictures();
      const contents = await writer(await this.pictureJob(output), temporary);
      if (hasBudget) warnIfHuge(path, statSync(temporary).size, this.reporting.onWarning);
      return contents;
    };
    return { path, write };
  }
}
