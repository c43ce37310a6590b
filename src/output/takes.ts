import { statSync } from "node:fs";
import { extname } from "node:path";
import { TAKE_MARK } from "../formats/fingerprint.js";
import { attempt, type Warn } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { readAt } from "../render/read-at.js";
import { commit, type Draft, holdCopy, type Written } from "./files.js";

/** A header, or the metadata at either end of a file, lies within this much. */
const END_BYTES = 1 << 18;
/** What marks the header of a cast that was painted from frames. */
const PAINTED = /"stopmo":\s*\{[^\n]*"duration"/;

/** Whether a file is a cast of a program's own output, as a recorder writes it, or all that `rec` has kept of one. */
export function isTake(name: string): boolean {
  const path = expandHome(name);
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return false;
  const read = (start: number): Buffer => attempt(`read ${path}`, () => readAt(path, start, END_BYTES));
  const head = read(0);
  if (extname(path).toLowerCase() === ".cast")
    return head.includes('"version"') && !PAINTED.test(head.toString());
  return (
    head.includes(TAKE_MARK) || (stats.size > END_BYTES && read(stats.size - END_BYTES).includes(TAKE_MARK))
  );
}

/** Commits drafts, and keeps a copy of each take that one replaces, since it cannot be made again. `isMeant` spares a path that. */
export async function commitKeepingTakes(
  drafts: readonly Draft[],
  warn: Warn,
  isMeant: (path: string) => boolean = () => false,
): Promise<Written[]> {
  const keepers = drafts.map(({ path }) => (!isMeant(path) && isTake(path) ? holdCopy(path) : undefined));
  const written = await commit(drafts);
  for (const [index, { path, unchanged }] of written.entries()) {
    const copy = !unchanged && keepers[index]?.();
    if (copy)
      warn(
        `${path} held a recording, and is replaced; its old contents, unedited and unmasked, are in ${copy}`,
      );
  }
  return written;
}
