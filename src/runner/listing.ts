import { basename } from "node:path";
import type { Filming } from "../library/filming.js";
import { causeOf } from "../model/errors.js";
import type { Listing } from "../model/frame.js";
import type { Script } from "./load.js";
import type { Outcome } from "./run-script.js";

type Lines = Listing["lines"];

/** The lines that typed some of what a mask hides. A mask takes the label from the frame of each such key. */
function linesTypingSecrets({ capturer, masker }: Filming): Set<number | undefined> {
  const logged = capturer.frameLog.frames();
  const masked = masker.frames(logged);
  const typing = logged.filter(({ label = "" }, index) => [...label].length === 1 && !masked[index]!.label);
  return new Set(typing.map(({ line }) => line));
}

/**
 * Masks lines. One that typed a secret in which no mask matches, such as half of one, is left out. So is text that was
 * not typed because the script failed at `failedLine`, since only its typing can tell whether it is a password.
 */
function maskedLines({ lines, typings }: Script, filming: Filming, failedLine = Infinity): Lines {
  const typingSecrets = linesTypingSecrets(filming);
  const starts = new Map<number, number[]>();
  for (const { first, last } of typings)
    for (let number = first; number <= last; number++)
      starts.set(number, [...(starts.get(number) ?? []), first]);
  return lines.flatMap(({ number, text }) => {
    const masked = filming.masker.text(text);
    const isSecret = (line: number): boolean =>
      filming.capturer.frameLog.secretLines.has(line) || (typingSecrets.has(line) && masked === text);
    const isLeftOut =
      isSecret(number) || starts.get(number)?.some((line) => line >= failedLine || isSecret(line));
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
