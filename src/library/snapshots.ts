import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { formatSnapshot, snapshotSizeNote } from "../formats/snapshot.js";
import { differingLines } from "../model/diff.js";
import { decodeText } from "../model/encoding.js";
import { attempt, StepError, UnreadyError, type Warn } from "../model/errors.js";
import type { Screen } from "../model/screen.js";

/** What may be written: `missing` snapshots (the default outside CI), `all` that differ, or `none`. */
export type SnapshotUpdate = "missing" | "all" | "none";

const UPDATE_OPTION = '{ update: "all" }';

/** Compares a screen with the snapshot in a file, or writes that file where `update` allows it. */
export function matchSnapshot(
  screen: Screen,
  path: string,
  { update, isOfTape }: { update: SnapshotUpdate | undefined; isOfTape: boolean },
  warn: Warn,
): void {
  const isCi = !["", "0", "false"].includes(process.env.CI ?? "");
  const mode = update ?? (isCi ? "none" : "missing");
  const actual = formatSnapshot(screen);
  const stored = existsSync(path)
    ? `${decodeText(
        attempt(`read ${path}`, () => readFileSync(path)),
        path,
      ).trimEnd()}\n`
    : undefined;
  if (stored === actual) return;
  if (stored !== undefined && mode !== "all") {
    const sizeNote = snapshotSizeNote(stored, actual, isOfTape);
    if (sizeNote) throw new StepError(`${path}: ${sizeNote}`);
    throw new StepError(
      `the screen differs from the snapshot ${path} (${isOfTape ? "--update" : UPDATE_OPTION} rewrites it):\n${differingLines(stored, actual)}`,
    );
  }
  if (mode === "none")
    throw new UnreadyError(
      `the snapshot ${path} is missing; write it with ${isOfTape ? "`stopmo test --update`" : UPDATE_OPTION}, and commit it`,
    );
  attempt(`write ${path}`, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, actual);
  });
  warn(`${stored === undefined ? "wrote the new" : "rewrote the"} snapshot ${path}`);
}
