// What a secret looks like in a command line or on a screen, where no mask says.
import { looksRandom } from "../timeline/secrets-cut.js";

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
const LABEL = /(pass(word|wd|phrase|code)|token|secret|(api|access|private|licen[cs]e)[ _-]?key|\bpin\b)/i;
const ENDS_IN_LABEL = new RegExp(String.raw`${LABEL.source}["']?(\s+is)?[\s:="']+$`, "i");
const QUESTION = new RegExp(String.raw`${LABEL.source}.{0,40}[:?›»][\s›»>]*$`, "i");
const LEAST_ANSWER = 4;

/** Whether a command line gives a secret to a flag or a variable that is named as one. */
export function namesSecret(line: string): boolean {
  return [SECRET_FLAG, SECRET_VARIABLE, KEY_VARIABLE].some((sign) => sign.test(line));
}

/** The words of a text that may be tokens. One like a hash or a UUID counts after a label, or if a script has `given` it. */
export function tokensIn(text: string, given: readonly string[]): string[] {
  const inOneCase = [...text.matchAll(IN_ONE_CASE)].filter(({ 0: word, index, groups }) => {
    const run = groups!.run!;
    if (/[a-z]/.test(run) && /[A-Z]/.test(run)) return false;
    if (!HASH_OR_UUID.test(run)) return AWS_KEY.test(run) || looksRandom(run);
    if (!/\d/.test(run) || !/[a-f]/i.test(run)) return false;
    return ENDS_IN_LABEL.test(text.slice(0, index)) || given.some((line) => line.includes(word));
  });
  return [...(text.match(new RegExp(TOKEN, "g")) ?? []), ...inOneCase.map(([word]) => word)];
}

/** Whether a row holds a question for a secret, and then an answer. */
export function endsInAnswer(row: string, answer: string): boolean {
  return answer.length >= LEAST_ANSWER && row.endsWith(answer) && QUESTION.test(row.slice(0, -answer.length));
}
