import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { attempt, type Warn } from "../model/errors.js";
import type { ResolvedLook } from "../model/look.js";
import { didYouMean, nameKey } from "../model/names.js";
import { packageFile } from "../model/package-file.js";
import { characterFor } from "./emoji-sequences.js";
import { Face } from "./font-file.js";
import { installedFaces, type InstalledFace } from "./installed-fonts.js";

/** A face, and the styles that it lacks and that must be imitated. */
export interface FontChoice {
  readonly face: Face;
  readonly fakeBold?: boolean;
  readonly fakeItalic?: boolean;
  /** Whether the text gives a glyph by its number, as `characterFor` does. */
  readonly isNumbered?: boolean;
}

/** Gives a family's best face for a style. */
type Family = (bold: boolean, italic: boolean) => FontChoice;

const SYMBOL_FILES = [
  "DejaVuSansMono",
  "NotoSansSymbols2-Regular",
  "NotoSansSymbols-Regular",
  "NotoSansMath-Regular",
];
/** The end of the private plane in which icons lie. */
const LAST_PICTURE = 0xfffff;
const opened = new Map<string, Face>();

function faceAt(path: string): Face {
  if (!opened.has(path)) opened.set(path, Face.open(path)[0]!);
  return opened.get(path)!;
}

const shipped = (name: string): Face => faceAt(packageFile(`fonts/${name}.ttf`));
const jetBrainsMono: Family = (bold, italic) => ({
  face: shipped(`JetBrainsMono-${(bold ? "Bold" : "") + (italic ? "Italic" : "") || "Regular"}`),
});
const oneFace =
  (face: () => Face): Family =>
  (fakeBold, fakeItalic) => ({ face: face(), fakeBold, fakeItalic });
const upright =
  (name: string): Family =>
  () => ({ face: shipped(name) });

const SYMBOLS = SYMBOL_FILES.map((name, index) => (index ? upright(name) : oneFace(() => shipped(name))));
const ICONS = upright("PureNerdFont");
const EMOJI = upright("Twemoji");
const SCRIPTS = ["Thai", "Devanagari"].map((script) => oneFace(() => shipped(`NotoSans${script}-Regular`)));
const SHIPPED_FAMILIES = new Map<string, Family>([
  ...["jetbrainsmono", "monospace", "uimonospace"].map((name): [string, Family] => [name, jetBrainsMono]),
  ["twemoji", EMOJI],
]);

