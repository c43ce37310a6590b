import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { decodeText } from "../model/encoding.js";
import { attempt, InputError, InputErrors, placed, type Warn } from "../model/errors.js";
import { LIMITS, withinLimit } from "../model/limits.js";
import { startOf } from "../model/location.js";
import { didYouMean } from "../model/names.js";
import { EDITOR_COMMANDS } from "./commands/editor.js";
import { FILM_COMMANDS } from "./commands/film.js";
import { INPUT_COMMANDS } from "./commands/input.js";
import { MOUSE_COMMANDS } from "./commands/mouse.js";
import { SETUP_COMMANDS } from "./commands/setup.js";
import { WAITING_COMMANDS } from "./commands/waiting.js";
import { Hiding } from "./hiding.js";
import { warnOfIdleSets } from "./idle-sets.js";
import { Lexer } from "./lexer.js";
import { PublicLines } from "./public-lines.js";
import { settingNamed } from "./settings.js";
import { promptVariableSlip } from "./slips.js";
import type { Command, Plan, Step, Tape } from "./tape.js";
import { Variables } from "./variables.js";

/** Every tape command, under the headings of the reference. */
export const COMMAND_GROUPS: Readonly<Record<string, readonly Command[]>> = {
  "Setting the scene": SETUP_COMMANDS,
  Keys: INPUT_COMMANDS,
  "The mouse": MOUSE_COMMANDS,
  "Waiting and checking": WAITING_COMMANDS,
  "The film": FILM_COMMANDS,
  "Inside an editor": EDITOR_COMMANDS,
};

const COMMANDS = Object.values(COMMAND_GROUPS).flat();
const NAMES = COMMANDS.flatMap(({ names }) => names);
const BY_NAME = new Map(
  COMMANDS.flatMap((command) => command.names.map((name) => [name.toLowerCase(), command])),
);
/** What keyboards and other tools call some commands. */
const SYNONYMS = {
  Return: "Enter",
  RET: "Enter",
  Esc: "Escape",
  Del: "Delete",
  PgUp: "PageUp",
  PgDn: "PageDown",
  ArrowUp: "Up",
  Control: "Ctrl",
  Meta: "Alt",
  Option: "Alt",
  Cmd: "Super",
  Press: "Keys",
  Send: "Type",
  Write: "Type",
  Pause: "Sleep",
  Delay: "Sleep",
  Include: "Source",
  Export: "Env",
  Run: "Setup",
  RightClick: "Click Right",
};
const MOST_ERRORS = 100;

function suggestCommand(word: string): string {
  const setting = settingNamed(word);
  if (setting) return `; did you mean "Set ${setting.name}"?`;
  const [, modifier, key] = /^(ctrl|alt|shift)-(.+)/i.exec(word) ?? [];
  return modifier ? `; did you mean "${modifier}+${key}"?` : didYouMean(word, NAMES, SYNONYMS);
}

/** A word that is no command may be a misspelt one, or be meant for the command before it on its line. */
function adviceOn(word: string, before: Command | undefined): string {
  if (!before) return suggestCommand(word);
  const isVariant = before.syntax.includes(`+${word}`);
  const suggestion = /^[A-Z]/.test(word) && !isVariant ? suggestCommand(word) : "";
  const isText = before.names.includes("Wait") && /^[a-z]/.test(word) && !isVariant;
  if (isText) return "; a text to wait for needs quotes";
  if (before.names.includes("Enter"))
    return suggestion || "; a key takes only a count, so to type this, write Type before it";
  const form = before.names.includes("Set")
    ? "a value with spaces needs quotes"
    : `the one before is written ${before.syntax}`;
  return suggestion || `; ${form}`;
}

/** Reads a script's file, within the limit on its size. */
export function readScript(path: string): Buffer {
  const stats = attempt(`read ${path}`, () => statSync(path));
  if (stats.isDirectory()) throw new InputError(`${path} is a folder, not a script`);
  withinLimit("bytes in a tape", stats.size);
  return attempt(`read ${path}`, () => readFileSync(path));
}

/** A plan that says nothing. */
export function emptyPlan(): Plan {
  return {
    look: {},
    settings: [],
    lookPlaces: {},
    outputSettings: {},
    outputs: [],
    screenshots: [],
    snapshots: [],
    requires: [],
    searchFolders: [],
    teardowns: [],
    plugins: [],
    masks: [],
    env: {},
    preparations: [],
  };
}

