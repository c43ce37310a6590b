import { toHex } from "../model/color.js";
import { InputError } from "../model/errors.js";
import { checkLook, type Look, LOOK_SETTINGS, type LookKey } from "../model/look.js";
import { isFillColor } from "../model/look-values.js";
import type { Theme } from "../model/theme.js";
import { findTheme, themeNames } from "../model/theme-catalogue.js";
import { monospaceFamilies } from "../render/installed-fonts.js";
import type { Renderer } from "../render/renderer.js";
import type { About, LookField, TriedLook } from "./protocol.js";

type Field = Omit<LookField, "min" | "choices"> & {
  readonly key: LookKey;
  readonly choices?: () => string[];
};

const DEFAULT_FONT = "JetBrains Mono";
const WINDOW_BARS = ["", "Colorful", "ColorfulRight", "Rings", "RingsRight"];

/** What the page may set. A theme, font or fill may be a path elsewhere; from the page it is only a name or a colour. */
const FIELDS: readonly Field[] = [
  { key: "theme", label: "Theme", group: "Theme", kind: "choice", choices: themeNames },
  { key: "fontFamily", label: "Font", group: "Text", kind: "choice", choices: monospaceFamilies },
  { key: "fontSize", label: "Size", group: "Text", kind: "number" },
  { key: "ligatures", label: "Ligatures", group: "Text", kind: "switch" },
  { key: "windowBar", label: "Bar", group: "Window", kind: "choice", choices: () => WINDOW_BARS },
  { key: "windowTitle", label: "Title", group: "Window", kind: "text" },
  { key: "padding", label: "Padding", group: "Window", kind: "number" },
  { key: "margin", label: "Margin", group: "Window", kind: "number" },
  { key: "borderRadius", label: "Corners", group: "Window", kind: "number" },
  { key: "marginFill", label: "Margin fill", group: "Window", kind: "color" },
  { key: "shadow", label: "Shadow", group: "Window", kind: "switch" },
  { key: "fit", label: "Fit to text", group: "Window", kind: "switch" },
];

const settingOf = (key: string): (typeof LOOK_SETTINGS)[number] =>
  LOOK_SETTINGS.find((row) => row.key === key)!;

function swatchOf(name: string): string[] {
  const { background, foreground, ansi } = findTheme(name);
  return [background, foreground, ...ansi.slice(1, 7)].map(toHex);
}

/** The fields that the page shows, and the colours of each theme. */
export function describeFields(): Pick<About, "fields" | "swatches"> {
  return {
    fields: FIELDS.map((field) => ({
      ...field,
      min: settingOf(field.key).values.range?.min,
      choices: field.choices?.(),
    })),
    swatches: Object.fromEntries(themeNames().map((name) => [name, swatchOf(name)])),
  };
}

function isAllowed({ kind, choices }: Field, value: unknown): boolean {
  if (kind === "color") return value === "" || (typeof value === "string" && isFillColor(value));
  return !choices || choices().includes(value as string);
}

/** Reads the look that a page sends, and refuses whatever its fields do not offer. */
export function readTriedLook(tried: object): Look {
  for (const [key, value] of Object.entries(tried)) {
    const field = FIELDS.find((other) => other.key === key);
    if (!field || !isAllowed(field, value))
      throw new InputError(`the editor cannot set ${key} to ${JSON.stringify(value)}`);
  }
  return checkLook(tried);
}

/** What each field holds in a renderer. A theme that is not in the catalogue has no name. */
export function lookInEffect({ settings, look, theme }: Renderer): TriedLook {
  // A cast's header has no colour for the cursor.
  const colorsOf = ({ background, foreground, ansi }: Theme): string => [background, foreground, ansi].join();
  const isNamed = (name: string): boolean =>
    [false, true].some((forTape) => colorsOf(findTheme(name, { forTape })) === colorsOf(theme));
  return {
    ...(Object.fromEntries(FIELDS.map(({ key }) => [key, settings[key]])) as TriedLook),
    theme: themeNames().find(isNamed),
    // A shadow brings a margin of its own.
    margin: settings.shadow ? look.margin : settings.margin,
    fontFamily: settings.fontFamily || DEFAULT_FONT,
  };
}

/** A look as the arguments of a command. */
export function lookFlags(look: Look): string[] {
  return Object.entries(look).flatMap(([key, value]) => {
    const flag = /--[\w-]+/.exec(settingOf(key).flag!)![0];
    if (typeof value !== "boolean") return [flag, String(value)];
    return [value ? flag : flag.replace("--", "--no-")];
  });
}

/** A tape's strings have no escapes, but three kinds of quotes. */
function tapeString(text: string): string {
  const quote = ['"', "'", "`"].find((mark) => !text.includes(mark));
  if (!quote) throw new InputError("a tape cannot hold a text with all three kinds of quotes");
  return quote + text + quote;
}

/** A look as the lines of a tape. Those of the `overridden` settings say that they are. */
export function lookLines(look: Look, overridden: readonly string[] = []): string[] {
  return Object.entries(look).map(([key, value]) => {
    const { tape, flag } = settingOf(key);
    const advice = overridden.includes(key)
      ? ` # and take ${/--[\w-]+/.exec(flag!)![0]} off the Output line`
      : "";
    return `Set ${tape} ${typeof value === "string" ? tapeString(value) : String(value)}${advice}`;
  });
}
