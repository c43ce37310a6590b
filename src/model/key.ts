import { InputError } from "./errors.js";
import { withinLimit } from "./limits.js";
import { didYouMean } from "./names.js";

/** A key with its modifiers. */
export interface Key {
  /** One character, or one of `NAMED_KEYS`. */
  readonly name: string;
  readonly ctrl?: boolean;
  readonly alt?: boolean;
  readonly shift?: boolean;
  readonly super?: boolean;
  readonly hyper?: boolean;
}

/** Keys that send `CSI 1 ; modifiers <letter>`, by their letter. */
export const LETTER_KEYS: Readonly<Record<string, string>> = {
  ...{ up: "A", down: "B", right: "C", left: "D", home: "H", end: "F" },
  ...{ f1: "P", f2: "Q", f3: "R", f4: "S" },
};

/** Keys that send `CSI <number> ; modifiers ~`, by their number. */
export const TILDE_KEYS: Readonly<Record<string, number>> = {
  ...{ insert: 2, delete: 3, pageup: 5, pagedown: 6 },
  ...{ f5: 15, f6: 17, f7: 18, f8: 19, f9: 20, f10: 21, f11: 23, f12: 24 },
};

/** Keys that send one character, by that character. */
export const CHARACTER_KEYS: Readonly<Record<string, string>> = {
  enter: "\r",
  tab: "\t",
  space: " ",
  escape: "\x1b",
  backspace: "\x7f",
};

/** The names of all keys that are not a character. */
export const NAMED_KEYS: readonly string[] = [CHARACTER_KEYS, LETTER_KEYS, TILDE_KEYS].flatMap(Object.keys);

const MODIFIERS = { C: "ctrl", H: "hyper", M: "alt", S: "shift", s: "super" } as const;
const SHORT_NAMES: Record<string, string> = {
  RET: "enter",
  TAB: "tab",
  SPC: "space",
  ESC: "escape",
  DEL: "backspace",
};
const ALIASES = new Map<string, Key>([
  ...Object.entries({ return: "enter", prior: "pageup", next: "pagedown", deletechar: "delete" }).map(
    ([alias, name]): [string, Key] => [alias, { name }],
  ),
  ...Object.entries(SHORT_NAMES).map(([alias, name]): [string, Key] => [alias.toLowerCase(), { name }]),
  ["backtab", { name: "tab", shift: true }],
  ["lfd", { name: "j", ctrl: true }],
  ["nul", { name: "space", ctrl: true }],
]);

/** The key that types a character; a control character is its chord. */
export function keyOfCharacter(char: string): Key {
  const name = Object.keys(CHARACTER_KEYS).find((known) => CHARACTER_KEYS[known] === char);
  if (name) return { name };
  if (char === "\0") return { name: "space", ctrl: true };
  return char < " "
    ? { name: String.fromCharCode(char.charCodeAt(0) + 64).toLowerCase(), ctrl: true }
    : { name: char };
}

/** The keys that type a text; a line break is Enter. */
export function keysOfText(text: string): Key[] {
  return Array.from(text.replace(/\r?\n/g, "\r"), keyOfCharacter);
}

function namedKey(name: string): Key | undefined {
  return ALIASES.get(name) ?? (NAMED_KEYS.includes(name) ? { name } : undefined);
}

function parseKbdWord(word: string): Key[] {
  const [, before = "", rest = ""] = /^((?:[CHMSs]-(?=.))*)(.+)$/su.exec(word)!;
  const [, inside = "", bracketed] = /^<((?:[CHMSs]-)*)([\w-]+)>$/.exec(rest) ?? [];
  const prefixes = (before + inside).split("-").filter(Boolean) as (keyof typeof MODIFIERS)[];
  const modifiers = Object.fromEntries(prefixes.map((prefix) => [MODIFIERS[prefix], true]));
  if (bracketed ?? /^(RET|TAB|SPC|ESC|DEL|LFD|NUL)$/.test(rest)) {
    const name = (bracketed ?? rest).toLowerCase();
    const key = namedKey(name);
    if (key) return [{ ...key, ...modifiers }];
    if (inside && name.length === 1)
      throw new InputError(`unknown key "${rest}"; write ${before}${inside}${bracketed}, with no brackets`);
    throw new InputError(
      `unknown key "${rest}"${didYouMean(
        name,
        NAMED_KEYS.map((known) => `<${known}>`),
      )}`,
    );
  }
  const keys = keysOfText(rest);
  if (prefixes.length && keys.length > 1 && !(before === "M-" && /^-?\d+$/.test(rest))) {
    throw new InputError(
      `"${word}" has a modifier on more than one character; write a named key like ${before}<left>`,
    );
  }
  return keys.map((key) => ({ ...key, ...modifiers }));
}

