import type { Happening } from "../formats/tape.js";
import { firstWhere } from "../model/bisect.js";
import { FINAL_HOLD_MS } from "../model/defaults.js";

/** What a person did, and the times at which the program wrote, each in order. */
export interface Take {
  readonly happenings: readonly Happening[];
  readonly outputsMs: readonly number[];
}

/** Output that comes sooner after the last key is its answer, which a replay waits for unasked. */
const LATE_MS = 1000;

/** A sleep is rounded to half a second, and must still outlast the output in it. */
const LEAST_LIMIT_MS = 300;

const endOf = (happening: Happening | undefined): number =>
  happening?.kind === "drag" ? happening.endMs : (happening?.timeMs ?? 0);

/** Cuts the pauses to a limit. Each counts from the last output in it: a replay's program needs the time up to there. */
export function withPausesCut({ happenings, outputsMs }: Take, limitMs: number): Happening[] {
  let cutMs = 0;
  return happenings.map((happening, index) => {
    const { timeMs } = happening;
    const outputMs = outputsMs[firstWhere(outputsMs.length, (at) => outputsMs[at]! >= timeMs) - 1] ?? 0;
    const idleMs = timeMs - Math.max(outputMs, endOf(happenings[index - 1]));
    cutMs += Math.max(0, idleMs - Math.max(limitMs, LEAST_LIMIT_MS));
    const end = happening.kind === "drag" && { endMs: happening.endMs - cutMs };
    return { ...happening, ...end, timeMs: timeMs - cutMs };
  });
}

/** The pause in which what came late after the last key comes again, and can be read. */
export function closingPauseMs({ happenings, outputsMs }: Take): number {
  const lateMs = (outputsMs.at(-1) ?? 0) - endOf(happenings.at(-1));
  return lateMs < LATE_MS ? 0 : lateMs + FINAL_HOLD_MS;
}
