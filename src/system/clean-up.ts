import { setTimeout as delay } from "node:timers/promises";

const GRACE_MS = 500;
const DYING_MS = 5000;
const LONGEST_NAP_MS = 20;
const MOST_ROUNDS = 20;
const FATAL_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** A clean-up. In a hurry, it leaves out whatever may take long. */
type Duty = (isHurried: boolean) => void;

const duties = new Set<Duty>();
const signalDuties = new Set<Duty>();
let isHurried = false;

function doDuties(): void {
  for (const duty of [...duties].reverse()) duty(isHurried);
}

/** Runs a clean-up if Node.js exits first. The result cancels that; the listener goes with the last duty. */
export function onExit(duty: Duty): () => void {
  if (duties.size === 0) process.on("exit", doDuties);
  duties.add(duty);
  return () => {
    if (duties.delete(duty) && duties.size === 0) process.off("exit", doDuties);
  };
}

/** Exits after only the quick clean-ups. */
export function exitInHurry(status: number): never {
  isHurried = true;
  process.exit(status);
}

/** It steps aside first, since other packages too act on a signal only if theirs is its last listener. */
function dieOf(signal: NodeJS.Signals): void {
  process.off(signal, dieOf);
  if (process.listenerCount(signal) > 0) return process.nextTick(listenForSignals);
  try {
    doDuties();
  } finally {
    process.kill(process.pid, signal);
  }
}

function listenForSignals(): void {
  for (const signal of FATAL_SIGNALS) {
    const isListening = process.listeners(signal).includes(dieOf);
    if (signalDuties.size === 0) process.off(signal, dieOf);
    else if (!isListening) process.prependListener(signal, dieOf);
  }
}

/**
 * As `onExit`, and also if a signal that the program does not handle is about to end it. While there is such a duty, a
 * signal waits for synchronous work to end, so it is for what nothing else would clean up.
 */
export function onExitOrSignal(duty: Duty): () => void {
  const cancel = onExit(duty);
  signalDuties.add(duty);
  listenForSignals();
  return () => {
    cancel();
    signalDuties.delete(duty);
    listenForSignals();
  };
}

/** Signals processes by id, and says whether any was there. */
export function signalAll(pids: readonly number[], signal: NodeJS.Signals | 0): boolean {
  const reached = pids.filter((pid) => {
    try {
      return process.kill(pid, signal);
    } catch {
      return false;
    }
  });
  return reached.length > 0;
}

/** Kills some processes, and those that they were starting meanwhile. */
export function killProcesses(list: () => number[]): void {
  const killed = new Set<number>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const fresh = list().filter((pid) => !killed.has(pid));
    if (!signalAll(fresh, "SIGKILL")) return;
    for (const pid of fresh) killed.add(pid);
  }
}

/** Hangs up on some processes as a closing terminal does, and kills those that stay. */
export async function endProcesses(list: () => number[]): Promise<void> {
  let left = list();
  // Windows has no such signal, and so nothing to wait for.
  const graceMs = signalAll(left, "SIGHUP") ? GRACE_MS : 0;
  signalAll(left, "SIGCONT");
  const startMs = performance.now();
  for (let napMs = 1; left.length > 0; napMs = Math.min(napMs * 2, LONGEST_NAP_MS)) {
    const waitedMs = performance.now() - startMs;
    // What cannot be killed is another user's, as under sudo, or stuck in the kernel.
    if (waitedMs >= graceMs && (!signalAll(left, "SIGKILL") || waitedMs > DYING_MS)) return;
    await delay(napMs);
    left = list();
  }
}
