import type { Frame } from "../model/frame.js";

/** Keys further apart than this start a new line of keys, and the strip is cleared after it. */
const LINGER_MS = 1500;
const MOST_WORDS = 6;
const MOST_LETTERS = 24;

interface Word {
  text: string;
  count: number;
  readonly isTyped: boolean;
}

function append(words: Word[], key: string): void {
  const last = words.at(-1);
  const isTyped = [...key].length === 1;
  if (last?.text === key) last.count++;
  else if (isTyped && last?.isTyped && last.count < 3) {
    last.text = [...(last.text.repeat(last.count) + key)].slice(-MOST_LETTERS).join("");
    last.count = 1;
  } else words.push({ text: key, count: 1, isTyped });
  words.splice(0, words.length - MOST_WORDS);
}

function format({ text, count, isTyped }: Word): string {
  return count === 1 || (isTyped && count === 2) ? text.repeat(count) : `${text} ×${count}`;
}

/** Fills in the key strip: letters run together into words, and repeats are folded, as in `C-x b notes <down> ×5`. */
export function* showKeys(frames: Iterable<Frame>): Generator<Frame> {
  let words: Word[] = [];
  let quietMs = 0;
  for (const frame of frames) {
    if (quietMs >= LINGER_MS) words = [];
    if (frame.key) {
      for (const key of frame.key.split(" ")) append(words, key);
      quietMs = 0;
    }
    quietMs += frame.durationMs;
    yield words.length ? { ...frame, keys: words.map(format).join(" ") } : frame;
  }
}
