#!/usr/bin/env node
// Runs the bundled command with V8's compiled code from an earlier run, which saves a fifth of a short conversion.
// That code is kept beside the bundle, if the folder can be written; without it, nothing but the time differs.
const { readFileSync, renameSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/cli/bundle.cjs");
// Only code that has run is compiled, and all that is saved must be loaded, so tapes and casts each have their own.
const hasArgument = (pattern) => process.argv.some((arg) => pattern.test(arg));
const work = hasArgument(/\.tape$/) ? "tape" : "cast";
const cachePath = `${filename}.${work}-${process.versions.v8}-${process.arch}.cache`;

let cachedData;
try {
  cachedData = readFileSync(cachePath);
} catch {
  // There is none yet.
}
// The build leaves only ASCII in the bundle, which is one function.
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });

// It is saved after a command that draws something.
let isWorthSaving =
  script.cachedDataRejected !== false &&
  hasArgument(/\.(cast|tape)$/) &&
  !hasArgument(/^(edit|frames|new|open|play|rec|record|validate|--help)$/);

function saveCompiledCode() {
  try {
    writeFileSync(`${cachePath}.${process.pid}`, script.createCachedData());
    renameSync(`${cachePath}.${process.pid}`, cachePath);
  } catch {
    // A read-only installation does without.
  }
}

process.on("exit", (status) => status === 0 && isWorthSaving && saveCompiledCode());
// Left to itself, Node.js would take the heap apart before it ends.
process.on("beforeExit", () => process.exit());

// Compiled code, Node's own too, fits only the flags that it was made under. So they change only once the command has
// loaded, and not in a run that could still reach its end and save all the code that it needed.
const setFlags = (flags) => require("node:v8").setFlagsFromString(flags);
// A short run is over before inlining pays, and without it, hot code is optimized a good deal sooner. Nor has it
// enough garbage to be worth waking other threads for, or, if it films a tape, to be worth marking the whole heap for.
const SHORT_WORK_FLAGS = `--no-turbo-inlining --no-parallel-scavenge${work === "tape" ? " --no-incremental-marking" : ""}`;
if (!isWorthSaving) setImmediate(setFlags, SHORT_WORK_FLAGS).unref();
// By default V8 lets garbage grow to several times the live data, which doubles the memory of a long conversion.
const LONG_WORK_FLAGS =
  "--turbo-inlining --parallel-scavenge --incremental-marking --heap-growing-percent=10 " +
  "--semi-space-growth-factor=1 --no-allocation-site-pretenuring";
setTimeout(
  () => {
    isWorthSaving = false;
    setFlags(LONG_WORK_FLAGS);
  },
  isWorthSaving ? 10_000 : 1000,
).unref();

script.runInThisContext()(require, require("node:url").pathToFileURL(filename).href);
