import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { attempt, errorCode } from "../model/errors.js";
import { system, type Variables } from "../system/system.js";

const PREFIX = "stopmo-";
const slotName = (slot: number): string => String(slot).padStart(4, "0");

const XDG_FOLDERS = { CONFIG: ".config", DATA: ".local/share", STATE: ".local/state", CACHE: ".cache" };

/** Variables that lead a program to the user's settings or history, whatever its home. */
const PERSONAL = /^(ZDOTDIR|INPUTRC)$|HIST(FILE|ORY)$/;

/** The modification time of every copied fixture, so that a listing is the same on every run. */
const FIXTURE_TIME = new Date("2025-01-01T12:00:00Z");

/** A removal is tried again for about three seconds. */
const MOST_RETRIES = 12;
const RETRY_STEP_MS = 50;

function makeFreeSlot(): string {
  for (let slot = 0; ; slot++) {
    // Only the native call spells out a short name such as RUNNER~1, as programs will.
    const path = join(realpathSync.native(tmpdir()), PREFIX + slotName(slot));
    try {
      mkdirSync(path, 0o700);
      return path;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}

function makeWritable(path: string): void {
  const stats = lstatSync(path);
  if (!stats.isSymbolicLink()) chmodSync(path, stats.mode | (stats.isDirectory() ? 0o700 : 0o200));
  if (stats.isDirectory()) for (const name of readdirSync(path)) makeWritable(join(path, name));
}

/** Gives the fixed time to all that was copied from a source, and to nothing that was there before. */
function backdate(source: string, copy: string): void {
  utimesSync(copy, FIXTURE_TIME, FIXTURE_TIME);
  if (statSync(source).isDirectory())
    for (const name of readdirSync(source)) backdate(join(source, name), join(copy, name));
}

/** A throwaway home, with the same path on every run unless another run has that. */
export class Sandbox {
  readonly path = attempt("make a sandbox", makeFreeSlot);

  /** The variables that make it the user's home. */
  makeHome(): Variables {
    const xdg = Object.entries(XDG_FOLDERS).map(
      ([kind, folder]) => [`XDG_${kind}_HOME`, join(this.path, folder)] as const,
    );
    const personal = Object.keys(process.env)
      .filter((name) => PERSONAL.test(name))
      .map((name) => [name, undefined] as const);
    return { HOME: this.path, ...Object.fromEntries([...personal, ...xdg]), ...system.makeHome(this.path) };
  }

  /** Makes the data folder, unless something is in its way: nano, for one, fails to make its own where that is missing. */
  makeDataFolder(): void {
    const folder = join(this.path, XDG_FOLDERS.DATA);
    for (const path of [dirname(folder), folder]) {
      if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) continue;
      try {
        mkdirSync(path);
      } catch {
        return;
      }
      for (const changed of [path, dirname(path)]) utimesSync(changed, FIXTURE_TIME, FIXTURE_TIME);
    }
  }

  /** What to replace on screen so that the path is the same on every run, if it is not the usual one. */
  get pathMask(): { pattern: RegExp; replacement: string } | undefined {
    const slot = basename(this.path).slice(PREFIX.length);
    if (slot === slotName(0)) return undefined;
    return { pattern: new RegExp(`(?<=${PREFIX})${slot}`), replacement: slotName(0) };
  }

  contains(path: string): boolean {
    const way = relative(this.path, path);
    return way.split(sep)[0] !== ".." && !isAbsolute(way);
  }

  /** Copies a file or folder to a path inside. The copy can be written to, and has a fixed modification time. */
  copyIn(source: string, path: string): void {
    attempt(`copy the fixture ${source}`, () => cpSync(source, path, { recursive: true, dereference: true }));
    makeWritable(path);
    backdate(source, path);
    for (let folder = dirname(path); this.contains(folder); folder = dirname(folder))
      utimesSync(folder, FIXTURE_TIME, FIXTURE_TIME);
  }

  remove(): void {
    // The retries of rmSync itself pass over a folder that is busy.
    for (let retries = 0; ; retries++) {
      try {
        return rmSync(this.path, { recursive: true, force: true });
      } catch (error) {
        if (retries === MOST_RETRIES) throw error;
      }
      // Some tools, Go among them, leave read-only folders, and Windows holds a program's files for a moment after its end.
      if (retries === 0) makeWritable(this.path);
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, retries * RETRY_STEP_MS);
    }
  }
}
