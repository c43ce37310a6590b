import type { Command } from "../tape.js";

/** The commands that reach inside a launched Emacs, Vim or Neovim. */
export const EDITOR_COMMANDS: readonly Command[] = [
  {
    names: ["Call"],
    syntax: "Call command",
    help: "Run an editor command; the keys that follow answer its prompts.",
    kind: "action",
    read({ lexer }) {
      const command = lexer.string("a command's name");
      return ({ session }) => session.call(command);
    },
  },
  {
    names: ["Eval"],
    syntax: 'Eval (lisp), Eval "Vim script or Lua"',
    help: "Evaluate code, also in the middle of input.",
    kind: "action",
    read({ lexer }) {
      const code = lexer.code();
      return ({ session }) => session.eval(code);
    },
  },
  {
    names: ["Assert"],
    syntax: "Assert (code)",
    help: "Fail unless the code's value is true.",
    isCheck: true,
    kind: "step",
    read({ lexer }) {
      const code = lexer.code();
      return ({ session }) => session.assert(code);
    },
  },
  {
    names: ["Log"],
    syntax: "Log (code)",
    help: "Print the code's value, and write it to the `--log` file.",
    kind: "step",
    read({ lexer, at }) {
      const code = lexer.code();
      return async ({ session, host }) => host.log(await session.query(code), at);
    },
  },
  {
    names: ["Idle"],
    syntax: "Idle time",
    help: "Fire the idle timers due in that time, at once; in Vim and Neovim, `CursorHold`.",
    kind: "action",
    read({ lexer }) {
      const ms = lexer.durationMs("pause");
      return ({ session }) => session.idle(ms);
    },
  },
];
