import { once } from "node:events";
import { existsSync, lstatSync, mkdirSync, statSync } from "node:fs";
import type { Socket } from "node:net";
import { basename, delimiter, join, resolve, sep } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { attempt, InputError, type Location, placed, StepError, UnreadyError } from "../model/errors.js";
import { endProcesses, killProcesses, onExit, onExitOrSignal } from "../system/clean-up.js";
import { type OffScreenCommands, system, type Variables } from "../system/system.js";
import { terminalEnvironment } from "./environment.js";
import { Sandbox } from "./sandbox.js";

/** Where a program runs. */
export interface WorkspaceOptions {
  /** `true` gives a throwaway home and working directory; `"home"` gives only the home. */
  sandbox?: boolean | "home";
  /** The working directory, unless a sandbox replaces it. */
  cwd?: string;
  /** Variables to add; `undefined` removes one. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Folders to search for programs before the PATH, in this order. They need not exist yet. */
  path?: readonly string[];
}

/** A shell command for the end, and where a script has it. */
export interface Teardown {
  readonly command: string;
  readonly at?: Location;
}

const TEARDOWN_MS = 60_000;
const MOST_OUTPUT_CHARACTERS = 4000;

function searchFolder(folder: string): string {
  const path = resolve(folder);
  if (path.includes(delimiter))
    throw new InputError(`${path} cannot be on the PATH, since its name holds "${delimiter}"`);
  return path;
}

/** Output that was too long has lost its start, and a secret that was cut there would escape its mask. */
function withoutCutStart(output: string): string {
  if (output.length <= MOST_OUTPUT_CHARACTERS) return output;
  return output.replace(/\n\s*\S/.test(output) ? /^[^\n]*\n/ : /^\S*\s*/, "");
}

/** The folders and environment of a recording, and the commands run in them off screen. */
export class Workspace {
  readonly cwd: string;
  readonly env: Record<string, string>;
  /** How many commands have been run off screen. */
  runCount = 0;
  private readonly given: Variables;
  private readonly sandbox: Sandbox | undefined;
  private commands: OffScreenCommands | undefined;
  private mayHaveCompany = false;
  /** Those that have yet to start. */
  private readonly teardowns: Teardown[];
  private readonly cancelDuty: () => void;

  constructor({ sandbox, cwd = ".", env, path = [] }: WorkspaceOptions, teardowns: readonly Teardown[] = []) {
    if (sandbox !== true && !existsSync(cwd))
      throw new InputError(`the working directory ${cwd} does not exist`);
    const folders = path.map(searchFolder);
    this.sandbox = sandbox ? new Sandbox() : undefined;
    this.cwd = sandbox === true ? join(this.sandbox!.path, "work") : resolve(cwd);
    if (sandbox === true) mkdirSync(this.cwd);
    this.env = terminalEnvironment({ PWD: this.cwd, OLDPWD: undefined, ...this.sandbox?.makeHome(), ...env });
    this.given = env ?? {};
    if (folders.length > 0) this.env.PATH = [...folders, this.env.PATH].filter(Boolean).join(delimiter);
    this.teardowns = [...teardowns];
    const onEnd = sandbox || teardowns.length > 0 ? onExitOrSignal : onExit;
    this.cancelDuty = onEnd((isHurried) => this.closeAtExit(isHurried));
  }

  /**
   * The environment with a shell's own variables, which replace those that are inherited but not those that were given.
   * In a home other than the user's, `.inputrc` is the script's own, so nothing leads away from it.
   */
  envWith(own: Readonly<Record<string, string>> = {}): Record<string, string> {
    const givesWay = (name: string): boolean =>
      this.given[name] !== undefined || (name === "INPUTRC" && this.env.HOME !== process.env.HOME);
    return { ...this.env, ...Object.fromEntries(Object.entries(own).filter(([name]) => !givesWay(name))) };
  }

  /** The throwaway home, if there is one. */
  get home(): string | undefined {
    return this.sandbox?.path;
  }

  /** What to replace on screen so that the sandbox's path is the same on every run, if it is not the usual one. */
  get pathMask(): Sandbox["pathMask"] {
    return this.sandbox?.pathMask;
  }

