import type { Format } from "../formats/table.js";
import type { Warn } from "../model/errors.js";
import { type OutputSettings, resolveOutputSettings } from "../model/output-settings.js";
import type { Output } from "./output.js";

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
  { key: "loopOffset", heeds: ({ moves }) => moves, warning: "only a moving picture has a loop to offset" },
  { key: "castVersion", heeds: ({ name }) => name === "cast", warning: "only a .cast has a version" },
];

/** Warns of each setting that none of the outputs which are given it can heed. */
export function warnOfIdleSettings(outputs: readonly Output[], warn: Warn): void {
  const defaults = resolveOutputSettings({});
  for (const { key, heeds, warning } of LIMITED) {
    const given = outputs.filter(({ settings }) => settings[key] !== defaults[key]);
    if (given.length > 0 && !given.some(({ format }) => heeds(format)))
      warn(`${warning}, so that is ignored for ${given.map(({ path }) => path).join(" and ")}`);
  }
}

/** Warns of a look that is given to a recording's outputs, none of which is drawn. In a tape it also sizes the terminal. */
export function warnOfIdleLook(outputs: readonly Output[], warn: Warn): void {
  const isDrawn = outputs.some(({ format }) => format.holds === "drawings");
  const keys = Object.keys(outputs[0]?.look ?? {});
  if (!isDrawn && keys.some((key) => key !== "theme" && key !== "followTitle"))
    warn(
      `only a picture has fonts, a window or a crop, so those flags are ignored for ${outputs.map(({ path }) => path).join(" and ")}; give them when it is drawn`,
    );
}
