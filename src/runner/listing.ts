import { basename } from "node:path";
import type { Filming } from "../library/filming.js";
import { causeOf } from "../model/errors.js";
import type { Listing } from "../model/frame.js";
import type { Outcome } from "./run-script.js";

type Lines = Listing["lines"];

/** The lines that typed some of what a mask hides. A mask takes the label from the frame of each such key. */
function linesTypingSecrets({ capturer, masker }: Filming): Set<number | undefined> {
  const logged = capturer.frameLog.frames();
  const masked = masker.frames(logged);
  const typing = logged.filter(({ label = "" }, index) => [...label].length === 1 && !masked[index]!.label);
  return new Set(typing.map(({ line }) => line));
}

/** Masks lines. One that typed a secret in which no mask matches, such as half of one, is left out. */
function maskedLines(lines: Lines, filming: Filming): Lines {
  const typingSecrets = linesTypingSecrets(filming);
  return lines.flatMap(({ number, text }) => {
    const masked = filming.masker.text(text);
    const isSecret =
      filming.capturer.frameLog.secretLines.has(number) || (typingSecrets.has(number) && masked === text);
    return isSecret ? [] : { number, text: masked };
  });
}

/** What may be shown of a script beside its film: nothing hidden, masked or typed at a password prompt. */
export function listingOf({ script, filming, failure }: Outcome): Listing {
  const name = basename(script.file);
  const lines = maskedLines(script.lines, filming!);
  if (!failure) return { name, lines };
  const { step, error } = failure;
  const line = step?.line ?? filming!.capturer.frameLog.line ?? 1;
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