  /** Drops the teardown commands, where nothing has been set up. */
  forgoTeardown(): void {
    this.teardowns.length = 0;
  }

  /** Copies a file or folder in. `destination` starts from the working directory, or from the home with `~/`. */
  copyIn(source: string, destination = basename(source)): void {
    const slashed = destination.replaceAll(sep, "/");
    const target = resolve(
      this.cwd,
      slashed.replace(/^~(?=\/|$)/, () => this.env.HOME ?? "~"),
    );
    const isFolder = attempt(`read the fixture ${source}`, () => statSync(source)).isDirectory();
    const goesInside =
      !isFolder && (slashed.endsWith("/") || lstatSync(target, { throwIfNoEntry: false })?.isDirectory());
    const path = goesInside ? join(target, basename(source)) : target;
    if (!this.sandbox?.contains(path))
      throw new InputError(`a fixture can be copied only into a sandbox, and ${path} is not in one`);
    this.sandbox.copyIn(source, path);
  }

  /** The first of a program's arguments that names a file in the user's folder, and nothing in the sandbox's. */
  leftOutside(args: readonly string[]): string | undefined {
    if (!this.sandbox?.contains(this.cwd)) return undefined;
    return args.find(
      (arg) => existsSync(arg) && statSync(arg).isFile() && !existsSync(resolve(this.cwd, arg)),
    );
  }

  /** Adds what programs expect of a home. It comes after the setup, which may make or link the same folders. */
  furnish(): void {
    this.sandbox?.makeDataFolder();
  }

  /** Runs a shell command off screen, and fails with its output unless it succeeds. */
  async run(command: string, signal?: AbortSignal): Promise<void> {
    this.commands ??= system.offScreenCommands();
    const child = this.commands.start(command, this);
    this.mayHaveCompany = true;
    this.runCount++;
    let output = "";
    const keep = (text: string): string => (output = (output + text).slice(-MOST_OUTPUT_CHARACTERS - 1));
    child.stdout?.setEncoding("utf8").on("data", keep);
    child.stderr?.setEncoding("utf8").on("data", keep);
    const closed = once(child, "close").catch(() => undefined);
    // A server that the command leaves running keeps the pipes open, so the exit is what counts.
    for (const pipe of [child.stdout, child.stderr]) (pipe as Socket | null)?.unref();
    const [code, killedBy] = (await once(child, "exit", { signal }).catch((error: unknown) => {
      throw signal?.aborted ? signal.reason : error;
    })) as [number | null, string | null];
    if (code === 0) return;
    await Promise.race([closed, delay(200)]);
    const tail = withoutCutStart(output).replaceAll("\r\n", "\n").trimEnd();
    const told = tail && `:\n${tail}`;
    throw new UnreadyError(`\`${command}\` failed with ${killedBy ?? `status ${code}`}${told}`);
  }

  /** Whether a command that was run off screen is running, or has left something that is. */
  get hasCompany(): boolean {
    this.mayHaveCompany &&= this.leftovers().length > 0;
    return this.mayHaveCompany;
  }

  private leftovers(): number[] {
    return this.commands?.members() ?? [];
  }

  /** Runs every teardown command, ends what commands left running and removes the sandbox; then fails if one did. */
  async close(): Promise<void> {
    const failures: unknown[] = [];
    while (this.teardowns.length > 0) {
      const { command, at } = this.teardowns.shift()!;
      const limit = new AbortController();
      const timer = setTimeout(
        () => limit.abort(new StepError(`\`${command}\` did not end within a minute`)),
        TEARDOWN_MS,
      );
      await this.run(command, limit.signal).catch((error: unknown) =>
        failures.push(at ? placed(error, at) : error),
      );
      clearTimeout(timer);
    }
    await endProcesses(() => this.leftovers());
    this.sandbox?.remove();
    this.cancelDuty();
    if (failures.length) throw failures[0];
  }

  private closeAtExit(isHurried: boolean): void {
    for (const { command } of isHurried ? [] : this.teardowns.splice(0))
      (this.commands ??= system.offScreenCommands()).finish(command, this, TEARDOWN_MS);
    killProcesses(() => this.leftovers());
    this.sandbox?.remove();
  }
}