/** Reads Emacs's `kbd` notation, such as `C-x C-s hello SPC <f5> 3*<down>`. */
export function parseKbd(notation: string): Key[] {
  let total = 0;
  return (notation.match(/[^ \t\r\n]+/g) ?? []).flatMap((word) => {
    const [, count = "1", key = word] = /^(\d{1,4})\*(.+)$/su.exec(word) ?? [];
    const keys = parseKbdWord(key);
    total = withinLimit("steps in a tape", total + keys.length * Number(count));
    return Array<Key[]>(Number(count)).fill(keys).flat();
  });
}

/** Writes a key in `kbd` notation. */
export function formatKbd(key: Key): string {
  if (isText(key) && !key.shift && !key.super && !key.hyper) return key.name;
  const prefix = Object.entries(MODIFIERS).map(([letter, modifier]) => (key[modifier] ? `${letter}-` : ""));
  const short = Object.keys(SHORT_NAMES).find((alias) => SHORT_NAMES[alias] === key.name);
  return prefix.join("") + (short ?? (NAMED_KEYS.includes(key.name) ? `<${key.name}>` : key.name));
}

/** Whether a key types one character, other than a space. */
export const isText = ({ name, ctrl, alt }: Key): boolean => !ctrl && !alt && [...name].length === 1;

/** A key's name as a tape spells it: `pageup` is `PageUp`. */
export function tapeKeyName(name: string): string {
  return name.replace(/^.|(?<=page)./g, (letter) => letter.toUpperCase());
}

const CHORD_MODIFIERS = new Map<string, Exclude<keyof Key, "name">>([
  ["ctrl", "ctrl"],
  ["control", "ctrl"],
  ["alt", "alt"],
  ["meta", "alt"],
  ["option", "alt"],
  ["shift", "shift"],
  ["super", "super"],
  ["cmd", "super"],
  ["hyper", "hyper"],
]);

/**
 * Reads a key as a tape or Playwright spells it, in any case: `Enter`, `ArrowUp`, `q`, `Ctrl+C`, `Control+Shift+Left`.
 * With Ctrl, a capital letter is only the key's name; otherwise it is typed as it is.
 */
export function parseChord(chord: string): Key {
  const parts = chord.split(/(?<=[^+])\+(?=.)/su);
  const last = parts.at(-1)!;
  const modifiers: Partial<Record<Exclude<keyof Key, "name">, true>> = {};
  for (const part of parts.slice(0, -1)) {
    const modifier = CHORD_MODIFIERS.get(part.toLowerCase());
    if (!modifier) {
      const suggestion = didYouMean(part, [...CHORD_MODIFIERS.keys()].map(tapeKeyName));
      throw new InputError(`unknown modifier "${part}" in "${chord}"${suggestion}`);
    }
    modifiers[modifier] = true;
  }
  if ([...last].length === 1) {
    const isName = modifiers.ctrl ?? modifiers.super ?? modifiers.hyper;
    return { ...keyOfCharacter(isName ? last.toLowerCase() : last), ...modifiers };
  }
  const name = last.toLowerCase().replace(/^arrow/, "");
  const key = name === "del" ? { name: "delete" } : namedKey(name);
  if (key) return { ...key, ...modifiers };
  const suggestion = didYouMean(last, NAMED_KEYS.map(tapeKeyName));
  throw new InputError(`unknown key "${last}"${suggestion || '; write one like "Enter", "q" or "Ctrl+C"'}`);
}

/** Writes a key as a tape spells it, such as `Ctrl+Shift+O`. */
export function formatChord(key: Key): string {
  const held = (["ctrl", "alt", "shift", "super", "hyper"] as const).filter((name) => key[name]);
  const isName = key.ctrl || NAMED_KEYS.includes(key.name);
  return [...held.map(tapeKeyName), isName ? tapeKeyName(key.name) : key.name].join("+");
}
