import { causeOf, InputError } from "./errors.js";
import type { LookSetting } from "./look.js";
import { numberIn, SWITCH, type Values } from "./look-values.js";
import { FRAMERATE_RANGE, parseBytes, SPEED_RANGE } from "./quantities.js";

/** How a film is written, apart from its look. */
export interface OutputSettings {
  /** How much faster to play. */
  speed: number;
  /** `false` plays an animation once. */
  loop: boolean;
  /** Start the loop this percentage of the way in. */
  loopOffset: number;
  /** A budget in bytes for a GIF. */
  maxSize: number;
  /** Store the cast inside a GIF. */
  embed: boolean;
  /** The asciicast version of a `.cast`. */
  castVersion: 2 | 3;
  /** Frames per second of a video, and the most that are filmed where the program sets the pace. */
  framerate: number;
}

/** Past 100 it goes round again, as in VHS. */
const PERCENT = numberIn({ min: 0, max: 1_000_000 });

const PERCENTAGE: Values<number> = {
  ...PERCENT,
  read: (given) => PERCENT.read(typeof given === "string" ? given.replace(/%$/, "") : given),
};

const BYTES: Values<number> = {
  kind: "text",
  read: (given) => (typeof given === "number" ? given : parseBytes(String(given))),
};

type Row<T> = LookSetting<T> & { readonly default: T };

const TABLE: { readonly [K in keyof OutputSettings]: Row<OutputSettings[K]> } = {
  speed: {
    values: numberIn(SPEED_RANGE),
    default: 1,
    flag: "-s, --speed <factor>",
    help: "Play this many times faster.",
  },
  loop: { values: SWITCH, default: true, flag: "--no-loop", help: "Play once. `--loop` undoes that." },
  loopOffset: {
    values: PERCENTAGE,
    default: 0,
    flag: "--loop-offset <percent>",
    tape: "LoopOffset",
    example: "0%",
    help: "Start the loop this far in.",
  },
  maxSize: {
    values: BYTES,
    default: Infinity,
    flag: "--max-size <size>",
    help: "Make a GIF, WebP or APNG fit a budget, like 2MB.",
  },
  embed: { values: SWITCH, default: false, flag: "--embed", help: "Store the cast inside a GIF." },
  castVersion: {
    values: numberIn({ min: 2, max: 3, whole: true }) as Values<2 | 3>,
    default: 2,
    flag: "--cast-version <version>",
    help: "Write asciicast version 2 or 3.",
  },
  framerate: {
    values: numberIn(FRAMERATE_RANGE),
    default: 50,
    tape: "Framerate",
    help: "The most frames a second where the program sets the pace.",
  },
};

/** Every output setting, in rows like the look's. Flags, `Set`, checks and the reference follow from them. */
export const OUTPUT_SETTINGS: readonly (LookSetting & { readonly key: keyof OutputSettings })[] =
  Object.entries(TABLE).map(([key, setting]) => ({ key: key as keyof OutputSettings, ...setting }));

/** Takes the output settings out of some options, checks them, and fills in the defaults. */
export function resolveOutputSettings(options: Partial<OutputSettings>): Readonly<OutputSettings> {
  const entries = OUTPUT_SETTINGS.map(({ key, values, default: fallback }) => {
    try {
      const given = options[key] ?? undefined;
      return [key, given === undefined ? fallback : values.read(given)];
    } catch (error) {
      throw new InputError(`${key}: ${causeOf(error)}`);
    }
  });
  return Object.fromEntries(entries) as OutputSettings;
}
