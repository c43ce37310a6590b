import { spawn, spawnSync } from "node:child_process";
import { accessSync, constants, renameSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { MARK_VARIABLE, newMark } from "../family.js";
import type { CommandWords, OffScreenCommands, System, Variables } from "../system.js";
import { hasProcfs, ProcFamily } from "../linux/proc-family.js";
import { tracer } from "../linux/tracer/tracer.js";
import { plainWords } from "../words.js";
import { cellOf } from "./libc.js";
import { PsFamily } from "./ps-family.js";
import { start } from "./start.js";

const IS_MACOS = process.platform === "darwin";
const UTF8_LOCALE = IS_MACOS ? "en_US.UTF-8" : "C.UTF-8";
const WORD = /(?:[^\s'"\\|&;<>()$`*?[~#{]|'[^']*'|"[^"\\$`]*")+/g;
const BUILT_IN = /^(\w+=|(exec|exit|cd|read)$)/;

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function findProgram(name: string, searchPath: string, cwd: string): string | undefined {
  const folders = name.includes("/") ? ["."] : searchPath.split(":");
  return folders.map((folder) => resolve(cwd, folder, name)).find(isProgram);
}

function offScreenCommands(): OffScreenCommands {
  const mark = newMark();
  const family = hasProcfs() ? new ProcFamily(mark) : new PsFamily(mark);
  return {
    members: () => family.members(),
    start(line, { cwd, env }) {
      const child = spawn("/bin/sh", ["-c", line], {
        cwd,
        env: { ...env, [MARK_VARIABLE]: mark },
        detached: true,
        stdio: ["ignore", "pipe", "pipe"],
      });
      if (child.pid && family instanceof PsFamily) family.adopt(child.pid);
      return child;
    },
    finish(line, { cwd, env }, timeout) {
      spawnSync("/bin/sh", ["-c", line], {
        cwd,
        env: { ...env, [MARK_VARIABLE]: mark },
        stdio: "ignore",
        timeout,
        killSignal: "SIGKILL",
      });
    },
  };
}

/** glibc's `locale` complains of any locale that is missing; macOS's only gives the plain character set. */
function hasLocales(variables: Variables): boolean {
  if (Object.values(variables).every((name) => name === UTF8_LOCALE)) return true;
  const { PATH, LOCPATH, LOCALE_ARCHIVE } = process.env;
  const env = { PATH, LOCPATH, LOCALE_ARCHIVE, ...variables };
  const { stdout, stderr } = spawnSync("locale", ["charmap"], { env, encoding: "utf8" });
  return stdout?.trim() === "UTF-8" && stderr === "";
}

function browserCommand(address: string): CommandWords | undefined {
  const { DISPLAY, WAYLAND_DISPLAY, WSL_DISTRO_NAME } = process.env;
  if (IS_MACOS) return ["open", address];
  if (WSL_DISTRO_NAME) return ["rundll32.exe", "url.dll,FileProtocolHandler", address];
  return DISPLAY || WAYLAND_DISPLAY ? ["xdg-open", address] : undefined;
}

/** Linux, macOS and their kin. */
export const unix: System = {
  start,
  tracer,
  ownCell: () => cellOf(1) ?? cellOf(2),
  keyboardPath: "/dev/tty",
  defaultShell: () => "bash",
  userShell: () => process.env.SHELL || "/bin/sh",
  findProgram,
  programName: (path) => basename(path, ".exe"),
  splitCommand: (line) => plainWords(line, WORD, BUILT_IN) ?? ["sh", "-c", line],
  offScreenCommands,
  variableKey: (name) => name,
  makeHome: () => ({}),
  utf8Locale: UTF8_LOCALE,
  hasLocales,
  replaceFile: renameSync,
  hasSocketFiles: true,
  browserCommand,
};
