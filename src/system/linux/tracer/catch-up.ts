import type { Output } from "./output.js";
import type { Supervisor } from "./supervisor.js";
import { realNs, STEP_NS } from "./time.js";
import type { Work } from "./work.js";

/** A timer that is fired late is given this long to do its work and be set again. */
const TICK_PATIENCE_NS = 100e6;
/**
 * A brief wait may be for a lock, as Python's of 5 ms are, and must not time out again and again while the holder has no
 * processor. So a row of them keeps pace with the program's work at first. One that goes on is a ticker's, and is hurried.
 */
const BRIEF_WAITS = { mostNs: 6e6, pacedNs: 40e6, hurry: 8 };

/** How far a row of brief waits may get in some processor time. */
function reachNs(usedNs: number): number {
  return BRIEF_WAITS.mostNs + usedNs + Math.max(0, usedNs - BRIEF_WAITS.pacedNs) * BRIEF_WAITS.hurry;
}

function wantsProcessor({ processes }: Supervisor): boolean {
  return [...processes.values()].some(({ threads }) => [...threads].some((thread) => thread.isRunning()));
}

/** Says whether some real time is over. On a loaded machine it lasts until the program has had its share, too. */
function patience(supervisor: Supervisor, work: Work, forRealNs: number, forWorkNs: number): () => boolean {
  const untilRealNs = realNs() + forRealNs;
  const untilUsedNs = work.count() + forWorkNs;
  return () => realNs() >= untilRealNs && (work.count() >= untilUsedNs || !wantsProcessor(supervisor));
}

/**
 * Puts work in the film from its start, and then fires the timers that were due meanwhile, such as a spinner's. `attend`
 * lets the program go on for a moment, and says whether it is at rest.
 */
export function catchUp(supervisor: Supervisor, output: Output, work: Work, attend: () => boolean): void {
  const { time } = supervisor;
  const endNs = time.nowNs + realNs() - work.startRealNs;
  const isTooSlow = patience(supervisor, work, (endNs - time.nowNs) / 2, work.usedNs / 2);
  time.moveTo(output.spread(time.nowNs, work.startRealNs, STEP_NS));
  let row = { fromNs: time.nowNs, usedNs: work.usedNs };
  for (let next; (next = time.next) && next.dueNs < endNs && !isTooSlow();) {
    const count = time.deadlineCount;
    const isOverdue = patience(supervisor, work, TICK_PATIENCE_NS, TICK_PATIENCE_NS);
    if (next.dueNs - time.nowNs > BRIEF_WAITS.mostNs) row = { fromNs: next.dueNs, usedNs: work.usedNs };
    if (next.dueNs - row.fromNs > reachNs(work.usedNs - row.usedNs) && wantsProcessor(supervisor)) attend();
    else time.fire(next);
    while (time.deadlineCount < count && !isOverdue() && !attend());
    output.drain();
    output.place(time.nowNs);
  }
  time.moveTo(endNs);
}
