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

// Only code that has run is compiled, so it is saved after a command that draws something.
let isWorthSaving =
  script.cachedDataRejected !== false && process.argv.some((arg) => /\.(gif|tape)$/.test(arg));

function saveCompiledCode() {
  if (!isWorthSaving) return;
  isWorthSaving = false;
  try {
    writeFileSync(`${cachePath}.${process.pid}`, script.createCachedData());
    renameSync(`${cachePath}.${process.pid}`, cachePath);
  } catch {
    // A read-only installation does without.
  }
}

process.on("exit", (status) => status === 0 && saveCompiledCode());
// By default V8 lets garbage grow to several times the live data, which doubles the memory of a long conversion.
// Compiled code fits only the flags that it was made under, so this waits until the work has proved long.
setTimeout(() => {
  saveCompiledCode();
  require("node:v8").setFlagsFromString(
    "--heap-growing-percent=10 --semi-space-growth-factor=1 --no-allocation-site-pretenuring",
  );
}, 1000).unref();

script.runInThisContext()(require, require("node:url").pathToFileURL(filename).href);
