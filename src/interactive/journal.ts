import { closeSync, fstatSync, mkdirSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { dirname } from "node:path";
import { type CastHeader, type CastVersion, formatHeader } from "../formats/cast/header.js";
import { eventFormatter } from "../formats/cast/write.js";
import { attempt } from "../model/errors.js";

/** Events this far apart are always frames of their own, in a GIF too. */
const LEAST_STEP_MS = 20;

/** A cast written as it happens, a whole line at a time, so that it can be read whenever the writer is killed. */
export class Journal {
  private readonly fd: number;
  private readonly format: ReturnType<typeof eventFormatter>;
  private realMs: number | undefined;
  private timeMs = 0;
  private actionMs = -Infinity;

  constructor(
    readonly path: string,
    header: CastHeader,
    version: CastVersion,
    private readonly idleLimitMs: number,
  ) {
    this.fd = attempt(`write ${path}`, () => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(path, "w+");
    });
    this.format = eventFormatter(version);
    writeFileSync(this.fd, formatHeader(header, version));
  }

  /** Adds an event that happened at a real time. The first is at zero, and long pauses are cut to the limit. */
  add(code: string, data: string, realMs: number, isAction = false): void {
    this.timeMs += Math.round(Math.min(this.idleLimitMs, Math.max(0, realMs - (this.realMs ?? realMs))));
    this.realMs = Math.max(realMs, this.realMs ?? 0);
    if (isAction) this.actionMs = this.timeMs = Math.max(this.timeMs, this.actionMs + LEAST_STEP_MS);
    attempt(`write ${this.path}`, () =>
      writeFileSync(this.fd, this.format({ timeMs: this.timeMs, code, data })),
    );
  }

  /** Closes the cast and gives its path, which is `spare` if something has removed or replaced the file meanwhile. */
  close(spare: () => string): string {
    const { ino, dev, size } = fstatSync(this.fd);
    const there = statSync(this.path, { throwIfNoEntry: false });
    const path = this.path === devNull || (there?.ino === ino && there.dev === dev) ? this.path : spare();
    if (path !== this.path) {
      const bytes = Buffer.alloc(size);
      readSync(this.fd, bytes, 0, size, 0);
      attempt(`write ${path}`, () => {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, bytes);
      });
    }
    closeSync(this.fd);
    return path;
  }
}
