import type { Input } from "../capture/input.js";
import { formatChord, formatKbd, type Key, NAMED_KEYS } from "../model/key.js";

/** A cell, counted from 1. */
export interface Place {
  readonly col: number;
  readonly row: number;
}

/** Something done while recording by hand. */
export type Deed =
  | Input
  | {
      readonly kind: "drag";
      readonly button: number;
      readonly from: Place;
      readonly to: Place;
      readonly endMs: number;
    }
  | { readonly kind: "hover"; readonly at: Place }
  | { readonly kind: "resize"; readonly cols: number; readonly rows: number }
  | { readonly kind: "marker"; readonly name: string }
  /** A wait for the program that is not filmed. */
  | { readonly kind: "skip"; readonly ms: number }
  /** Keys that are not kept, and why. */
  | { readonly kind: "gap"; readonly reason: string };

/** A deed, and when it was done. */
export type Happening = Deed & { readonly timeMs: number };

/** A pause shorter than this is part of typing. */
const PAUSE_MS = 500;
const QUOTES = ['"', "'", "`"];
const BUTTONS = ["", "Middle ", "Right "];

/** Text as tape strings. They have no escapes, so text with all three kinds of quote takes several. */
export function tapeStrings(text: string): string[] {
  const chars = [...text];
  const end = chars.findIndex((_, index) => QUOTES.every((quote) => chars.lastIndexOf(quote, index) >= 0));
  const head = chars.slice(0, end < 0 ? undefined : end).join("");
  const quote = QUOTES.find((mark) => !head.includes(mark))!;
  return [quote + head + quote, ...(end < 0 ? [] : tapeStrings(chars.slice(end).join("")))];
}

function typedText(happening: Happening): string | undefined {
  if (happening.kind !== "key") return undefined;
  const { name, ...modifiers } = happening.key;
  if (Object.values(modifiers).includes(true)) return undefined;
  return name === "space" ? " " : NAMED_KEYS.includes(name) ? undefined : name;
}

function keyCommand(key: Key): string {
  const isNamed = NAMED_KEYS.includes(key.name);
  if (!isNamed && !/^[A-Za-z]$/.test(key.name)) return `Keys ${tapeStrings(formatKbd(key))[0]}`;
  return formatChord(key);
}

/** A pause as a command, to the nearest half second. There is none if that is no time. */
export function sleepCommands(ms: number): string[] {
  const count = Math.round(ms / PAUSE_MS);
  return count > 0 ? [`Sleep ${count * (PAUSE_MS / 1000)}s`] : [];
}

const target = ({ col, row }: Place): string => `${col} ${row}`;

function commandsFor(happening: Happening): string[] {
  switch (happening.kind) {
    case "key":
      return [keyCommand(happening.key)];
    case "paste":
      return [
        ...happening.text
          .split("\n")
          .flatMap((line, index) =>
            tapeStrings(line).map((text, part) => `Copy${part ? "+More" : index ? "+Line" : ""} ${text}`),
          ),
        happening.text.includes("\n") ? "Paste" : "Paste+Bracketed",
      ];
    case "mouse":
      return [
        happening.button < 64
          ? `Click ${BUTTONS[happening.button]}${target(happening)}`
          : `Wheel ${happening.button === 64 ? "Up" : "Down"}`,
      ];
    case "drag":
      return [`Drag ${BUTTONS[happening.button]}${target(happening.from)} ${target(happening.to)}`];
    case "hover":
      return [`Hover ${target(happening.at)}`];
    case "resize":
      return [`Resize ${happening.cols} ${happening.rows}`];
    case "marker":
      return [`Marker ${tapeStrings(happening.name)[0]}`];
    case "skip":
      // The pause before this may have been rounded down.
      return [
        ["Hide", ...sleepCommands(Math.ceil(happening.ms / PAUSE_MS + 1) * PAUSE_MS), "Show"].join(" "),
      ];
    case "gap":
      return [`# ${happening.reason}`];
    case "report":
      return [];
  }
}

/** Writes what was done as tape commands: letters merged into `Type`, repeats counted, pauses rounded into `Sleep`. */
export function tapeCommands(happenings: readonly Happening[]): string[] {
  const lines: string[] = [];
  let typed = "";
  let repeated = { command: "", count: 0 };
  let previousMs = 0;
  const flush = (): void => {
    if (typed) lines.push(...tapeStrings(typed).map((text) => `Type ${text}`));
    if (repeated.count)
      lines.push(repeated.count > 1 ? `${repeated.command} ${repeated.count}` : repeated.command);
    typed = "";
    repeated = { command: "", count: 0 };
  };
  for (const happening of happenings.filter(({ kind }) => kind !== "report")) {
    const pauseMs = Math.round(happening.timeMs - previousMs);
    previousMs = happening.kind === "drag" ? happening.endMs : happening.timeMs;
    if (pauseMs >= PAUSE_MS) {
      flush();
      lines.push(...sleepCommands(pauseMs));
    }
    const text = typedText(happening);
    const commands = commandsFor(happening);
    const command = commands[0] ?? "";
    if (text !== undefined) {
      if (repeated.count) flush();
      typed += text;
    } else if (command.startsWith("Wheel") || (happening.kind === "key" && !command.startsWith("Keys"))) {
      if (command !== repeated.command) flush();
      repeated = { command, count: repeated.count + 1 };
    } else {
      flush();
      if (happening.kind !== "gap" || lines.at(-1) !== command) lines.push(...commands);
    }
  }
  flush();
  return lines;
}
