import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { packageFile } from "../../src/model/package-file.js";
import { LINUX } from "./needs.js";

export const STOPMO_BIN = packageFile("bin/stopmo.cjs");
/** Settings that keep a tape's picture small. */
export const SMALL_LOOK = "Set Columns 60\nSet Rows 10\nSet FontSize 12\nSet Padding 4\n";

/** Off Linux every run starts with this note, which the tests of other messages should not have to expect. */
const CLOCK_NOTE = /^.*the virtual clock cannot be had here.*, so the watched one is used.*\n/gm;

let root;

/** Removes the folders that a test file has made. */
export async function removeScratchFolders() {
  // On Windows, a folder stays locked for a moment after the last program in it has ended. rmSync would not try again.
  if (root) await rm(root, { recursive: true, force: true, maxRetries: 20, retryDelay: 200 });
  root = undefined;
}

/** A new folder holding some files, and ways to use the command line in it. */
export function scratchFolder(files = {}) {
  root ??= mkdtempSync(join(realpathSync(tmpdir()), "stopmo-test-"));
  const dir = mkdtempSync(join(root, "case-"));
  const pathOf = (name) => join(dir, name);
  const writeFile = (name, content) => {
    mkdirSync(dirname(pathOf(name)), { recursive: true });
    writeFileSync(pathOf(name), content);
  };
  for (const [name, content] of Object.entries(files)) writeFile(name, content);
  const startStopmo = (args, { input = "", env = {} } = {}) => {
    const child = spawn(process.execPath, [STOPMO_BIN, ...args], {
      cwd: dir,
      env: { ...process.env, ...env },
    });
    const output = { stdout: "", stderr: "" };
    for (const name of Object.keys(output))
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    child.stdin.on("error", () => {}).end(input);
    const done = once(child, "close").then(([status]) => ({
      status,
      stdout: output.stdout,
      stderr: LINUX.isThere ? output.stderr : output.stderr.replace(CLOCK_NOTE, ""),
    }));
    return { child, output, done };
  };
  const stopmo = (args, options) =>
    startStopmo(typeof args === "string" ? args.split(" ") : args, options).done;
  const stopmoOrThrow = async (args, options) => {
    const result = await stopmo(args, options);
    if (result.status !== 0)
      throw new Error(`stopmo ${args} exited with ${result.status}:\n${result.stderr}${result.stdout}`);
    return result;
  };
  return {
    dir,
    stopmo,
    pathOf,
    writeFile,
    startStopmo,
    stopmoOrThrow,
    readBytes: (name) => readFileSync(pathOf(name)),
    readText: (name) => readFileSync(pathOf(name), "utf8"),
    hashOfFile: (name) =>
      createHash("sha256")
        .update(readFileSync(pathOf(name)))
        .digest("hex"),
    framesOfFile: async (name) => JSON.parse((await stopmoOrThrow(["frames", name, "--json"])).stdout),
    runProgram: (file, ...args) => execFileSync(file, args, { cwd: dir, maxBuffer: 1 << 30, stdio: "pipe" }),
  };
}
