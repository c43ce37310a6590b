import type { Key } from "./key.js";

const TAPE_SPELLING = /^((Ctrl|Alt|Shift)[+-].+|Enter|Escape|Esc|Tab|Backspace)$/;
const JOINED_NAME = /<(?:esc|cr|enter|return|ret|tab|bs|space|up|down|left|right|[CM]-\w+)>/i;
/** Shorter words, and those without a vowel, may be an editor's commands. */
const PROSE = /(?<!\S)(?=\w*[aeiou])[A-Za-z][a-z]{3,},? +(?=\w*[aeiou])[a-z]{4,}(?![^\s,.!?])/;
const TEXT_OBJECT = /(?<!\S)(gu|ys|[ycdv])[ia][wp]/;
const CHORDS = /^([CM]-)+[a-z]( +(([CM]-)*\S|RET))*$/;

/** What a step does with a key's name that `kbd` notation, which has given `keys`, takes for text. */
export function kbdSlip(notation: string, keys: readonly Key[]): string | undefined {
  const spelt = notation.split(/\s+/).find((word) => TAPE_SPELLING.test(word));
  if (spelt)
    return `types ${spelt} letter by letter; give it a step of its own, or write it in kbd notation, like C-c or RET`;
  const [prose] = PROSE.exec(notation) ?? [];
  if (prose && !TEXT_OBJECT.test(prose))
    return `types no space in "${prose}", as spaces only part keys; write SPC for one`;
  const [joined] = JOINED_NAME.exec(keys.map(({ name }) => name).join("")) ?? [];
  return joined && notation.includes(joined)
    ? `types ${joined} letter by letter, as it touches other text; part keys with spaces, like "hi ESC C-w v :wq RET"`
    : undefined;
}

/** Whether a text to be typed is nothing but chords in `kbd` notation, such as `C-x C-s`. */
export function looksLikeChords(text: string): boolean {
  return CHORDS.test(text);
}
