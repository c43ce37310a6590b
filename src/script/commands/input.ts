import { kbdSlip, looksLikeChords } from "../../model/kbd-slips.js";
import { type Key, keysOfText, NAMED_KEYS, parseKbd, tapeKeyName } from "../../model/key.js";
import { checkGrid } from "../../model/limits.js";
import { didYouMean } from "../../model/names.js";
import { choice } from "../settings.js";
import type { Command, Reading, Run } from "../tape.js";
import { readText } from "../text.js";

const MODIFIERS = ["Ctrl", "Alt", "Shift", "Super", "Hyper"];
const KEY_NAMES = NAMED_KEYS.map(tapeKeyName);
/** Pauses and comments, and then a step that goes on with a typed line. */
const MORE_OF_LINE = /(sleep\s+\S+\s+((m?s|m)\s+)?|#.*\n\s*)*(enter|type)\b/iy;
const SHORT_LINE = /^\P{Cc}{1,500}$/u;
const CELLS = { min: 1, max: Infinity, whole: true };

function pressing({ lexer }: Reading, keys: readonly Key[]): Run {
  const delayMs = lexer.atTimeMs();
  const time = lexer.isOnSameLine && lexer.peek(/[\d.]+m?s\b/y);
  if (time) throw lexer.expected(`a count; for a pause write Sleep ${time}, or @${time} after the key`);
  const count = lexer.count();
  return ({ session }) => session.press(Array.from({ length: count }, () => keys).flat(), { delayMs });
}

function readChord(reading: Reading): Run {
  const { lexer } = reading;
  const modifiers: Record<string, boolean> = {};
  let word = reading.name;
  while (MODIFIERS.some((modifier) => modifier.toLowerCase() === word.toLowerCase())) {
    modifiers[word.toLowerCase()] = true;
    if (!lexer.take(/\+/y)) throw lexer.expected(`+ and a key, as in ${word}+C`);
    const next = lexer.isOnSameLine
      ? (lexer.take(/[A-Za-z]\w*/y) ?? lexer.take(/(["'`]).\1/uy)?.slice(1, -1) ?? lexer.take(/\S/uy))
      : undefined;
    if (next === undefined) throw lexer.expected("a key");
    word = next;
  }
  const name = { esc: "escape", return: "enter" }[word.toLowerCase()] ?? word.toLowerCase();
  const isNamed = NAMED_KEYS.includes(name);
  const hint = didYouMean(word, KEY_NAMES);
  // VHS holds Alt or Shift through a whole word.
  if (!isNamed && [...word].length > 1 && (modifiers.ctrl || (hint && word.length > 3)))
    throw lexer.wrong(`unknown key "${word}"${hint}`);
  const keys = isNamed ? [{ name }] : keysOfText(modifiers.ctrl ? name : word);
  return pressing(
    reading,
    keys.map((key) => ({ ...key, ...modifiers })),
  );
}

/** The commands that send keys and text to the program. */
export const INPUT_COMMANDS: readonly Command[] = [
  {
    names: ["Type"],
    syntax: 'Type[@time] "text"',
    help: "Type text, a key at a time.",
    kind: "action",
    read(reading) {
      const delayMs = reading.lexer.atTimeMs();
      const text = readText(reading);
      if (/(?<!\\)\\[nr]$/.test(text) && !reading.lexer.peek(MORE_OF_LINE))
        reading.lexer.doubt(
          `${text.slice(-2)} is typed as two characters; to end the line, write Enter after the string`,
        );
      const [name] = /(?<=\S)<(?:esc|cr|enter)>$/i.exec(text) ?? [];
      if (name && !/map|keys|\\</i.test(text))
        reading.lexer.doubt(`${name} is typed letter by letter; write Escape or Enter after the string`);
      if (looksLikeChords(text))
        reading.lexer.doubt(`this is typed letter by letter; to press those keys, write Keys "${text}"`);
      return ({ session }) => session.type(text, { delayMs });
    },
  },
  {
    names: KEY_NAMES,
    syntax: "Enter[@time] [count]",
    help: `Press a key: ${KEY_NAMES.filter((name) => !/^F\d/.test(name)).join(", ")}, F1 to F12.`,
    kind: "action",
    read: (reading) => pressing(reading, [{ name: reading.name.toLowerCase() }]),
  },
  {
    names: MODIFIERS,
    syntax: "Ctrl+Shift+Left[@time] [count]",
    help: "Press a key with Ctrl, Alt, Shift, Super or Hyper. A chord that the program cannot be told gets a warning.",
    kind: "action",
    read: readChord,
  },
  {
    names: ["Keys"],
    syntax: 'Keys[@time] "C-x C-s hello SPC <f5>"',
    help: "Press keys written in Emacs's `kbd` notation.",
    kind: "action",
    read(reading) {
      const delayMs = reading.lexer.atTimeMs();
      const notation = readText(reading);
      const keys = reading.lexer.checked(() => parseKbd(notation));
      const slip = kbdSlip(notation, keys);
      if (slip) reading.lexer.doubt(`Keys ${slip}`);
      return ({ session }) => session.press(keys, { delayMs });
    },
  },
  {
    names: ["Copy"],
    syntax: 'Copy[+Line|+More] "text"',
    help: "Put text on the tape's own clipboard, or add it on a new line, or add it at the end.",
    isPrivate: true,
    read(reading) {
      const variant = reading.lexer.take(/\+/y) && choice(reading.lexer, ["Line", "More"]);
      const text = readText(reading);
      reading.plan.hasCopied = true;
      return (playback) =>
        (playback.clipboard = variant ? playback.clipboard + (variant === "Line" ? "\n" : "") + text : text);
    },
  },
  {
    names: ["Paste"],
    syntax: "Paste[+Bracketed]",
    help: "Paste that text as one action. One short line arrives as keys, as in VHS, unless `+Bracketed`.",
    kind: "action",
    read({ lexer, plan, warn }) {
      const isBracketed = lexer.take(/\+/y) && choice(lexer, ["Bracketed"]);
      if (!plan.hasCopied)
        warn('this pastes nothing, as a tape has its own clipboard; put Copy "text" before it');
      return ({ session, clipboard }) =>
        session.paste(clipboard, { asKeys: !isBracketed && SHORT_LINE.test(clipboard) });
    },
  },
  {
    names: ["ScrollUp", "ScrollDown"],
    syntax: "ScrollUp[@time] [rows]",
    help: "Scroll the view through the last 1000 rows; `ScrollDown` goes back.",
    kind: "action",
    read({ lexer, name }) {
      const delayMs = lexer.atTimeMs();
      const rows = lexer.count();
      return ({ session }) => session.scroll(/up$/i.test(name) ? "up" : "down", rows, { delayMs });
    },
  },
  {
    names: ["Resize"],
    syntax: "Resize columns rows",
    help: "Resize the terminal. The picture has the largest size used.",
    kind: "action",
    read({ lexer }) {
      const cols = lexer.number(CELLS);
      const rows = lexer.number(CELLS);
      lexer.checked(() => checkGrid(cols, rows));
      return ({ session }) => session.resize(cols, rows);
    },
  },
];
