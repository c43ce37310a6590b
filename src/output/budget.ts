import { statSync } from "node:fs";
import type { Contents, Job } from "../formats/job.js";
import { StopmoError, type Warn } from "../model/errors.js";
import { repeatable } from "../model/frame.js";
import { resolveLook } from "../model/look.js";
import { formatBytes } from "../model/quantities.js";
import { mergeRepeats, thinSampled } from "../timeline/pace.js";
import type { CheckedLook, Output } from "./output.js";

/** GitHub's image proxy refuses anything larger. */
const PROXY_BYTES = 5_000_000;

/** What to give up for a smaller file, the least visible first. */
const CONCESSIONS: readonly { antialiasing?: number; perSecond?: number }[] = [
  { antialiasing: 4 },
  { antialiasing: 3 },
  { perSecond: 15 },
  { perSecond: 10 },
  { perSecond: 5 },
  { antialiasing: 2 },
  { perSecond: 2 },
];

/** Writes an output again and again, giving up more each time, until it fits its `maxSize`. */
export async function writeWithinBudget(
  { path, format, look, settings }: Output,
  jobIn: (look: CheckedLook) => Job,
  temporary: string,
): Promise<Contents> {
  const write = await format.load();
  const budget = settings.maxSize;
  const levels = resolveLook(look).antialiasing;
  const whole = jobIn(look);
  let contents = await write(whole, temporary);
  let given = { antialiasing: levels, perSecond: Infinity };
  const allFrames = contents.frames;
  for (const concession of CONCESSIONS) {
    if (statSync(temporary).size <= budget) break;
    if ((concession.antialiasing ?? 0) >= given.antialiasing) continue;
    given = { ...given, ...concession };
    const { antialiasing, perSecond } = given;
    const job = jobIn({ ...look, antialiasing });
    const frames = repeatable(() => mergeRepeats(thinSampled(job.film.frames, perSecond)));
    contents = await write({ ...job, film: { ...job.film, frames } }, temporary);
  }
  const { size } = statSync(temporary);
  const lost = [
    given.antialiasing < levels && `${given.antialiasing} antialiasing levels in place of ${levels}`,
    contents.frames < allFrames && `${given.perSecond} frames a second in the stretches that no script paces`,
  ].filter(Boolean);
  if (size > budget) {
    throw new StopmoError(
      `${path} cannot be made to fit in ${formatBytes(budget)}: it is ${formatBytes(size)} even with ${lost.join(" and ") || "nothing left to give up"}; try a smaller font or terminal, or fewer frames`,
    );
  }
  if (lost.length) whole.warn(`to fit in ${formatBytes(budget)}, ${path} has ${lost.join(" and ")}`);
  warnIfHuge(path, size, whole.warn);
  return contents;
}

/** Warns of a picture that GitHub will not show. */
export function warnIfHuge(path: string, bytes: number, warn: Warn): void {
  if (bytes > PROXY_BYTES)
    warn(
      `${path} is over 5 MB, which GitHub's image proxy refuses; --max-size 5MB can shrink a render to fit`,
    );
}
