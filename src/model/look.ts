import { causeOf, InputError, type StopmoError } from "./errors.js";
import {
  FILL,
  LENGTH,
  LIST,
  numberIn,
  oneOf,
  SIDE,
  SWITCH,
  TEXT,
  THEME,
  type Values,
} from "./look-values.js";
import { parseNumber, type Range } from "./quantities.js";

/** One setting of the look. Its key in the table is its name in the library. */
export interface LookSetting<T = unknown> {
  readonly values: Values<T>;
  /** Its value where nothing sets it. */
  readonly default?: T;
  /** Its default in a tape, where VHS's differs. */
  readonly tapeDefault?: T;
  /** Its flag as the help shows it, and other long names for that. */
  readonly flag?: string;
  readonly flagAliases?: readonly string[];
  /** Its name after `Set`. */
  readonly tape?: string;
  /** What the reference shows after that name, if not the default. */
  readonly example?: string;
  readonly help: string;
}

const TABLE = {
  width: { values: SIDE, tape: "Width", example: "1200", help: "The picture's width in pixels." },
  height: { values: SIDE, tape: "Height", example: "600", help: "The picture's height in pixels." },
  fit: {
    values: SWITCH,
    default: false,
    flag: "--fit",
    tape: "Fit",
    help: "Crop the picture to the rows and columns that the film uses.",
  },
  scale: {
    values: numberIn({ min: 0.25, max: 8 }),
    default: 1,
    flag: "-S, --scale <factor>",
    tape: "Scale",
    help: "Multiply every length; 2 suits dense screens.",
  },
  theme: {
    values: THEME,
    flag: "-t, --theme <theme>",
    tape: "Theme",
    example: '"default"',
    help: "A name (see `stopmo themes`), inline JSON, a hex list or a file.",
  },
  fontFamily: {
    values: TEXT,
    default: "",
    flag: "--font-family <fonts>",
    flagAliases: ["--text-font-family"],
    tape: "FontFamily",
    example: '"JetBrains Mono"',
    help: "A family, a path, or several separated by commas.",
  },
  emojiFontFamily: {
    values: TEXT,
    default: "",
    flag: "--emoji-font-family <fonts>",
    help: "Families or paths to try first for emoji.",
  },
  fontDir: {
    values: LIST,
    default: [],
    flag: "--font-dir <folder>",
    help: "Another folder of fonts; may be repeated.",
  },
  fontSize: {
    values: numberIn({ min: 1, max: 512 }),
    default: 16,
    tapeDefault: 22,
    flag: "--font-size <pixels>",
    tape: "FontSize",
    help: "The size of the text in pixels.",
  },
  lineHeight: {
    values: numberIn({ min: 0.5, max: 10 }),
    flag: "--line-height <factor>",
    help: "A row's height in font sizes, as agg has it: 1.4 for a cast. It overrides a tape's `LineHeight`.",
  },
  lineSpacing: {
    values: numberIn({ min: 0.5, max: 10 }),
    tapeDefault: 1,
    tape: "LineHeight",
    help: "A row's height as a multiple of the font's own line, as VHS has it.",
  },
  letterSpacing: {
    values: numberIn({ min: -100, max: 200 }),
    default: 0,
    tapeDefault: 1,
    flag: "--letter-spacing <pixels>",
    tape: "LetterSpacing",
    help: "Pixels added to a cell's width.",
  },
  antialiasing: {
    values: numberIn({ min: 2, max: 256, whole: true }, { off: 2 }),
    default: 6,
    flag: "--font-antialiasing <levels>",
    flagAliases: ["--font-aa"],
    help: "Levels of coverage at the edges of glyphs: 2 to 256, or off.",
  },
  boldIsBright: {
    values: SWITCH,
    default: false,
    tapeDefault: true,
    flag: "--bold-is-bright",
    tape: "BoldIsBright",
    help: "Draw bold text in the bright colours.",
  },
  ligatures: {
    values: SWITCH,
    default: false,
    flag: "--ligatures",
    tape: "Ligatures",
    help: "Use the font's ligatures, as in `=>` and `!=`.",
  },
  padding: {
    values: LENGTH,
    tapeDefault: 60,
    flag: "--padding <pixels>",
    tape: "Padding",
    help: "Pixels between the text and the window's edge. A cast has one cell at the sides and half a row above and below.",
  },
  margin: {
    values: LENGTH,
    default: 0,
    flag: "--margin <pixels>",
    tape: "Margin",
    help: "Pixels around the window.",
  },
  marginFill: {
    values: FILL,
    default: "",
    flag: "--margin-fill <fill>",
    tape: "MarginFill",
    example: '"#6b50ff"',
    help: "A colour, `transparent` or an image file. Without it, the theme's background.",
  },
  windowBar: {
    values: oneOf("window bar", ["", "Colorful", "ColorfulRight", "Rings", "RingsRight"]),
    default: "",
    flag: "--window-bar <style>",
    tape: "WindowBar",
    example: "Colorful",
    help: "`Colorful`, `ColorfulRight`, `Rings` or `RingsRight`. Without it or a title, no bar.",
  },
  windowBarSize: {
    values: LENGTH,
    default: 30,
    flag: "--window-bar-size <pixels>",
    tape: "WindowBarSize",
    help: "The bar's height in pixels.",
  },
  windowTitle: {
    values: TEXT,
    default: "",
    flag: "--window-title <text>",
    tape: "WindowTitle",
    help: "A title in the bar.",
  },
  followTitle: {
    values: SWITCH,
    default: false,
    flag: "--follow-title",
    tape: "FollowTitle",
    help: "Show the title that the program gives its window, while it gives one.",
  },
  borderRadius: {
    values: LENGTH,
    default: 0,
    flag: "--border-radius <pixels>",
    tape: "BorderRadius",
    help: "Round the window's corners.",
  },
  shadow: {
    values: SWITCH,
    default: false,
    flag: "--shadow",
    tape: "Shadow",
    help: "A shadow under the window. It falls on the margin, which is 32 pixels unless you give one above 0.",
  },
  keyStyle: {
    values: oneOf("key style", ["keycaps", "emacs"]),
    default: "keycaps",
    flag: "--key-style <style>",
    tape: "KeyStyle",
    help: "How shown keys are written: `keycaps` (Ctrl+C, Enter) or `emacs` (C-c, RET).",
  },
  cursorBlink: {
    values: SWITCH,
    default: false,
    flag: "--cursor-blink",
    tape: "CursorBlink",
    help: "Blink the cursor.",
  },
} as const satisfies Record<string, LookSetting>;

