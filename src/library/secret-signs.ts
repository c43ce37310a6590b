// What a secret looks like in a command line or on a screen, where no mask says.
import { rowText, type Screen } from "../model/screen.js";

const SECRET_VARIABLE =
  /(token|(?<![a-z])pass|pass(word|wd|phrase)|secret|(api|access|private)_?key)(_\w+)?(?<!_file|_path|_dir)=[^\s$]/i;
/** In small letters, a key is as often one to sort or look up by. */
const KEY_VARIABLE = /(KEY|PASS)(_\w+)?(?<!_FILE|_PATH|_DIR)=[^\s$]/;
/** A flag such as `--token`, with its value written out. */
export const SECRET_FLAG =
  /\s--(?!no-)[\w-]*(token|password|secret|api-?key)[= ]+(["'][^"'$]|[^\s"'$<>|&;-])/i;
/** A prefix and a long run in mixed case, as in `ghp_A1b2…`, or such a run alone. */
export const TOKEN =
  /(?<![\w/.-])([a-z]+[_-])*(?=\w*[A-Z])(?=\w*[a-z])(?=\w*\d\w*\d)[A-Za-z\d]{16,}(?![\w./])/;
const IN_ONE_CASE =
  /(?<![\w/.-])([a-z]+[_-])*(?<run>[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|[a-z\d]{16,})(?![\w/-]|\.\w)/gi;
const AWS_KEY = /^A[KS]IA[A-Z\d]{16}$/;
const HASH_OR_UUID = /^[\da-f-]+$/i;
/** A random word changes between letters and digits this often, as a name with a version or a date does not. */
const LEAST_STRETCHES = 6;
const LABEL = String.raw`(pass(word|wd|phrase|code)|token|secret|key|bearer|\bpin)`;
const ENDS_IN_LABEL = new RegExp(String.raw`${LABEL}["']?(\s+is)?[\s:="']+$`, "i");
const QUESTION = new RegExp(
  String.raw`${LABEL}( for .{1,60}| again)?( ?[([].{1,40}[)\]])? ?[:?›»>][\s›»>]*$`,
  "i",
);
const PATH = /^(~|\.{0,2})\//;
/** A shorter answer after a word like "key" is more likely a name to sort or look up by. */
const LEAST_ANSWER = { afterKey: 8, otherwise: 4 };
const MOST_ANSWER_ROWS = 3;

/** Whether a command line gives a secret to a flag or a variable that is named as one. */
export function namesSecret(line: string): boolean {
  return [SECRET_FLAG, SECRET_VARIABLE, KEY_VARIABLE].some((sign) => sign.test(line));
}

/** The words of a text that may be tokens. One like a hash or a UUID counts after a label, or if a script has `given` it. */
export function tokensIn(text: string, given: readonly string[]): string[] {
  const inOneCase = [...text.matchAll(IN_ONE_CASE)].filter(({ 0: word, index, groups }) => {
    const run = groups!.run!;
    if ((/[a-z]/.test(run) && /[A-Z]/.test(run)) || !/\d/.test(run) || !/[a-z]/i.test(run)) return false;
    if (ENDS_IN_LABEL.test(text.slice(0, index)) || AWS_KEY.test(run)) return true;
    return HASH_OR_UUID.test(run)
      ? given.some((line) => line.includes(word))
      : run.match(/\d+|\D+/g)!.length >= LEAST_STRETCHES;
  });
  return [...(text.match(new RegExp(TOKEN, "g")) ?? []), ...inOneCase.map(([word]) => word)];
}

/** Whether a screen shows a question for a secret, and then an answer. */
export function showsAnswer({ cols, rows }: Screen, answer: string): boolean {
  const texts = rows.map((row) => rowText(row).padEnd(cols));
  return texts.some((_, y) => {
    const text = texts
      .slice(Math.max(0, y + 1 - MOST_ANSWER_ROWS), y + 1)
      .join("")
      .trimEnd();
    const [, label] = (text.endsWith(answer) && QUESTION.exec(text.slice(0, -answer.length))) || [];
    const leastLength = LEAST_ANSWER[label?.toLowerCase() === "key" ? "afterKey" : "otherwise"];
    return label !== undefined && answer.length >= leastLength && !PATH.test(answer);
  });
}
