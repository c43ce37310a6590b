import { statSync } from "node:fs";
import { extname } from "node:path";
import { attempt, type Warn } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { readAt } from "../render/read-at.js";
import { holdCopy } from "./files.js";

const LONGEST_HEADER_BYTES = 1 << 16;
/** What marks the header of a cast that was painted from frames. */
const PAINTED = /"stopmo":\s*\{[^\n]*"duration"/;

/** Whether a file is a cast of a program's own output, as a recorder writes it. */
function isTake(name: string): boolean {
  const path = expandHome(name);
  if (extname(path).toLowerCase() !== ".cast" || !statSync(path, { throwIfNoEntry: false })?.isFile())
    return false;
  const start = attempt(`read ${path}`, () => readAt(path, 0, LONGEST_HEADER_BYTES)).toString();
  return start.includes('"version"') && !PAINTED.test(start);
}

/** Writes some outputs, and keeps a copy of each recording that a painted cast replaces, since it cannot be made again. */
export async function keepingTakes<T>(
  paths: readonly string[],
  warn: Warn,
  write: () => Promise<T>,
): Promise<T> {
  const held = paths.filter(isTake).map((path) => ({ path, keep: holdCopy(path)! }));
  const written = await write();
  for (const { path, keep } of held)
    if (!isTake(path))
      warn(`${path} held a recording, and is replaced; it is kept, unedited and unmasked, as ${keep()}`);
  return written;
}
