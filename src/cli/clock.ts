import type { ClockName } from "../model/clock.js";

/** Gets the clock ready as soon as a command knows that it will run programs, and whether it runs one at a time. */
export async function startClock(
  flags: { clock?: ClockName; realtime?: boolean; settle?: string },
  isOneAtATime: boolean,
): Promise<void> {
  if (flags.realtime || flags.settle === "quiet") return;
  const { lendThread, prepareClock } = await import("../session/clocks/choose.js");
  if (isOneAtATime) await lendThread(flags.clock);
  else prepareClock(flags.clock);
}
