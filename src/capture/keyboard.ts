// Keys as bytes, in the three ways that a program can ask for: xterm's plain one, its modifyOtherKeys, and kitty's.
import {
  CHARACTER_KEYS,
  formatChord,
  type Key,
  keyOfCharacter,
  LETTER_KEYS,
  TILDE_KEYS,
} from "../model/key.js";

/** The modes that decide what a key sends. */
export interface KeyModes {
  readonly applicationCursor: boolean;
  /** The sum of the `KITTY` flags that are on. */
  readonly kittyFlags?: number;
  /** xterm's level, from 0 to 2. */
  readonly modifyOtherKeys?: number;
}

/** The flags of kitty's keyboard protocol. */
export const KITTY = { disambiguate: 1, releases: 2, shiftedKeys: 4, allKeys: 8, text: 16 } as const;

const ESC = "\x1b";
const UNSHIFTED = "`1234567890-=[]\\;',./";
const SHIFTED = '~!@#$%^&*()_+{}|:"<>?';
const CONTROL_CODES: Record<string, number> = {
  ...{ " ": 0, "2": 0, "3": 27, "4": 28, "5": 29, "6": 30, "7": 31, "8": 127 },
  ...{ "/": 31, "-": 31, "?": 127, "\x7f": 8, "\r": 13, "\t": 9, [ESC]: 27 },
};
/** In the order of their bits. xterm knows the first three. */
const MODIFIERS = ["shift", "alt", "ctrl", "super", "hyper"] as const;
/** The keys that keep their plain bytes under kitty's protocol, so that `reset` can be typed after a crash. */
const RESCUE_KEYS = ["enter", "tab", "backspace"];
/** kitty numbers its keys that have no character from here, and among them the keypad's. */
const FIRST_FUNCTIONAL_CODE = 0xe000;
const FIRST_KEYPAD_CODE = 57399;
const KEYPAD = [..."0123456789./*-+", "enter", "=", ","].concat(
  "left right up down pageup pagedown home end insert delete".split(" "),
);

function modifierNumber(key: Key, known: number = MODIFIERS.length): number {
  return MODIFIERS.slice(0, known).reduce((sum, name, bit) => sum + (key[name] ? 1 << bit : 0), 1);
}

function shifted(char: string): string {
  const other = SHIFTED[UNSHIFTED.indexOf(char)] ?? char.toUpperCase();
  return other.length === char.length ? other : char;
}

function unshifted(char: string): string {
  const other = UNSHIFTED[SHIFTED.indexOf(char)] ?? char.toLowerCase();
  return shifted(other) === char ? other : char;
}

function characterOf(key: Key): string {
  const char = CHARACTER_KEYS[key.name] ?? key.name;
  return key.shift ? shifted(char) : char;
}

function controlCode(char: string): number | undefined {
  return /^[@-_a-z]$/.test(char) ? char.charCodeAt(0) & 31 : CONTROL_CODES[char];
}

function isFunctionKey({ name }: Key): boolean {
  return name in LETTER_KEYS || name in TILDE_KEYS;
}

/** Whether a key types its character, as letters do with or without Shift. */
function typesText(key: Key): boolean {
  const isPrintable = key.name === "space" || !(key.name in CHARACTER_KEYS || isFunctionKey(key));
  return isPrintable && modifierNumber({ ...key, shift: false }) === 1;
}

/** Whether a program can tell this key from every other by the bytes that a plain terminal sends. */
export function hasOwnBytes(key: Key): boolean {
  if (key.super || key.hyper) return false;
  if (isFunctionKey(key)) return true;
  if (key.ctrl) return !key.shift && /^([@-_a-z/]|space)$/.test(key.name);
  return !(key.shift && key.name in CHARACTER_KEYS && key.name !== "tab");
}