function familyOf(faces: readonly InstalledFace[]): Family {
  return (bold, italic) => {
    const distance = ({ style }: InstalledFace): number =>
      Math.abs(style.weight - (bold ? 700 : 400)) +
      (style.italic === italic ? 0 : 1000) +
      Math.abs(style.stretch - 5) * 50;
    const { face, style } = faces.reduce((best, next) => (distance(next) < distance(best) ? next : best));
    return { face, fakeBold: bold && style.weight < 600, fakeItalic: italic && !style.italic };
  };
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function visibleCodes(text: string): number[] {
  return Array.from(text.replace(/\p{Default_Ignorable_Code_Point}/gu, ""), (char) => char.codePointAt(0)!);
}

/** Skia draws what a face lacks from any font on the machine, so it is given none of that. Joiners need no glyph. */
function drawable(text: string, face: Face): string {
  const isSelector = (char: string): boolean =>
    /\ufe0e|\ufe0f/.test(char) ? face.isColored : /[\p{Variation_Selector}\p{Join_Control}]/u.test(char);
  return [...text].filter((char) => isSelector(char) || face.has(char.codePointAt(0)!)).join("");
}

function asSequence(text: string, { face }: FontChoice): (FontChoice & { text: string }) | undefined {
  const isSequence = /\u200d|\u20e3/.test(text) && face === EMOJI(false, false).face;
  const character = isSequence ? characterFor(text, face) : undefined;
  return character === undefined ? undefined : { face, isNumbered: true, text: character };
}

function named(text: string): string {
  const codes = Array.from(text, (char) => char.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0"));
  return `"${text}" (U+${codes.slice(0, 4).join(" U+")})`;
}

/** The code points that the default look takes from the shipped fonts of icons and of emoji, whatever their style. */
export function pictureCodes(): { icons: number[]; emoji: number[] } {
  const codesOf = (family: Family, kind: RegExp): number[] => {
    const codes = Array.from({ length: LAST_PICTURE + 1 }, (_, code) => code);
    const { face } = family(false, false);
    return codes.filter((code) => kind.test(String.fromCodePoint(code)) && face.has(code));
  };
  const textFaces = [false, true].flatMap((bold) =>
    [false, true].map((italic) => jetBrainsMono(bold, italic).face),
  );
  return {
    icons: codesOf(ICONS, /\p{Co}/u).filter((code) => !textFaces.some((face) => face.has(code))),
    emoji: codesOf(EMOJI, /\p{Emoji_Presentation}/u),
  };
}

/** Chooses the font for each glyph: those asked for, then the shipped ones, and only then the system's. */
export class Fonts {
  private readonly text: Family[];
  private readonly emoji: Family[];
  private readonly announced = new Set<string>();

  constructor(
    private readonly look: ResolvedLook,
    private readonly warn: Warn,
  ) {
    for (const folder of look.fontDir) {
      if (!isFolder(folder)) warn(`the font folder ${folder} does not exist, so no fonts are taken from it`);
    }
    this.text = [...this.listed(look.fontFamily, "JetBrains Mono"), jetBrainsMono];
    this.emoji = [...this.listed(look.emojiFontFamily, "Twemoji"), EMOJI];
  }

  private listed(list: string, fallback: string): Family[] {
    const names = list
      .split(",")
      .map((name) => name.trim().replace(/^(["'])(.*)\1$/, "$2"))
      .filter(Boolean);
    const found = names.flatMap((name) => this.find(name) ?? []);
    if (names.length && !found.length) {
      const known = [fallback, ...installedFaces(this.look.fontDir).flatMap(({ families }) => families)];
      const hint = didYouMean(names[0]!, known) || "; install it, or give the path of its file";
      this.warn(`the font "${list}" is not installed, so ${fallback} is used${hint}`);
    }
    return found;
  }

  private find(name: string): Family | undefined {
    if (/[/\\]|\.(ttf|otf|ttc|woff2?)$/i.test(name)) {
      const face = attempt(`read the font ${name}`, () => faceAt(resolve(name)));
      attempt(`read the font ${name}`, () => face.metrics);
      return oneFace(() => face);
    }
    const key = nameKey(name);
    if (SHIPPED_FAMILIES.has(key)) return SHIPPED_FAMILIES.get(key);
    const faces = installedFaces(this.look.fontDir).filter(({ families }) =>
      families.some((known) => nameKey(known) === key),
    );
    if (faces.length) {
      for (const { face } of faces) attempt(`read the font ${face.path}`, () => face.metrics);
      return familyOf(faces);
    }
    if (/^jetbrainsmono(nl)?(nerdfont|nf)/.test(key)) return jetBrainsMono;
    return key === "dejavusansmono" ? SYMBOLS[0] : undefined;
  }

  /** The face that sets the size of a cell and draws ordinary text. */
  primary(bold = false, italic = false): FontChoice {
    return this.text[0]!(bold, italic);
  }

  /** The width of the primary face's letters as a fraction of its size, if that is known without measuring. */
  get primaryAdvance(): number | undefined {
    return this.text[0] === jetBrainsMono ? 0.6 : undefined;
  }

  /** The face for a cell's text, if any font has it, and as much of the text as that face has. */
  pick(
    text: string,
    bold: boolean,
    italic: boolean,
    isWide: boolean,
  ): (FontChoice & { text: string }) | undefined {
    const textual = [...this.text, ...(/\p{Co}/u.test(text) ? [ICONS] : []), ...SYMBOLS];
    // A narrow symbol such as ✔ takes the cell's colour, so it must come from a text font if one has it.
    // So must those that are black as emoji, and would not show on a dark theme.
    const isEmoji = isWide && /^\p{Emoji}/u.test(text) && !/^[©®™✔✖]|\ufe0e/.test(text);
    const chosen = isEmoji ? [...this.emoji, ...textual] : [...textual, ICONS, ...this.emoji];
    const families = [...chosen, ...SCRIPTS];
    const firstWith = (needed: string): FontChoice | undefined => {
      const codes = visibleCodes(needed);
      const hasAll = (family: Family): boolean => codes.every((code) => family(bold, italic).face.has(code));
      return families.find(hasAll)?.(bold, italic);
    };
    // Of the shipped fonts only the emoji's has this sign, which logs use in colour. It is a bold letter.
    if (!isEmoji && text.startsWith("ℹ") && !textual.some((family) => family(bold, italic).face.has(0x2139)))
      return { ...this.primary(true, italic), text: "i" };
    const composed = text.normalize("NFC");
    const asGiven = firstWith(text);
    const choice = asGiven ?? firstWith(composed) ?? this.pickInstalled(composed, bold, italic);
    if (choice)
      return (
        asSequence(text, choice) ?? { ...choice, text: drawable(asGiven ? text : composed, choice.face) }
      );
    const [first = "", ...marks] = composed;
    const partial =
      marks.length && first.trim()
        ? (firstWith(first) ?? this.pickInstalled(first, bold, italic))
        : undefined;
    this.announce(
      "",
      `no font has ${named(text)}, so it and any others like it are drawn as boxes, or without their marks; install a font that has it (for CJK, Noto Sans CJK), or name one with --font-family`,
    );
    return partial && { ...partial, text: drawable(composed, partial.face) };
  }

  private pickInstalled(text: string, bold: boolean, italic: boolean): FontChoice | undefined {
    const codes = visibleCodes(text);
    const rank = ({ families }: InstalledFace): number =>
      [/mono/i, /sans|gothic|hei/i, /^(?!\.?last ?resort)/i].findIndex((kind) =>
        kind.test(families[0] ?? ""),
      );
    const able = installedFaces(this.look.fontDir).filter(
      (installed) => rank(installed) >= 0 && codes.every((code) => installed.face.has(code)),
    );
    const family = able.sort((a, b) => rank(a) - rank(b))[0]?.families[0];
    if (family === undefined) return undefined;
    this.announce(
      family,
      `no shipped font has ${named(text)}, so the installed "${family}" is used; other machines may draw it differently`,
    );
    return familyOf(able.filter(({ families }) => families[0] === family))(bold, italic);
  }

  private announce(family: string, message: string): void {
    if (!this.announced.has(family)) this.warn(message);
    this.announced.add(family);
  }
}
