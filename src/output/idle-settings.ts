import type { Format } from "../formats/table.js";
import type { Warn } from "../model/errors.js";
import type { Frame } from "../model/frame.js";
import { type Look, LOOK_NAMES } from "../model/look.js";
import { type OutputSettings, resolveOutputSettings } from "../model/output-settings.js";
import type { CheckedLook, Output } from "./output.js";

interface Limited {
  readonly key: keyof OutputSettings;
  readonly heeds: (format: Format) => unknown;
  readonly warning: string;
}

/** The settings that only some formats heed. */
const LIMITED: readonly Limited[] = [
  { key: "embed", heeds: ({ name }) => name === "gif", warning: "only a GIF can embed its cast" },
  {
    key: "maxSize",
    heeds: ({ hasBudget }) => hasBudget,
    warning: "only a GIF, WebP or APNG can be made to fit a size",
  },
  { key: "loop", heeds: ({ moves }) => moves, warning: "only a moving picture loops" },
  { key: "loopOffset", heeds: ({ moves }) => moves, warning: "only a moving picture has a loop to offset" },
  { key: "castVersion", heeds: ({ name }) => name === "cast", warning: "only a .cast has a version" },
];

const namesOf = (outputs: readonly Output[]): string => outputs.map(({ path }) => path).join(" and ");
const isDrawn = ({ format }: Output): boolean => format.holds === "drawings";

/** Warns of each setting that none of the outputs which are given it can heed, and of a loop offset that an embedded cast must. */
export function warnOfIdleSettings(outputs: readonly Output[], warn: Warn): void {
  const defaults = resolveOutputSettings({});
  for (const { path, format, settings } of outputs)
    if (format.name === "gif" && settings.embed && settings.loopOffset > 0)
      warn(
        `the cast in ${path} starts at the loop offset too, which splits a chapter and moves the end; to edit or render the film later, also write a .cast`,
      );
  for (const { key, heeds, warning } of LIMITED) {
    const given = outputs.filter(({ settings }) => settings[key] !== defaults[key]);
    if (given.length > 0 && !given.some(({ format }) => heeds(format)))
      warn(`${warning}, so that is ignored for ${namesOf(given)}`);
  }
}

/** Whether a look has more than what also applies to a film's text. */
export function needsDrawing(look: CheckedLook, alsoHeeded: readonly string[] = []): boolean {
  return Object.keys(look).some((key) => key !== "followTitle" && !alsoHeeded.includes(key));
}

/** Warns of what a recording's outputs cannot heed, though in a tape it sizes the terminal or paces the filming. */
export function warnOfIdleForRecording(outputs: readonly Output[], warn: Warn): void {
  const [first] = outputs;
  if (!first) return;
  const names = namesOf(outputs);
  if (!outputs.some(isDrawn) && needsDrawing(first.look, ["theme"]))
    warn(
      `only a picture has fonts, a window or a crop, so those flags are ignored for ${names}; give them when it is drawn`,
    );
  if (
    !outputs.some(({ format }) => format.isVideo) &&
    first.settings.framerate !== resolveOutputSettings({}).framerate
  )
    warn(
      `once a film is made, only a video takes a framerate, so that is ignored for ${names}; render has fpsCap`,
    );
}

/** Warns of a look that a run is given beside its script, where nothing is drawn. The script's own may serve other runs. */
export function warnOfIdleLook(outputs: readonly Output[], given: Look, warn: Warn): void {
  const isGiven = (key: keyof Look): boolean =>
    !["theme", "followTitle", "windowTitle"].includes(key) && given[key] !== undefined;
  if (LOOK_NAMES.some(isGiven) && !outputs.some(isDrawn))
    warn(
      `only a picture has fonts, a window or a crop, so for ${namesOf(outputs)} those flags at most size the terminal; give them when it is drawn`,
    );
}

/** Warns of a style for the key strip in a film that has none. */
export function warnOfIdleKeyStyle({ look, format }: Output, frames: Iterable<Frame>, warn: Warn): void {
  if (look.keyStyle !== "emacs" || !format.moves) return;
  let count = 0;
  for (const { keys } of frames) {
    if (keys) return;
    count++;
  }
  // A still has no strip.
  if (count > 1)
    warn("no keys are shown, so their style has no effect; Set ShowKeys true or --show-keys shows them");
}
