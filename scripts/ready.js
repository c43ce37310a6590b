// Makes a checkout runnable: installs the dependencies if they are missing, and compiles if src/ is newer than dist/.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, statSync } from "node:fs";

const TSC = "node_modules/typescript/bin/tsc";
const MAIN = "dist/cli/main.js";
// Standard output stays clean, because `npm pack` prints the tarball's name there.
const run = (file, ...args) => execFileSync(file, args, { stdio: ["ignore", 2, 2] });

if (!existsSync(TSC)) run("npm", "ci", "--ignore-scripts", "--include=dev", "--global=false");

const builtAt = statSync(MAIN, { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (readdirSync("src", { recursive: true }).some((path) => statSync(`src/${path}`).mtimeMs > builtAt)) {
  rmSync("dist", { recursive: true, force: true });
  run(process.execPath, TSC, "--noEmitOnError");
  chmodSync(MAIN, 0o755);
}