function plainBytes(key: Key, applicationCursor: boolean): string {
  const modifiers = modifierNumber(key, 3);
  const letter = LETTER_KEYS[key.name];
  if (letter) {
    if (modifiers > 1) return `${ESC}[1;${modifiers}${letter}`;
    return `${ESC}${applicationCursor || letter >= "P" ? "O" : "["}${letter}`;
  }
  const number = TILDE_KEYS[key.name];
  if (number) return `${ESC}[${number}${modifiers > 1 ? `;${modifiers}` : ""}~`;
  const meta = key.alt ? ESC : "";
  if (key.name === "tab" && key.shift) return `${meta}${ESC}[Z`;
  const char = characterOf(key);
  const code = key.ctrl ? controlCode(char) : undefined;
  return meta + (code === undefined ? char : String.fromCharCode(code));
}

/** Level 1 of modifyOtherKeys leaves alone the chords that have well-known bytes; level 2 takes those too. */
function isOtherKey(key: Key, level: number): boolean {
  if (level === 0 || isFunctionKey(key) || modifierNumber(key, 3) === 1) return false;
  if (key.name === "tab" && modifierNumber(key, 3) === 2) return false;
  if (level > 1) return !typesText(key) || key.name === "space";
  if (key.name === "enter" || key.name === "tab") return Boolean(key.ctrl || key.shift);
  return Boolean(key.ctrl) && controlCode(characterOf(key)) === undefined;
}

/** The number and the last character of a key's sequence in kitty's protocol, and the modifiers that it takes. */
function kittyParts(key: Key, flags: number): { number: string; final: string; modifiers: number } {
  const modifiers = modifierNumber(key);
  // F3 has no letter here, as that would look like a report of the cursor's place.
  const tilde = key.name === "f3" ? 13 : TILDE_KEYS[key.name];
  if (tilde) return { number: String(tilde), final: "~", modifiers };
  const letter = LETTER_KEYS[key.name];
  if (letter) return { number: "1", final: letter, modifiers };
  const isOnlyName = key.ctrl && /^[A-Z]$/.test(key.name);
  const char = characterOf(isOnlyName ? { ...key, name: key.name.toLowerCase() } : key);
  const base = unshifted(char);
  const alternate = base !== char && flags & KITTY.shiftedKeys ? `:${char.codePointAt(0)}` : "";
  return {
    number: `${base.codePointAt(0)}${alternate}`,
    final: "u",
    modifiers: base === char ? modifiers : modifierNumber({ ...key, shift: true }),
  };
}

function kittyBytes(key: Key, flags: number): string {
  const { number, final, modifiers } = kittyParts(key, flags);
  const isPlain = (name: string): boolean => name === key.name && modifiers === 1;
  const takesAll = (flags & KITTY.allKeys) !== 0;
  if (!takesAll && RESCUE_KEYS.some(isPlain)) return characterOf(key);
  const fields = [number, modifiers > 1 ? String(modifiers) : ""];
  if (flags & KITTY.text && typesText(key)) fields.push(String(characterOf(key).codePointAt(0)));
  const press = `${ESC}[${fields.join(";").replace(/^1;$|;$/, "")}${final}`;
  const release = flags & KITTY.releases ? `${ESC}[${number};${modifiers}:3${final}` : "";
  return (!takesAll && typesText(key) ? characterOf(key) : press) + release;
}

/** The bytes that a terminal in some modes sends when a key is pressed and let go. */
export function encodeKey(key: Key, modes: KeyModes): string {
  const { applicationCursor, kittyFlags = 0, modifyOtherKeys = 0 } = modes;
  if (kittyFlags & (KITTY.disambiguate | KITTY.releases | KITTY.allKeys)) return kittyBytes(key, kittyFlags);
  if (!isOtherKey(key, modifyOtherKeys)) return plainBytes(key, applicationCursor);
  return `${ESC}[27;${modifierNumber(key, 3)};${characterOf(key).codePointAt(0)}~`;
}

