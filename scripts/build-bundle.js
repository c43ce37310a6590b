// Node.js takes most of a millisecond to load a module, so a thread's code is one file, whose parts still run on demand.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";

/** The packages that go into a bundle, each with the file that starts with its licence. */
const BUNDLED = {
  "color-name": "LICENSE",
  commander: "LICENSE",
  gifenc: "LICENSE.md",
  "get-east-asian-width": "license",
  "@xterm/headless": "lib-headless/xterm-headless.mjs",
};

/** Each of these takes a millisecond or several to load, and most runs import it without using it. */
const SLOW_BUILTINS = /^node:(child_process|crypto|net|os|timers\/promises|tty|worker_threads|zlib)$/;

/**
 * A module that loads one of Node's only when an export is used.
 * @param {string} name
 */
async function lazyModule(name) {
  const keys = Object.keys(await import(name)).filter((key) => key !== "default");
  const getters = keys.map((key) => `get ${key}() { return (loaded ??= require("${name}")).${key}; }`);
  return `let loaded; module.exports = {${getters.join()}};`;
}

/** @type {import("esbuild").Plugin} */
const lazyBuiltins = {
  name: "lazy-builtins",
  setup(bundler) {
    const namespace = "lazy";
    bundler.onResolve({ filter: SLOW_BUILTINS }, ({ path, namespace: from }) =>
      from === namespace ? { path, external: true } : { path, namespace },
    );
    bundler.onLoad({ filter: SLOW_BUILTINS, namespace }, async ({ path }) => ({
      contents: await lazyModule(path),
    }));
    // A bundle has a `require` already, so the loader of ES modules, which comes with this one, is not needed.
    bundler.onResolve({ filter: /^node:module$/ }, ({ path }) => ({ path, namespace }));
    bundler.onLoad({ filter: /^node:module$/, namespace }, () => ({
      contents: "export const createRequire = () => require;",
    }));
  },
};

/**
 * One other character would have V8 decode the whole file, and hold it at two bytes a character. esbuild leaves
 * them only in regular expressions and comments.
 * @param {string} code
 */
const inAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/**
 * Writes an entry and all that it imports as one CommonJS file, whose `wrap` must define `importMetaUrl`.
 * @param {string} outfile
 * @param {string} entry
 * @param {(code: string) => string} wrap
 */
export async function bundleInto(outfile, entry, wrap) {
  const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const notices = Object.entries(BUNDLED).map(
    ([name, file]) => `/*! ${name}\n${readFileSync(`node_modules/${name}/${file}`, "utf8").split("*/")[0]}*/`,
  );
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    external: Object.keys(dependencies).filter((name) => !(name in BUNDLED)),
    format: "cjs",
    platform: "node",
    target: "node20",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "importMetaUrl" },
    footer: { js: notices.join("\n") },
    plugins: [lazyBuiltins],
    write: false,
  });
  mkdirSync(dirname(outfile), { recursive: true });
  writeFileSync(outfile, inAscii(wrap(outputFiles[0].text)));
}
