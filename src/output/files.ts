import * as fs from "node:fs";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import type { Contents } from "../formats/job.js";
import { attempt, causeOf, errorCode, InputError } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { readAt } from "../render/read-at.js";
import { onExit } from "../system/clean-up.js";
import { system } from "../system/system.js";

const COMPARED_BYTES = 1 << 18;

/** An output that has been written. */
export interface Written extends Contents {
  readonly path: string;
  readonly bytes: number;
  /** Whether the file held these bytes already, and so was left untouched. */
  readonly unchanged: boolean;
}

/** An output to be made: `write` fills a temporary path. */
export interface Draft {
  readonly path: string;
  write(temporary: string): Contents | Promise<Contents>;
}

let draftCount = 0;
/** The temporary paths that are being written, and who is told when they change. */
const unfinished = new Set<string>();
let onDrafts: ((paths: string[]) => void) | undefined;

/** Keeps a listener told of the temporary paths, so that another thread can remove them if this one is stuck. */
export function followDrafts(listener: (paths: string[]) => void): void {
  onDrafts = listener;
  listener([...unfinished]);
}

const isFolderPath = (path: string): boolean => path.endsWith("/") || path.endsWith(sep);
/** The files of a folder of frames that stopmo writes, and so may replace or remove. */
const frameFiles = (folder: string): string[] =>
  fs.readdirSync(folder).filter((name) => /^(frame-\d{5,}\.png|frames\.json)$/.test(name));

function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

/** Refuses, before any work is done, an output that cannot be written or that is one of the inputs. */
export function checkWritable(path: string, inputs: readonly string[]): void {
  const stats = statOf(resolve(path));
  const input =
    stats &&
    inputs
      .map(expandHome)
      .find((other) => statOf(other)?.ino === stats.ino && statOf(other)?.dev === stats.dev);
  if (input)
    throw new InputError(`the output ${path} would overwrite the input ${input}; give it another name`);
  if (stats && stats.isDirectory() !== isFolderPath(path)) {
    throw new InputError(
      `cannot write ${path}: there is a ${stats.isDirectory() ? "folder" : "file"} of that name`,
    );
  }
  let folder = dirname(resolve(path));
  while (!statOf(folder)) folder = dirname(folder);
  if (!statOf(folder)!.isDirectory()) throw new InputError(`cannot write ${path}: ${folder} is not a folder`);
  attempt(`write ${path}`, () => fs.accessSync(folder, fs.constants.W_OK));
}

/** Refuses to rewrite a folder of frames that has others than stopmo's, which would stay and play among the new. */
export function checkOwnFrames(folder: string): void {
  if (!statOf(folder)?.isDirectory()) return;
  const own = new Set(frameFiles(folder));
  const other = fs.readdirSync(folder).find((name) => /^[^.].*\.png$/i.test(name) && !own.has(name));
  if (other)
    throw new InputError(
      `${folder} cannot be edited in place, since stopmo did not write its ${other}; name another output`,
    );
}

/** A part at a time, so that memory does not grow with an output. */
function sameContents(a: string, b: string, size: number): boolean {
  for (let at = 0; at < size; at += COMPARED_BYTES) {
    const length = Math.min(COMPARED_BYTES, size - at);
    if (!readAt(a, at, length).equals(readAt(b, at, length))) return false;
  }
  return true;
}

/** Whether two files, or two folders of frames, hold the same bytes. */
export function sameBytes(a: string, b: string): boolean {
  const first = statOf(a);
  const second = statOf(b);
  if (!first || !second || first.isDirectory() !== second.isDirectory()) return false;
  if (!first.isDirectory()) return first.size === second.size && sameContents(a, b, first.size);
  return (
    frameFiles(a).length === frameFiles(b).length &&
    frameFiles(a).every((name) => sameBytes(join(a, name), join(b, name)))
  );
}

function sizeOf(path: string): number {
  const stats = fs.statSync(path);
  return stats.isDirectory()
    ? frameFiles(path).reduce((sum, name) => sum + sizeOf(join(path, name)), 0)
    : stats.size;
}