/** What to tell the user if a chord reaches a program in these modes as another key, with a modifier lost. */
export function lostModifierWarning(key: Key, modes: KeyModes): string | undefined {
  if (!MODIFIERS.some((name) => key[name])) return undefined;
  const bytes = encodeKey(key, modes);
  const isShiftImplied = !key.ctrl && [...key.name].length === 1;
  let arrives = key;
  for (const name of MODIFIERS) {
    const without = { ...arrives, [name]: false };
    if (key[name] && !(name === "shift" && isShiftImplied) && encodeKey(without, modes) === bytes)
      arrives = without;
  }
  if (arrives === key) return undefined;
  return (
    `${formatChord(key)} reaches the program as ${formatChord(arrives)}: ` +
    "it has not asked for a keyboard mode that tells them apart"
  );
}

function withModifiers(key: Key, number: number): Key {
  const held = MODIFIERS.filter((_, bit) => (number - 1) & (1 << bit));
  return { ...key, ...Object.fromEntries(held.map((name) => [name, true])) };
}

/** The key for a character's code, spelled as a plain terminal's would be: `A`, and not Shift with `a`. */
function keyOfCode(code: number, modifiers: number, typedCode: number | undefined): Key | undefined {
  const keypad = KEYPAD[code - FIRST_KEYPAD_CODE];
  if (keypad) return withModifiers({ name: keypad }, modifiers);
  if ((code >= FIRST_FUNCTIONAL_CODE && code <= 0xf8ff) || Math.max(code, typedCode ?? 0) > 0x10ffff)
    return undefined;
  const { shift, ...key } = withModifiers(keyOfCharacter(String.fromCodePoint(code)), modifiers);
  if (key.name in CHARACTER_KEYS) return shift ? { ...key, shift } : key;
  if (key.ctrl && shift && /^[a-z]$/i.test(key.name)) return { ...key, name: key.name.toLowerCase(), shift };
  if (typedCode) return { ...key, name: String.fromCodePoint(typedCode) };
  return shift ? { ...key, name: shifted(key.name) } : key;
}

function functionKeyName(number: number, final: string): string | undefined {
  if (final !== "~") return Object.keys(LETTER_KEYS).find((name) => LETTER_KEYS[name] === final);
  const others: Record<number, string> = { 1: "home", 4: "end", 7: "home", 8: "end", 13: "f3" };
  return Object.keys(TILDE_KEYS).find((name) => TILDE_KEYS[name] === number) ?? others[number];
}

/** The key that one character or sequence stands for, in any mode; nothing for a release or a report. */
export function decodeKey(data: string): Key | undefined {
  const chars = [...data];
  if (chars.length === 1) return keyOfCharacter(data);
  if (chars.length === 2) return { ...keyOfCharacter(chars[1]!), alt: true };
  if (data === `${ESC}[Z`) return { name: "tab", shift: true };
  if (data === `${ESC}OM`) return { name: "enter" };
  // In its application mode, the keypad sends the letter that stands 64 places after its own sign.
  if (/^.O[j-yX]$/.test(data))
    return { name: data[2] === "X" ? "=" : String.fromCharCode(data.charCodeAt(2) - 64) };
  const [, numbers = "", final = ""] = /^.[[O]([\d;:]*)([A-Z~u])$/.exec(data) ?? [];
  const [first = [], second = [], third = []] = numbers
    .split(";")
    .map((field) => field.split(":").map(Number));
  const [code = 0, shiftedCode] = first;
  const modifiers = second[0] || 1;
  const isRelease = second[1] === 3;
  // A report of the cursor's place looks like F3 with modifiers.
  if (isRelease || (final === "R" && numbers)) return undefined;
  if (final === "u") return code ? keyOfCode(code, modifiers, third[0] || shiftedCode) : undefined;
  if (final === "~" && code === 27 && third[0]) return keyOfCode(third[0], modifiers, undefined);
  const name = functionKeyName(code, final);
  return name ? withModifiers({ name }, modifiers) : undefined;
}
