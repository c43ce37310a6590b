import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { attempt } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { isScriptName } from "../model/script-name.js";
import { isDirectorScript } from "../script/director.js";
import { readScript } from "../script/parser.js";
import { renamed } from "../output/files.js";
import { checkVariables, type LoadOptions, readScriptAt } from "./load.js";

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

/**
 * The tapes and director scripts at or under some paths, without those that another one sources or loads. Each
 * variable given must be declared in one of them.
 */
export async function findScripts(paths: readonly string[], { vars }: LoadOptions = {}): Promise<string[]> {
  const named = paths
    .map(expandHome)
    .flatMap((path) => (attempt(`read ${path}`, () => statSync(path)).isDirectory() ? walk(path) : [path]));
  const files = [...new Map(named.map((path) => [realpathSync(path), path])).values()];
  const sourced = new Set<string>();
  const declared: string[] = [];
  const loaded = new Set<string>();
  const sources = new Map<string, string[]>();
  for (const file of files) {
    if (isLisp(file)) {
      for (const name of loadedNames(lispIn(file)))
        if (name !== renamed(basename(file), "")) loaded.add(name);
      continue;
    }
    const own = new Set<string>();
    // A tape with mistakes is reported when it is run.
    const script = await readScriptAt(file, { vars, sources: own }).catch(() => undefined);
    declared.push(...(script?.variableNames ?? Object.keys(vars ?? {})));
    sources.set(
      file,
      [...own].filter((path) => statSync(path, { throwIfNoEntry: false })).map((path) => realpathSync(path)),
    );
    for (const path of sources.get(file)!) sourced.add(path);
  }
  checkVariables({ vars }, declared, paths.join(", "));
  const runners = files
    .filter((file) => isLisp(file) && isDirectorScript(lispIn(file)))
    .map((file) => renamed(basename(file), ""));
  return files.filter((file) => {
    if (!isLisp(file))
      return !sourced.has(realpathSync(file)) || sources.get(file)!.includes(realpathSync(file));
    const name = renamed(basename(file), "");
    return (
      !loaded.has(name) &&
      (runners.includes(name) || loadedNames(lispIn(file)).some((other) => runners.includes(other)))
    );
  });
}
