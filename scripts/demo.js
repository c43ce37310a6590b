// Records an example in whichever of Vim, Emacs or nano is installed, or else in the shell.
import { spawnSync } from "node:child_process";

const version = (program) => spawnSync(program, ["--version"], { encoding: "utf8" }).stdout ?? "";
// The Vim example ends on an Assert, which needs channels.
const isUsable = {
  vim: (text) => /IMproved (9|\d\d)/.test(text) && text.includes("+channel"),
  emacs: Boolean,
  nano: (text) => text.includes("GNU"),
};
const example = Object.keys(isUsable).find((program) => isUsable[program](version(program))) ?? "shell";

console.error(`recording examples/${example}.tape`);
const args = ["bin/stopmo.cjs", "run", `examples/${example}.tape`, "-o", "demo.gif"];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit" }).status ?? 1;
