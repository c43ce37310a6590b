import { type Frame, partOfFrame } from "../model/frame.js";
import { quoteTyped, readStrip, type StripWord } from "../model/look-keys.js";

/** Keys further apart than this start a new line of keys, and the strip is cleared after it. */
const LINGER_MS = 1500;
const MOST_WORDS = 6;
const MOST_LETTERS = 24;
/** A frame that adds more keys than this is taken to begin a new line of them. */
const MOST_AT_ONCE = 64;

function append(words: readonly StripWord[], key: string): StripWord[] {
  const last = words.at(-1);
  const isTyped = [...key].length === 1;
  if (last?.text === key && last.isTyped === isTyped)
    return words.with(-1, { ...last, count: last.count + 1 });
  if (isTyped && last?.isTyped && last.count < 3) {
    const text = [...(last.text.repeat(last.count) + key)].slice(-MOST_LETTERS).join("");
    return words.with(-1, { text, count: 1, isTyped });
  }
  return [...words, { text: key, count: 1, isTyped }].slice(-MOST_WORDS);
}

function formatWord({ text, count, isTyped }: StripWord): string {
  if (isTyped && count <= 2) return quoteTyped(text.repeat(count));
  return count === 1 ? text : `${text} ×${count}`;
}

const format = (words: readonly StripWord[]): string => words.map(formatWord).join(" ");

/**
 * Fills in the key strip: letters run together into words, and repeats are folded, as in `C-x b notes <down> ×5`.
 * Old keys go with the next frame; where the showing of keys `isEnding`, they do not wait for that.
 */
export function* showKeys<T extends Frame>(
  frames: Iterable<T>,
  isEnding?: (frame: T) => boolean | undefined,
): Generator<T> {
  let words: StripWord[] = [];
  let quietMs = 0;
  for (const frame of frames) {
    if (quietMs >= LINGER_MS) words = [];
    if (frame.key) {
      words = frame.key.split(" ").reduce(append, words);
      quietMs = 0;
    }
    const leftMs = LINGER_MS - quietMs;
    quietMs += frame.durationMs;
    if (words.length && quietMs > LINGER_MS && isEnding?.(frame)) {
      yield { ...partOfFrame(frame, 0, leftMs), keys: format(words) };
      yield { ...partOfFrame(frame, leftMs, frame.durationMs - leftMs), key: undefined, label: undefined };
    } else yield words.length ? { ...frame, keys: format(words) } : frame;
  }
}

/** The keys that one frame added to the strip, and whether it began a new line of them. */
function keysAdded(before: readonly StripWord[], strip: string): { keys: string[]; isNew: boolean } {
  const keys = readStrip(strip).flatMap(({ text, count, isTyped }) =>
    Array.from({ length: count }, () => (isTyped ? [...text] : [text])).flat(),
  );
  for (let count = 0; before.length && count <= Math.min(keys.length, MOST_AT_ONCE); count++) {
    const added = keys.slice(keys.length - count);
    if (format(added.reduce(append, before)) === strip) return { keys: added, isNew: false };
  }
  return { keys, isNew: true };
}

/** Each of some frames with what it added to the strip, and the strip's whole line so far. */
function additions<T extends Frame>(
  frames: readonly T[],
): { frame: T; keys: string[]; isNew: boolean; all: readonly StripWord[] }[] {
  let all: readonly StripWord[] = [];
  return frames.map((frame) => {
    const { keys, isNew } = keysAdded(all, frame.keys ?? "");
    all = keys.reduce(append, isNew ? [] : all);
    return { frame, keys, isNew, all };
  });
}

/** Gives frames that have only a strip, as those of a painted cast do, the keys that each added to it. */
export function withKeysOfStrips(frames: readonly Frame[]): readonly Frame[] {
  if (!frames.some(({ keys }) => keys)) return frames;
  return additions(frames).map(({ frame, keys }) =>
    keys.length > 0 ? { ...frame, key: keys.join(" ") } : frame,
  );
}

/**
 * Takes the keys of some frames out of their strips, and out of those that follow. The list keeps its
 * length and times, and a frame whose strip is right as it stands comes out as it went in.
 */
export function forgetDroppedKeys<T extends Frame>(
  frames: readonly T[],
  isDropped: (index: number) => boolean,
): T[] {
  let kept: readonly StripWord[] = [];
  return additions(frames).map(({ frame, keys, isNew, all }, index) => {
    if (isNew) kept = [];
    if (!isDropped(index)) kept = keys.reduce(append, kept);
    return format(kept) === format(all) ? frame : { ...frame, keys: format(kept) || undefined };
  });
}
