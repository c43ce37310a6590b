import { readFileSync } from "node:fs";
import { decodeText } from "./encoding.js";
import { attempt, InputError } from "./errors.js";
import { didYouMean, nameKey } from "./names.js";
import { packageFile } from "./package-file.js";
import { TAPE_THEME, type Theme, themeFromJson, themeFromList } from "./theme.js";

let shipped: Record<string, string> | undefined;

function catalogue(): Record<string, string> {
  return (shipped ??= JSON.parse(readFileSync(packageFile("themes/themes.json"), "utf8")) as Record<
    string,
    string
  >);
}

/** The names of all shipped themes. */
export function themeNames(): string[] {
  return ["default", ...Object.keys(catalogue())];
}

function themeFromText(text: string): Theme {
  if (!text.startsWith("{")) return themeFromList(text);
  return themeFromJson(attempt("read the theme's JSON", () => JSON.parse(text) as unknown));
}

/** Finds a theme by name, or reads it from inline JSON, a hex list or a file holding either. */
export function findTheme(spec: string | Theme): Theme {
  if (typeof spec !== "string") return spec;
  const text = spec.trim();
  if (text.startsWith("{") || text.includes(",")) return themeFromText(text);
  if (/[/\\]|\.(json|txt|theme)$/i.test(text)) {
    return themeFromText(
      decodeText(
        attempt(`read the theme ${text}`, () => readFileSync(text)),
        text,
      ).trim(),
    );
  }
  const key = nameKey(text);
  if (key === "default" || text === "") return TAPE_THEME;
  const name = Object.keys(catalogue()).find((known) => nameKey(known) === key);
  if (name) return themeFromList(catalogue()[name]!);
  const hint = didYouMean(text, themeNames()) || "; `stopmo themes` lists them";
  throw new InputError(`unknown theme "${text}"${hint}`);
}
