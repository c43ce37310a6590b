import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { attempt } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { isScriptName } from "../model/script-name.js";
import { isDirectorScript } from "../script/director.js";
import { readScript } from "../script/parser.js";
import { renamed } from "../output/files.js";
import { checkVariables, type LoadOptions, readScriptAt, type Script } from "./load.js";

const isLisp = (path: string): boolean => /\.el$/i.test(path);
const lispIn = (path: string): string => readScript(path).toString("utf8");

function walk(folder: string): string[] {
  const entries = attempt(`read ${folder}`, () => readdirSync(folder, { withFileTypes: true }));
  return entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return walk(path);
      return isScriptName(path) && statSync(path, { throwIfNoEntry: false })?.isFile() ? [path] : [];
    });
}

/** The names, without `.el`, of the files that some Emacs Lisp loads or requires. */
export function loadedNames(lisp: string): string[] {
  const loads = lisp.matchAll(/^[^;\n]*\((?:load(?:-file)?\s[^"\n]*"([^"\n]+)"|require\s+'([^\s)]+))/gm);
  return Array.from(loads, ([, path, feature]) => basename(path ?? feature!).replace(/\.el$/, ""));
}

/** A tape that is not run by itself, because another sources it. */
export interface Sourced {
  readonly file: string;
  readonly by: string;
  /** The tapes through which a test of them runs its steps. */
  readonly runBy: readonly string[];
  readonly hasOutputs: boolean;
  readonly hasChecks: boolean;
}

/** What is said of such a tape, where it may have been meant to run. */
export function passedOver({ file, by }: Sourced): string {
  return `${file} is not run by itself, since ${by} sources it; to run it, name it alone`;
}

/** Those of some files of Emacs Lisp that run a director script, and that no other loads. */
function directorScriptsAmong(files: readonly string[]): string[] {
  const nameOf = (file: string): string => renamed(basename(file), "");
  const loaded = files.flatMap((file) => loadedNames(lispIn(file)).filter((name) => name !== nameOf(file)));
  const runners = files.filter((file) => isDirectorScript(lispIn(file))).map(nameOf);
  return files.filter(
    (file) =>
      !loaded.includes(nameOf(file)) &&
      [nameOf(file), ...loadedNames(lispIn(file))].some((name) => runners.includes(name)),
  );
}

/** A tape and the real paths of those that it sources. One with mistakes is reported when it is run. */
async function survey(
  file: string,
  vars: LoadOptions["vars"],
): Promise<{ file: string; script?: Script | undefined; sources: string[] }> {
  const sources = new Set<string>();
  const script = await readScriptAt(file, { vars, sources }).catch(() => undefined);
  return {
    file,
    script,
    sources: [...sources].filter((path) => existsSync(path)).map((path) => realpathSync(path)),
  };
}

/**
 * The tapes and director scripts at or under some paths, apart from those that another one sources or loads. Each
 * variable given must be declared in one of them.
 */
export async function findScripts(
  paths: readonly string[],
  { vars }: LoadOptions = {},
): Promise<{ scripts: string[]; sourced: Sourced[] }> {
  const named = paths
    .map(expandHome)
    .flatMap((path) => (attempt(`read ${path}`, () => statSync(path)).isDirectory() ? walk(path) : [path]));
  const files = [...new Map(named.map((path) => [realpathSync(path), path])).values()];
  const tapes = await Promise.all(files.filter((file) => !isLisp(file)).map((file) => survey(file, vars)));
  checkVariables(
    { vars },
    tapes.flatMap(({ script }) => script?.variableNames ?? Object.keys(vars ?? {})),
    paths.join(", "),
  );
  const sourced = tapes.flatMap(({ file, script, sources }): Sourced[] => {
    const path = realpathSync(file);
    const others = tapes.filter((other) => other.sources.includes(path));
    const by = others[0]?.file;
    const runBy = others.filter((other) => other.script?.plan.skip === undefined).map((other) => other.file);
    if (by === undefined || sources.includes(path)) return [];
    const hasOutputs = Boolean(script?.plan.outputs.length);
    return [{ file, by, runBy, hasOutputs, hasChecks: script?.plan.hasChecks ?? false }];
  });
  const directors = directorScriptsAmong(files.filter(isLisp));
  const isRun = (file: string): boolean =>
    isLisp(file) ? directors.includes(file) : !sourced.some((each) => each.file === file);
  return { scripts: files.filter(isRun), sourced };
}