/** Moves a file to a path. It takes over the permissions of a file that is there, and its owner where that is allowed. */
export function moveFile(from: string, to: string): void {
  const old = statOf(to);
  if (old) {
    try {
      fs.chownSync(from, old.uid, old.gid);
    } catch {
      // Only root may give a file away.
    }
    fs.chmodSync(from, old.mode & 0o777);
  }
  system.replaceFile(from, to);
}

function moveInto(temporary: string, target: string): void {
  if (!statOf(target)?.isDirectory()) return moveFile(temporary, target);
  const fresh = new Set(frameFiles(temporary));
  // Frames without their index are not stopmo's.
  for (const name of statOf(join(target, "frames.json")) ? [] : frameFiles(target))
    holdCopy(join(target, name))?.();
  for (const name of fresh) moveFile(join(temporary, name), join(target, name));
  for (const name of frameFiles(target)) if (!fresh.has(name)) fs.rmSync(join(target, name));
}

/** Writes every draft beside its target and only then moves them into place, so that a failure changes nothing. */
export async function commit(drafts: readonly Draft[]): Promise<Written[]> {
  const done: { path: string; target: string; temporary: string; contents: Contents }[] = [];
  const temporaries: string[] = [];
  const removeTemporaries = (): void => {
    for (const temporary of temporaries.filter(fs.existsSync))
      fs.rmSync(temporary, { recursive: true, force: true });
  };
  const cancelDuty = onExit(removeTemporaries);
  let path = "";
  try {
    for (const draft of drafts) {
      path = draft.path;
      const target = statOf(path) ? fs.realpathSync(path) : resolve(path);
      const temporary = join(
        dirname(target),
        `.${basename(target).slice(0, 40)}.${process.pid}-${draftCount++}${extname(target)}.part`,
      );
      fs.mkdirSync(dirname(target), { recursive: true });
      temporaries.push(temporary);
      onDrafts?.([...unfinished.add(temporary)]);
      done.push({ path, target, temporary, contents: await draft.write(temporary) });
    }
    return done.map(({ target, temporary, contents, ...output }) => {
      path = output.path;
      const written = {
        path,
        bytes: sizeOf(temporary),
        ...contents,
        unchanged: sameBytes(temporary, target),
      };
      if (!written.unchanged) moveInto(temporary, target);
      return written;
    });
  } catch (error) {
    throw /^E[A-Z]+$/.test(errorCode(error) ?? "")
      ? new InputError(`cannot write ${path}: ${causeOf(error)}`)
      : error;
  } finally {
    removeTemporaries();
    cancelDuty();
    for (const temporary of temporaries) unfinished.delete(temporary);
  }
}

/** The first of `NAME~`, `NAME.~2~` and so on that holds nothing else. */
function copyPath(path: string, contents: Buffer): string {
  for (let number = 1; ; number++) {
    const copy = number > 1 ? `${path}.~${number}~` : `${path}~`;
    const stats = statOf(copy);
    if (!stats || (stats.isFile() && attempt(`read ${copy}`, () => fs.readFileSync(copy)).equals(contents)))
      return copy;
  }
}

/** Reads a file that may be replaced, if there is one. The result saves a copy of what was read, and gives its path. */
export function holdCopy(name: string): (() => string) | undefined {
  const path = expandHome(name);
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  const contents = attempt(`read ${path}`, () => fs.readFileSync(path));
  return () => {
    const copy = copyPath(path, contents);
    attempt(`write ${copy}`, () => fs.writeFileSync(copy, contents, { mode: stats.mode }));
    return copy;
  };
}

/** A path with another ending in place of its extension. */
export function renamed(path: string, ending: string): string {
  const plain = isFolderPath(path) ? path.replace(/[\\/]+$/, "") : path.replace(/\.gz$/i, "");
  return plain.slice(0, plain.length - extname(plain).length) + ending;
}

/** The first of `stem.ext`, `stem-2.ext` and so on that does not exist. */
export function freePath(stem: string, extension: string): string {
  for (let number = 1; ; number++) {
    const path = `${stem}${number > 1 ? `-${number}` : ""}${extension}`;
    if (!fs.existsSync(path)) return path;
  }
}
