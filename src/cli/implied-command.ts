import { existsSync, fstatSync } from "node:fs";
import { InputError } from "../model/errors.js";
import { isScriptName } from "../model/script-name.js";
import { headOfFile, headOfInput, isFolder, isOutputName, isRecording, scriptPath } from "./operands.js";
import { buildProgram, COMMAND_NAMES } from "./program.js";
import type { Reporter } from "./report.js";

/** What has such a name is never run as a script, whatever it holds. */
const CAST_NAME = /^https?:|\.(cast|json)(\.gz)?$/i;

const isFlag = (arg: string): boolean => /^-./.test(arg);

/** Where the first argument is that is neither a flag of `run` or `render` nor a flag's value. */
function firstOperandAt(args: readonly string[], reporter: Reporter): number {
  if (!isFlag(args[0] ?? "")) return 0;
  const options = buildProgram(reporter, ["run", "render"]).commands.flatMap(({ options }) => options);
  const withValue = new Set(
    options.filter(({ required }) => required).flatMap(({ short, long }) => [short, long]),
  );
  let at = 0;
  while (isFlag(args[at] ?? "")) {
    const arg = args[at]!;
    // Of several letters, as in `-qo`, only the last can take the next argument.
    const name = /^-[a-z]+$/i.test(arg) && !withValue.has(arg.slice(0, 2)) ? `-${arg.at(-1)}` : arg;
    at += withValue.has(name) ? 2 : 1;
  }
  return at;
}

function hasPipedInput(hasFlags: boolean): boolean {
  const stats = fstatSync(0);
  // Some programs leave a socket open to all that they start, and a bare `stopmo` is not to wait on that.
  return stats.isFIFO() || stats.isFile() || (hasFlags && stats.isSocket());
}

async function commandFor(operand: string, next: string, signal: AbortSignal): Promise<string | undefined> {
  if (CAST_NAME.test(operand)) return "render";
  const path = scriptPath(operand);
  if (isFolder(path))
    throw new InputError(
      `${path} is a folder; \`stopmo run\` runs the tapes in one, and \`stopmo edit\` reads its PNG frames`,
    );
  const isTyped = path === "-" && fstatSync(0).isCharacterDevice();
  const head = path === "-" && !isTyped ? await headOfInput(signal) : headOfFile(path);
  if (head) return isRecording(head) ? "render" : "run";
  if (isScriptName(path)) return "run";
  if (!isFlag(next) && isOutputName(next)) return "render";
  return path === "-" || existsSync(path) ? "run" : undefined;
}

/** The arguments with the command first, also where `stopmo demo.tape` and `stopmo in.cast out.gif` leave it out. */
export async function withImpliedCommand(args: readonly string[], reporter: Reporter): Promise<string[]> {
  if (args.length === 1 && args[0] === "-v") return ["--version"];
  if (/^(--help|-V|--version)$/.test(args[0] ?? "") || args.join(" ") === "-h") return [...args];
  const at = firstOperandAt(args, reporter);
  const operand = args[at];
  if (operand === undefined)
    return hasPipedInput(args.length > 0) ? withImpliedCommand(["-", ...args], reporter) : inputless(args);
  if (operand === "publish" || operand === "serve")
    throw new InputError(`there is no \`stopmo ${operand}\`: stopmo writes files, and does no hosting`);
  if (operand === "help" || COMMAND_NAMES.includes(operand)) return [operand, ...args.toSpliced(at, 1)];
  const command = await commandFor(operand, args[at + 1] ?? "", reporter.signal);
  if (command) return [command, ...args];
  if (operand === "check") throw new InputError("there is no `stopmo check`; write `stopmo run --check`");
  if (/[./]/.test(operand)) throw new InputError(`cannot read ${operand}: no such file or directory`);
  return [operand];
}

/** Flags alone are `run`'s, which then says that it lacks a script. */
function inputless(args: readonly string[]): string[] {
  return args.length ? ["run", ...args] : [];
}
