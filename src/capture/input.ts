import { formatKbd, type Key } from "../model/key.js";
import { decodeKey } from "./keyboard.js";
import type { InputModes } from "./emulator.js";

const ESC = "\x1b";
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;

/** The bytes for a paste, bracketed if the program asked for that. */
export function encodePaste(text: string, modes: InputModes): string {
  const lines = text.replace(/\r?\n/g, "\r");
  return modes.bracketedPaste ? PASTE_START + lines.replaceAll(PASTE_END, "") + PASTE_END : lines;
}

/** xterm's numbers for the mouse buttons and the two ways of the wheel. */
export const MOUSE_BUTTONS = { left: 0, middle: 1, right: 2, up: 64, down: 65 } as const;

/** xterm adds this to a button's number when the mouse moves. */
export const MOTION = 32;
/** The number of no button: of a move with none held, and of a release in the old form. */
export const NO_BUTTON = 3;
/** What Shift, Alt and Ctrl add. */
const MODIFIER_BITS = 4 | 8 | 16;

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
    ...[pressed ? button : NO_BUTTON, col, row].map((value) => Math.min(255, 32 + value)),
  ]);
}

/** What a terminal tells of the mouse. `button` is xterm's number, with the bits for modifiers and motion. */
export interface MouseReport {
  readonly button: number;
  readonly col: number;
  readonly row: number;
  readonly isRelease: boolean;
}

/** Reads a mouse report in either of xterm's forms, if that is what some bytes are. */
export function decodeMouse(data: string): MouseReport | undefined {
  const isOldForm = data.startsWith(`${ESC}[M`);
  const [button, col, row] = isOldForm
    ? Array.from(data.slice(3), (char) => char.charCodeAt(0) - 32)
    : (/^.\[<(\d+);(\d+);(\d+)[Mm]$/.exec(data)?.slice(1).map(Number) ?? []);
  if (button === undefined || col === undefined || row === undefined) return undefined;
  return {
    button,
    col,
    row,
    isRelease: isOldForm ? (button & ~MODIFIER_BITS) === NO_BUTTON : data.endsWith("m"),
  };
}

/** One thing that a terminal sent to its program, with its bytes. */
export type Input = { readonly data: string } & (
  | { readonly kind: "key"; readonly key: Key }
  | { readonly kind: "paste"; readonly text: string }
  | { readonly kind: "mouse"; readonly button: number; readonly col: number; readonly row: number }
  /** An answer to a query, a focus report, a move or release of the mouse: nothing that begins a frame. */
  | { readonly kind: "report" }
);

const SEQUENCE =
  // eslint-disable-next-line no-control-regex
  /\x1b\[200~.*?(?:\x1b\[201~|$)|\x1b[\]P_].+?(?:\x07|\x1b\\)|\x1b\[M...|\x1b\[[0-?]*[ -/]*[@-~]|\x1bO[A-Zj-y]|\x1b[^\x1b]|./gsu;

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
    const mouse = decodeMouse(data);
    if (mouse && !mouse.isRelease && Object.values<number>(MOUSE_BUTTONS).includes(mouse.button))
      return { kind: "mouse", data, button: mouse.button, col: mouse.col, row: mouse.row };
    const key = decodeKey(data);
    return key ? { kind: "key", data, key } : { kind: "report", data };
  });
}

/** What the user did, in `kbd` notation; empty if the input is only reports. */
export function describeInput(inputs: readonly Input[]): string {
  const words = inputs.map((input) => (input.kind === "key" ? formatKbd(input.key) : `<${input.kind}>`));
  return words.filter((word) => word !== "<report>").join(" ");
}