/** The name of a setting of the look. */
export type LookKey = keyof typeof TABLE;
type ValueOf<K extends LookKey> = ReturnType<(typeof TABLE)[K]["values"]["read"]>;

/** How frames are drawn; docs/look.md has every setting. Lengths are in pixels, before `scale`. */
export type Look = { -readonly [K in keyof typeof TABLE]?: ValueOf<K> };

/** A look that has been checked, and has a value for every setting with a default. */
export type ResolvedLook = {
  readonly [K in LookKey]: ValueOf<K> | ((typeof TABLE)[K] extends { default: unknown } ? never : undefined);
};

/** Every setting of the look. Flags, `Set`, the library's checks and the reference all follow from these rows. */
export const LOOK_SETTINGS: readonly (LookSetting & { readonly key: LookKey })[] = Object.entries(TABLE).map(
  ([key, setting]) => ({ key: key as LookKey, ...setting }),
);

function lookOf(valueOf: (setting: (typeof LOOK_SETTINGS)[number]) => unknown): Look {
  const entries = LOOK_SETTINGS.map((setting) => [setting.key, valueOf(setting)] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

const DEFAULT_LOOK = lookOf((setting) => setting.default);

/** The look of a tape that sets nothing: VHS's. */
export const TAPE_LOOK: Readonly<Look> = lookOf((setting) => setting.tapeDefault);

/** Takes the look out of some options, and refuses a value that its setting cannot have. */
export function checkLook(options: Look): Look {
  return lookOf(({ key, values }) => {
    try {
      const given = options[key] ?? undefined;
      return given === undefined ? undefined : values.read(given);
    } catch (error) {
      throw new InputError(`${key}: ${causeOf(error)}`);
    }
  });
}

/** Checks a look, and fills in the defaults. */
export function resolveLook(options: Look): ResolvedLook {
  return { ...DEFAULT_LOOK, ...checkLook(options) } as ResolvedLook;
}

/** The names of all parts of a look that change the picture. */
export const LOOK_NAMES = LOOK_SETTINGS.map(({ key }) => key).filter((key) => key !== "fontDir");

/** Refuses options that hold a number outside its range. */
export function checkRanges<K extends string>(
  options: Partial<Record<NoInfer<K>, number>>,
  ranges: Record<K, Range>,
): void {
  for (const name of Object.keys(ranges) as K[]) {
    try {
      if (options[name] !== undefined) parseNumber(options[name], ranges[name]);
    } catch (error) {
      throw new InputError(`${name}: ${(error as StopmoError).message}`);
    }
  }
}

/** Lays options over others; one left undefined keeps the value below it. */
export function overlay<A extends object, B extends object>(below: A, above: B): A & B {
  return {
    ...below,
    ...Object.fromEntries(Object.entries(above).filter(([, value]) => value !== undefined)),
  } as A & B;
}
