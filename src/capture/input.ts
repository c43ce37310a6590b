import {
  CHARACTER_KEYS,
  formatKbd,
  type Key,
  keyOfCharacter,
  LETTER_KEYS,
  TILDE_KEYS,
} from "../model/key.js";
import type { InputModes } from "./emulator.js";

const ESC = "\x1b";
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;
const UNSHIFTED = "`1234567890-=[]\\;',./";
const SHIFTED = '~!@#$%^&*()_+{}|:"<>?';
const CONTROL_CODES: Record<string, number> = {
  ...{ " ": 0, "2": 0, "3": 27, "4": 28, "5": 29, "6": 30, "7": 31, "8": 127 },
  ...{ "/": 31, "-": 31, "?": 127, "\x7f": 8, "\r": 13, "\t": 9, [ESC]: 27 },
};

function modifierNumber(key: Key): number {
  return 1 + (key.shift ? 1 : 0) + (key.alt ? 2 : 0) + (key.ctrl ? 4 : 0);
}

function characterOf(key: Key): string {
  const char = CHARACTER_KEYS[key.name] ?? key.name;
  return key.shift ? (SHIFTED[UNSHIFTED.indexOf(char)] ?? char.toUpperCase()) : char;
}

function controlCode(char: string): number | undefined {
  return /^[@-_a-z]$/.test(char) ? char.charCodeAt(0) & 31 : CONTROL_CODES[char];
}

/** Whether a program can tell this key from every other by the bytes that a plain terminal sends. */
export function hasOwnBytes(key: Key): boolean {
  if (key.super || key.hyper) return false;
  if (key.name in LETTER_KEYS || key.name in TILDE_KEYS) return true;
  if (key.ctrl) return !key.shift && /^([@-_a-z/]|space)$/.test(key.name);
  return !(key.shift && key.name in CHARACTER_KEYS && key.name !== "tab");
}

/** The bytes that xterm sends for a key. */
export function encodeKey(key: Key, modes: Pick<InputModes, "applicationCursor">): string {
  const modifiers = modifierNumber(key);
  const letter = LETTER_KEYS[key.name];
  if (letter) {
    if (modifiers > 1) return `${ESC}[1;${modifiers}${letter}`;
    return `${ESC}${modes.applicationCursor || letter >= "P" ? "O" : "["}${letter}`;
  }
  const number = TILDE_KEYS[key.name];
  if (number) return `${ESC}[${number}${modifiers > 1 ? `;${modifiers}` : ""}~`;
  const meta = key.alt ? ESC : "";
  if (key.name === "tab" && key.shift) return `${meta}${ESC}[Z`;
  const char = characterOf(key);
  const code = key.ctrl ? controlCode(char) : undefined;
  return meta + (code === undefined ? char : String.fromCharCode(code));
}

/** The bytes for a paste, bracketed if the program asked for that. */
export function encodePaste(text: string, modes: InputModes): string {
  const lines = text.replace(/\r?\n/g, "\r");
  return modes.bracketedPaste ? PASTE_START + lines.replaceAll(PASTE_END, "") + PASTE_END : lines;
}

/** xterm's numbers for the mouse buttons and the two ways of the wheel. */
export const MOUSE_BUTTONS = { left: 0, middle: 1, right: 2, up: 64, down: 65 } as const;

/** The bytes for a press or release of a mouse button at a cell, counted from 1. */
export function encodeMouse(
  button: number,
  col: number,
  row: number,
  pressed: boolean,
  modes: InputModes,
): Buffer {
  if (modes.sgrMouse) return Buffer.from(`${ESC}[<${button};${col};${row}${pressed ? "M" : "m"}`);
  return Buffer.from([
    27,
    91,
    77,
    ...[pressed ? button : 3, col, row].map((value) => Math.min(255, 32 + value)),
  ]);
}

/** One thing that a terminal sent to its program, with its bytes. */
export type Input = { readonly data: string } & (
  | { readonly kind: "key"; readonly key: Key }
  | { readonly kind: "paste"; readonly text: string }
  | { readonly kind: "mouse"; readonly button: number; readonly col: number; readonly row: number }
  /** An answer to a query, a focus report, a mouse release: nothing that the user meant. */
  | { readonly kind: "report" }
);

const SEQUENCE =
  // eslint-disable-next-line no-control-regex
  /\x1b\[200~.*?(?:\x1b\[201~|$)|\x1b[\]P_].+?(?:\x07|\x1b\\)|\x1b\[M...|\x1b\[[0-?]*[ -/]*[@-~]|\x1bO[A-Z]|\x1b[^\x1b]|./gsu;

function withModifiers(key: Key, number = "1"): Key {
  const bits = parseInt(number) - 1;
  return {
    ...key,
    ...(bits & 1 && { shift: true }),
    ...(bits & 2 && { alt: true }),
    ...(bits & 4 && { ctrl: true }),
  };
}

function decodeKey(data: string): Key | undefined {
  const chars = [...data];
  if (chars.length === 1) return keyOfCharacter(data);
  if (chars.length === 2) return { ...keyOfCharacter(chars[1]!), alt: true };
  if (data === `${ESC}[Z`) return { name: "tab", shift: true };
  const [, numbers = "", final] = /^.[[O]([\d;]*)([A-Z~u])$/.exec(data) ?? [];
  const [first, modifiers, third] = numbers.split(";");
  const code = final === "u" ? first : final === "~" && first === "27" ? third : undefined;
  if (code && Number(code) < 0xe000)
    return withModifiers(keyOfCharacter(String.fromCodePoint(Number(code))), modifiers);
  // A cursor position report looks like F3 with modifiers.
  if (final === "R" && numbers) return undefined;
  const name =
    final === "~"
      ? (Object.keys(TILDE_KEYS).find((known) => TILDE_KEYS[known] === Number(first)) ??
        { 1: "home", 4: "end", 7: "home", 8: "end" }[Number(first)])
      : Object.keys(LETTER_KEYS).find((known) => LETTER_KEYS[known] === final);
  return name ? withModifiers({ name }, modifiers) : undefined;
}

/** Whether input ends in the middle of a bracketed paste. */
export function endsInsidePaste(data: string): boolean {
  return data.lastIndexOf(PASTE_START) > data.lastIndexOf(PASTE_END);
}

/** Splits what a terminal sent into keys, pastes, mouse presses and reports. */
export function decodeInput(bytes: string): Input[] {
  return (bytes.match(SEQUENCE) ?? []).map((data): Input => {
    if (data.startsWith(PASTE_START)) {
      return {
        kind: "paste",
        data,
        text: data.slice(PASTE_START.length).replace(PASTE_END, "").replace(/\r\n?/g, "\n"),
      };
    }
    const [button, col, row] =
      /^.\[<(\d+);(\d+);(\d+)M$/.exec(data)?.slice(1).map(Number) ??
      (data.startsWith(`${ESC}[M`) ? Array.from(data.slice(3), (char) => char.charCodeAt(0) - 32) : []);
    if (Object.values<number | undefined>(MOUSE_BUTTONS).includes(button)) {
      return { kind: "mouse", data, button: button!, col: col!, row: row! };
    }
    const key = decodeKey(data);
    return key ? { kind: "key", data, key } : { kind: "report", data };
  });
}

/** What the user did, in `kbd` notation; empty if the input is only reports. */
export function describeInput(inputs: readonly Input[]): string {
  const words = inputs.map((input) => (input.kind === "key" ? formatKbd(input.key) : `<${input.kind}>`));
  return words.filter((word) => word !== "<report>").join(" ");
}
