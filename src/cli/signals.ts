import { closeSync, fstatSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import type * as Threads from "node:worker_threads";
import { expandHome } from "../model/home.js";
import { packageFile } from "../model/package-file.js";
import { followDrafts } from "../output/files.js";
import { exitInHurry } from "../system/clean-up.js";
import { headOfFile, isZipped } from "./operands.js";
import { EXIT } from "./report.js";
import { WatchdogLink } from "./watchdog-link.js";

/** Work that has lasted this long can afford a watchdog. */
const WATCH_AFTER_MS = 1500;
/** A plain cast of this size is read in well under a second, whatever it holds. */
const QUICK_CAST_BYTES = 4_000_000;

const BEAT_MS = 100;

const link = new WatchdogLink();
let isWatched = false;

/**
 * Node.js hears a signal only between stretches of synchronous work. The watchdog is a thread that hears it at once,
 * and ends the process if this one stays deaf. It costs as much as a short conversion, so short work goes without.
 */
export function startWatchdog(): void {
  if (isWatched) return;
  isWatched = true;
  const { Worker } = createRequire(import.meta.url)("node:worker_threads") as typeof Threads;
  const workerData = { memory: link.memory, status: EXIT.interrupted };
  const watchdog = new Worker(packageFile("dist/workers/watchdog.cjs"), { workerData, execArgv: [] });
  // Where it cannot run, a signal waits its turn.
  watchdog.on("error", () => undefined).unref();
  process.on("exit", () => link.shut());
  followDrafts((paths) => watchdog.postMessage(paths));
}

/** Starts the watchdog now, unless reading this input is sure to be quick. */
export function watchIfLarge(input: string): void {
  const path = expandHome(input);
  const head = headOfFile(path);
  if (!head || isZipped(head) || head.includes("GIF8") || statSync(path).size > QUICK_CAST_BYTES)
    startWatchdog();
}

/** Keeps the watchdog from ending work that must be finished even after a signal. */
export function spareFromWatchdog(): void {
  isWatched = true;
}

/** Node.js aborts as it exits if it cannot restore a terminal that has hung up, unless that is closed by then. */
function leaveTerminal(): void {
  for (const fd of [0, 1, 2]) if (fstatSync(fd).isCharacterDevice()) closeSync(fd);
}

/** Fires at the first signal, so that the work can clean up. A second ends it at once, and exit handlers do what they can. */
export function stopSignal(): AbortSignal {
  const stopper = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(name, () => {
      if (stopper.signal.aborted && name !== "SIGHUP") exitInHurry(EXIT.interrupted);
      if (name === "SIGHUP" && !process.listeners("exit").includes(leaveTerminal))
        process.on("exit", leaveTerminal);
      link.beat();
      setInterval(() => link.beat(), BEAT_MS).unref();
      stopper.abort();
      // An input that is being read to its end may never have one.
      if (process.stdin.listenerCount("readable")) process.stdin.destroy();
    });
  }
  setTimeout(startWatchdog, WATCH_AFTER_MS).unref();
  return stopper.signal;
}
