#!/usr/bin/env node
// Runs the bundled command with V8's compiled code from an earlier run, which saves a tenth of a short conversion.
// That code is kept beside the bundle, if the folder can be written; without it, nothing but the time differs.
const { readFileSync, renameSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/cli/bundle.cjs");
const cachePath = `${filename}.${process.versions.v8}-${process.arch}.cache`;

let cachedData;
try {
  cachedData = readFileSync(cachePath);
} catch {
  // There is none yet.
}
const script = new Script(`(function (require, importMetaUrl) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData,
});

function saveCompiledCode() {
  const temporary = `${cachePath}.${process.pid}`;
  try {
    writeFileSync(temporary, script.createCachedData());
    renameSync(temporary, cachePath);
  } catch {
    // A read-only installation does without.
  }
}

// Only code that has run is compiled, so it is saved after a command that has drawn something.
if (!cachedData && process.argv.some((arg) => /\.(gif|tape)$/.test(arg)))
  process.on("exit", (status) => status === 0 && saveCompiledCode());

script.runInThisContext()(require, require("node:url").pathToFileURL(filename).href);
