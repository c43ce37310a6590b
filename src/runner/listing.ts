import { basename } from "node:path";
import type { Filming } from "../library/filming.js";
import { causeOf } from "../model/errors.js";
import type { Listing } from "../model/frame.js";
import { looksRandom } from "../timeline/secrets-cut.js";
import type { Script } from "./load.js";
import type { Outcome } from "./run-script.js";

type Lines = Listing["lines"];

/** Fewer of a secret's characters may stand in a line by chance. */
const LEAST_TELLING = 4;

/** For each line, the runs of what a mask hides that it typed. A mask takes the label from the frame of each such key. */
function secretsTyped({ capturer, masker }: Filming): Map<number | undefined, string[]> {
  const logged = capturer.frameLog.frames();
  const masked = masker.frames(logged);
  const texts = new Map<number | undefined, string>();
  for (const [index, { label, line }] of logged.entries()) {
    const isSecret = label !== undefined && [...label].length === 1 && !masked[index]!.label;
    if (label !== undefined) texts.set(line, (texts.get(line) ?? "") + (isSecret ? label : " "));
  }
  return new Map(Array.from(texts, ([line, text]) => [line, text.split(" ").filter(Boolean)]));
}

/** The passwords that a script has typed, and the values of its variables that look like tokens. */
function secretTexts({ lines, plan }: Script, { capturer }: Filming): string[] {
  const { frameLog } = capturer;
  const { secretLines, textsByLine } = frameLog;
  const typed = [...secretLines].flatMap((line) => textsByLine.get(line) ?? []);
  // As it is written, a password may be in parts or name a variable. Its line may also wait for its prompt.
  const written = lines
    .filter(({ number }) => secretLines.has(number))
    .flatMap(({ text }) => Array.from(text.matchAll(/(["'`])(.*?)\1/g), (match) => match[2]!))
    .filter((quoted) => !frameLog.hasShown((text) => text.includes(quoted)));
  return [...typed, ...written, ...Object.values(plan.env).filter(looksRandom)].filter(
    ({ length }) => length >= LEAST_TELLING,
  );
}

/**
 * Masks lines. One that typed a secret in which no mask matches, such as half of one, is left out. So is text that was
 * not typed because the script failed at `failedLine`, since only its typing can tell whether it is a password.
 */
function maskedLines(script: Script, filming: Filming, failedLine = Infinity): Lines {
  const { lines, typings } = script;
  const secrets = secretTexts(script, filming);
  const typed = secretsTyped(filming);
  const starts = new Map<number, number[]>();
  for (const { first, last } of typings)
    for (let number = first; number <= last; number++)
      starts.set(number, [...(starts.get(number) ?? []), first]);
  return lines.flatMap(({ number, text }) => {
    const masked = filming.masker.text(text);
    const isSecret = (line: number): boolean =>
      filming.capturer.frameLog.secretLines.has(line) ||
      (typed.get(line) ?? []).some(
        (run) => masked === text || (run.length >= LEAST_TELLING && masked.includes(run)),
      );
    const isLeftOut =
      isSecret(number) ||
      secrets.some((secret) => masked.includes(secret)) ||
      starts.get(number)?.some((line) => line >= failedLine || isSecret(line));
    return isLeftOut ? [] : { number, text: masked };
  });
}

/** What may be shown of a script beside its film: nothing hidden, masked or typed at a password prompt. */
export function listingOf({ script, filming, failure }: Outcome): Listing {
  const name = basename(script.file);
  if (!failure) return { name, lines: maskedLines(script, filming!) };
  const { step, error } = failure;
  const line = step?.line ?? filming!.capturer.frameLog.line ?? 1;
  const lines = maskedLines(script, filming!, line);
  // A message quotes its command.
  const reason = step?.isPrivate ? "a hidden step failed" : causeOf(error);
  const message = step ? reason : "the script failed outside its steps";
  const standIn = lines.some(({ number }) => number === line) ? [] : [{ number: line, text: "(hidden)" }];
  return {
    name,
    lines: [...lines, ...standIn].sort((a, b) => a.number - b.number),
    failure: { line, message },
  };
}