function refuseOtherKinds(text: string, file: string): void {
  const at = startOf(file);
  if (/^\s*\{\s*"/.test(text)) throw new InputError("this is a cast, not a tape; use `stopmo render`", at);
  if (/^\s*<[!a-z]/i.test(text))
    throw new InputError("this is a web page, not a tape; download the raw file", at);
  if (text.startsWith("{\\rtf")) throw new InputError("this is rich text; save the tape as plain text", at);
  if (text.includes("\0")) throw new InputError("this is not a text file", at);
}

/** What the parser tells its caller, and asks of it. */
export interface ParseOptions {
  readonly warn: Warn;
  /** Is given the path of each sourced file, even if the tape has mistakes. */
  readonly sources: Set<string>;
  /** Throws if a path names no format. */
  readonly checkOutput: (path: string) => unknown;
  /** Throws if a path's format cannot hold a screenshot. */
  readonly checkScreenshot: (path: string) => unknown;
  /** Is filled in, even if the tape has mistakes. Default: an empty one. */
  readonly plan?: Plan;
  /** Values for its variables, in place of their defaults. */
  readonly vars?: Readonly<Record<string, string>> | undefined;
}

class Parser {
  readonly plan: Plan;
  readonly variables: Variables;
  readonly hiding: Hiding;
  readonly steps: Step[] = [];
  readonly errors: InputError[] = [];
  readonly publicLines = new PublicLines();
  /** The real paths of the files being read, outermost first. */
  private readonly open: string[] = [];
  private hasStarted = false;
  private lastCommand: Command | undefined;
  /** Where the command being read starts in the outermost file. */
  private line = 1;
  commandCount = 0;

  constructor(private readonly options: ParseOptions) {
    this.plan = options.plan ?? emptyPlan();
    this.variables = new Variables(options.vars ?? {});
    this.hiding = new Hiding(options.warn);
  }

  read(bytes: Buffer, file: string): void {
    const text = decodeText(bytes, file);
    refuseOtherKinds(text, file);
    const lexer = new Lexer(text, file, this.options.warn, this.variables);
    this.open.push(existsSync(file) ? realpathSync(file) : file);
    while (
      !lexer.isAtEnd &&
      this.errors.length < MOST_ERRORS &&
      this.commandCount <= LIMITS["steps in a tape"]
    ) {
      try {
        this.readCommand(lexer);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.errors.push(placed(error, lexer.at) as InputError);
        lexer.skipLine(error.at!.file === file ? error.at!.line : lexer.at.line);
      }
    }
    this.open.pop();
  }

  private readCommand(lexer: Lexer): void {
    const start = lexer.mark();
    const before = lexer.isOnSameLine && start > 0 ? this.lastCommand : undefined;
    const name = lexer.take(/[A-Za-z]\w*/y) ?? lexer.take(/\S{1,40}/y)!;
    const command = BY_NAME.get(name.toLowerCase());
    if (/^["'`]/.test(name) && this.lastCommand?.names.includes("Enter"))
      throw lexer.wrong("this text has no command; to type it, write Type before it");
    if (!command) throw lexer.wrong(`unknown command "${name}"${adviceOn(name, before)}`);
    withinLimit("steps in a tape", ++this.commandCount);
    const { at } = lexer;
    const isSourced = this.open.length > 1;
    const wasHidden = this.hiding.isHidden;
    if (!isSourced) this.line = at.line;
    const run = command.read({
      lexer,
      name,
      at,
      plan: this.plan,
      hasStarted: this.hasStarted,
      hasFilmed: this.hiding.hasFilmed,
      suggestCommand,
      isSourced,
      // A command may return this call's value, and whatever it returns is taken for a step.
      warn: (message) => void this.options.warn(message, at),
      isCommand: (word, exactly) => (exactly ? NAMES.includes(word) : BY_NAME.has(word.toLowerCase())),
      checkOutput: this.options.checkOutput,
      checkScreenshot: this.options.checkScreenshot,
      declare: (variable, fallback) => this.variables.declare(variable, fallback, this.open.length),
      source: (path) => this.source(path, at.file),
    });
    this.hasStarted ||= command.kind !== undefined;
    this.plan.hasChecks ||= command.isCheck ?? false;
    this.lastCommand = command;
    const text = lexer.since(start);
    this.hiding.note(command, text, at, this.hasStarted);
    // A sourced tape may have hidden or shown.
    const { isHidden } = this.hiding;
    const isPrivate = command.isPrivate ?? (wasHidden && isHidden);
    if (!isSourced) this.publicLines.note({ line: at.line, text, isPrivate }, isHidden);
    if (run)
      this.steps.push({ at, line: this.line, text, isAction: command.kind === "action", isPrivate, run });
  }

  private source(written: string, from: string): void {
    const beside = join(dirname(from), written);
    const path = !isAbsolute(written) && !existsSync(written) && existsSync(beside) ? beside : written;
    this.options.sources.add(path);
    const bytes = readScript(path);
    if (this.open.includes(realpathSync(path)))
      throw new InputError(`${path} is already being read: these tapes source each other in a cycle`);
    withinLimit("levels of Source", this.open.length);
    this.read(bytes, path);
  }
}

/** Reads a tape and all that it sources, and reports every mistake at once. */
export function parseTape(bytes: Buffer, file: string, options: ParseOptions): Tape {
  const parser = new Parser(options);
  parser.read(bytes, file);
  const { plan, steps, errors } = parser;
  if (errors.length) throw errors.length === 1 ? errors[0] : new InputErrors(errors);
  if (parser.commandCount === 0)
    throw new InputError("the tape has no commands; `stopmo new` writes a starter", startOf(file));
  parser.hiding.noteEnd(steps, file, plan.hasChecks ?? false);
  warnOfIdleSets(plan, options.warn);
  for (const at of plan.maskedVariables?.values() ?? [])
    if (at) options.warn("the Mask above hides only this variable's earlier value; repeat it after this", at);
  const promptSlip = plan.promptVariableAt && !plan.launch && promptVariableSlip(plan.shell?.value);
  if (promptSlip) options.warn(promptSlip, plan.promptVariableAt);
  return {
    plan,
    steps,
    variableNames: parser.variables.names,
    lines: parser.publicLines.of(decodeText(bytes, file)),
    typings: parser.publicLines.typings,
  };
}
