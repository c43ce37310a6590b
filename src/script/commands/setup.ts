import { dirname, resolve } from "node:path";
import type { Workspace } from "../../session/workspace.js";
import { readSetting } from "../settings.js";
import { expansionSlip, setupSlip } from "../slips.js";
import type { Command, Reading, Run } from "../tape.js";
import { VARIABLE_NAME } from "../variables.js";

/** Something to do in the workspace: before the program starts, or in its turn if it comes after the first step. */
function preparation(
  { plan, at, hasStarted }: Reading,
  value: (workspace: Workspace, signal: AbortSignal) => unknown,
): Run | void {
  if (hasStarted) return ({ workspace }, signal) => value(workspace, signal);
  plan.preparations.push({ value, at });
}

function beforeStart({ lexer, hasStarted, name }: Reading): void {
  if (hasStarted) throw lexer.wrong(`${name} must come before the first step`);
}

const besideTape = ({ at, lexer }: Reading): string => resolve(dirname(at.file), lexer.path());

/** The commands that set the scene. */
export const SETUP_COMMANDS: readonly Command[] = [
  { names: ["Set"], syntax: "Set Name value", help: "Change a setting.", read: readSetting },
  {
    names: ["Launch"],
    syntax: 'Launch "vim --clean a.py"',
    help: "Run this instead of a shell, through `sh` if it has pipes or the like. The film ends with the last step, even if it still runs; `Wait+Prompt` waits for its exit and its last screen.",
    read(reading) {
      const { lexer, plan } = reading;
      beforeStart(reading);
      if (plan.launch) throw lexer.wrong("a tape can launch only one program");
      plan.launch = { value: lexer.string("a command line"), at: lexer.at };
      if (!plan.launch.value.trim()) throw lexer.wrong("the command line is empty");
    },
  },
  {
    names: ["Require"],
    syntax: "Require program",
    help: "Fail before anything runs unless the program is installed. After the first step, it only warns.",
    read({ lexer, plan, hasStarted }) {
      const program = lexer.path("a program's name");
      if (!hasStarted) return void plan.requires.push({ value: program, at: lexer.at });
      // VHS passes over a late one, and the steps before it may have changed the shell's PATH.
      return ({ host }) => host.warnUnlessInstalled(program);
    },
  },
  {
    names: ["Path"],
    syntax: "Path ./bin",
    help: "Put a folder from beside the tape first on the PATH, for the whole run.",
    read: (reading) =>
      void reading.plan.searchFolders.unshift({ value: besideTape(reading), at: reading.lexer.at }),
  },
  {
    names: ["Env"],
    syntax: 'Env NAME "value"',
    help: "Set a variable for the whole run, wherever the command stands.",
    isPrivate: true,
    read({ lexer, plan, hasStarted }) {
      const name = lexer.string("a variable's name");
      if (!/^[^=\s\0]+$/.test(name))
        throw lexer.wrong('write the name and the value apart, as in Env NAME "value"');
      const value = lexer.string("the variable's value");
      const slip = expansionSlip(name, value);
      if (slip) lexer.doubt(slip);
      else if (hasStarted && Object.hasOwn(plan.env, name))
        lexer.doubt(
          `Env holds for the whole run, so this ${name} applies from the start; export it in a hidden step`,
        );
      if (name === "PATH") plan.searchPathAt = lexer.at;
      if (name === "PS1") plan.promptVariableAt = lexer.at;
      plan.env[name] = value;
    },
  },
  {
    names: ["Var"],
    syntax: 'Var name "default"',
    help: "Let `{{name}}` stand for a value from here on; `--var name=value` overrides the default.",
    isPrivate: true,
    read({ lexer, declare, plan, at }) {
      const name = lexer.take(new RegExp(VARIABLE_NAME, "y"));
      if (name === undefined) throw lexer.expected("a variable's name");
      if (lexer.peek(/=/y))
        throw lexer.wrong(`write the name and the value apart, as in Var ${name} "value"`);
      const isLate = lexer.variables.wasMissed(name);
      // A Mask of the name in braces would hide it here too.
      const shown = plan.maskedVariables?.has(name) ? `the variable ${name}` : `{{${name}}}`;
      if (isLate) lexer.doubt(`${shown} is used above, where it stays as it is; move this up`);
      const before = lexer.variables.valueFor(name);
      declare(name, lexer.string("its default value"));
      if (!isLate && plan.maskedVariables?.has(name) && lexer.variables.valueFor(name) !== before)
        plan.maskedVariables.set(name, at);
    },
  },
  {
    names: ["Source"],
    syntax: "Source other.tape",
    help: "Read another tape here, all but its `Output`. The path starts from the working directory, or else from this tape's folder.",
    read: (reading) => reading.source(reading.lexer.path("a tape's path")),
  },
  {
    names: ["Fixture"],
    syntax: "Fixture source [destination]",
    help: "Copy a file or folder from beside the tape into the sandbox, and turn the sandbox on.",
    read(reading) {
      const { lexer, plan } = reading;
      const source = besideTape(reading);
      const next = lexer.peek(/\S+/y);
      const destination =
        lexer.isOnSameLine && !reading.isCommand(next!, true) ? lexer.string("a path") : undefined;
      plan.sandbox ??= true;
      return preparation(reading, (workspace) => workspace.copyIn(source, destination));
    },
  },
  {
    names: ["Plugin"],
    syntax: "Plugin path",
    help: "Give the launched editor a package or plugin, a file or folder, from beside the tape.",
    read(reading) {
      beforeStart(reading);
      reading.plan.plugins.push(besideTape(reading));
    },
  },
  {
    names: ["Setup"],
    syntax: 'Setup "command"',
    help: "Run a command off screen, in its turn and in an `sh` of its own; the tape fails if it does.",
    isPrivate: true,
    read(reading) {
      const command = reading.lexer.string("a command");
      const slip = setupSlip(command);
      if (slip) reading.lexer.doubt(slip);
      if (reading.hasStarted) return ({ session }) => session.run(command);
      return preparation(reading, (workspace, signal) => workspace.run(command, signal));
    },
  },
  {
    names: ["Teardown"],
    syntax: 'Teardown "command"',
    help: "Run a shell command off screen after the terminal's programs have ended, whatever happened but a failed `Require`. If it fails, so does the run.",
    isPrivate: true,
    read: ({ lexer, plan, at }) => void plan.teardowns.push({ value: lexer.string("a command"), at }),
  },
  {
    names: ["Skip"],
    syntax: 'Skip "why"',
    help: "Have `stopmo test` pass over this tape.",
    read: ({ lexer, plan }) => void (plan.skip = lexer.quoted() ?? ""),
  },
  {
    names: ["ExpectFailure"],
    syntax: 'ExpectFailure "why"',
    help: "Have `stopmo test` pass this tape only if it fails.",
    read: ({ lexer, plan }) => void (plan.expectFailure = lexer.quoted() ?? ""),
  },
];
