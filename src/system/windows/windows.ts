import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, renameSync, rmSync } from "node:fs";
import { join, parse } from "node:path";
import { errorCode } from "../../model/errors.js";
import type { OffScreenCommands, System, Variables } from "../system.js";
import { plainWords } from "../words.js";
import { quotedCommand, throughCmd } from "./command-line.js";
import { ConPty } from "./conpty.js";
import { Job } from "./job.js";
import { commandInterpreter, findProgram, programName } from "./programs.js";

/** A backslash is part of a path. Single quotes group, though not for cmd, so that a tape from Unix starts the same. */
const WORD = /(?:[^\s'"|&<>()^%]|'[^']*'|"[^"%]*")+/g;
const BUILT_IN =
  /^(call|cd|cls|copy|del|dir|echo|exit|for|if|md|mkdir|move|pause|rd|ren|set|start|type|ver)$/i;

/** A virus scanner opens each new file for a moment, and no one may rename it meanwhile. */
const RENAME_NAPS_MS = [10, 20, 50, 100, 200, 400];
const IN_USE = ["EPERM", "EACCES", "EBUSY"];

function offScreenCommands(): OffScreenCommands {
  const job = new Job();
  const verbatim = { windowsVerbatimArguments: true, windowsHide: true };
  return {
    members: () => job.members(),
    start(line, { cwd, env }) {
      const [argv0, ...args] = quotedCommand(throughCmd(line));
      const child = spawn(commandInterpreter(), args, {
        ...verbatim,
        argv0,
        cwd,
        env,
        stdio: ["ignore", "pipe", "pipe"],
      });
      if (child.pid) job.adopt(child.pid);
      return child;
    },
    finish(line, { cwd, env }, timeout) {
      const [argv0, ...args] = quotedCommand(throughCmd(line));
      spawnSync(commandInterpreter(), args, { ...verbatim, argv0, cwd, env, stdio: "ignore", timeout });
    },
  };
}

function makeHome(home: string): Variables {
  const folders = { APPDATA: join(home, "AppData", "Roaming"), LOCALAPPDATA: join(home, "AppData", "Local") };
  for (const folder of Object.values(folders)) mkdirSync(folder, { recursive: true });
  const drive = parse(home).root.slice(0, -1);
  return { ...folders, USERPROFILE: home, HOMEDRIVE: drive, HOMEPATH: home.slice(drive.length) };
}

/** An open file cannot be replaced, but if it was opened as Node.js and browsers do it, it can be moved aside. */
function swapFile(from: string, to: string): void {
  const aside = `${from}.old`;
  renameSync(to, aside);
  try {
    renameSync(from, to);
  } catch (error) {
    renameSync(aside, to);
    throw error;
  }
  rmSync(aside, { force: true });
}

function replaceFile(from: string, to: string): void {
  for (const napMs of RENAME_NAPS_MS) {
    for (const rename of [renameSync, swapFile]) {
      try {
        return rename(from, to);
      } catch (error) {
        if (rename === renameSync && !IN_USE.includes(errorCode(error) ?? "")) throw error;
      }
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, napMs);
  }
  renameSync(from, to);
}

/** Windows 10 1809 and later. */
export const windows: System = {
  start: (program, connection) => new ConPty(program, connection),
  tracer: () => undefined,
  ownCell: () => undefined,
  keyboardPath: "\\\\.\\CONIN$",
  defaultShell: () => "cmd",
  userShell() {
    const { SHELL, PATH = "" } = process.env;
    return (SHELL && findProgram(programName(SHELL), PATH, ".")) || commandInterpreter();
  },
  findProgram,
  programName,
  splitCommand: (line) => plainWords(line, WORD, BUILT_IN) ?? throughCmd(line),
  offScreenCommands,
  variableKey: (name) => name.toUpperCase(),
  makeHome,
  // Only programs ported from Unix read it, and they bring their locales with them.
  utf8Locale: "C.UTF-8",
  hasLocales: () => true,
  replaceFile,
  hasSocketFiles: false,
  browserCommand: (address) => ["rundll32.exe", "url.dll,FileProtocolHandler", address],
};
