import type { Matcher } from "../../model/pattern.js";
import type { Lexer } from "../lexer.js";
import { choice } from "../settings.js";
import { missedPatternSlip } from "../slips.js";
import type { Command } from "../tape.js";

/** Reads what must not be on the screen. A slip in it would pass unseen. */
function textToMiss(lexer: Lexer): Matcher | string {
  const pattern = lexer.textToFind();
  const [unknown] = typeof pattern === "string" ? lexer.variables.unknownIn(pattern) : [];
  const slip = unknown
    ? `no Var above declares {{${unknown}}}, so this looks for the braces themselves; if that is meant, write a /pattern/`
    : missedPatternSlip(pattern);
  if (slip) lexer.doubt(slip);
  return pattern;
}

/** The commands that let time pass, wait for the program, or check what it shows. */
export const WAITING_COMMANDS: readonly Command[] = [
  {
    names: ["Sleep"],
    syntax: "Sleep time",
    help: "Let time pass: `500ms`, `2s`, `1m`, or a bare number of seconds.",
    kind: "step",
    read({ lexer }) {
      const ms = lexer.durationMs("pause");
      return ({ session }) => session.sleep(ms);
    },
  },
  {
    names: ["Wait"],
    syntax: "Wait[+Line|+Screen|+Gone|+Prompt][@timeout] [/pattern/]",
    help: "Wait for a pattern on the cursor's line or on the screen, for it to leave the screen, or for the shell's command to end.",
    kind: "step",
    read({ lexer }) {
      const variant = lexer.take(/\+/y) ? choice(lexer, ["Line", "Screen", "Gone", "Prompt"]) : "Line";
      const timeoutMs = lexer.atTimeMs("timeout");
      if (timeoutMs === 0) throw lexer.wrong("a timeout must be more than zero");
      if (variant === "Prompt") return ({ session }) => session.waitForPrompt({ timeoutMs });
      const pattern = variant === "Gone" ? textToMiss(lexer) : (lexer.regex() ?? lexer.quoted());
      const options = {
        timeoutMs,
        scope: variant === "Line" ? "line" : "screen",
        not: variant === "Gone",
      } as const;
      return (playback) => playback.session.wait(pattern ?? playback.waitPattern, options);
    },
  },
  {
    names: ["Expect"],
    syntax: "Expect[+Not|+Line][@timeout] /pattern/, Expect+Exit status",
    help: "Assert on the screen, the cursor's line or the last command's status. It waits like `Wait`, but adds no time.",
    isCheck: true,
    kind: "step",
    read({ lexer }) {
      const variant = lexer.take(/\+/y) ? choice(lexer, ["Screen", "Line", "Not", "Exit"]) : "Screen";
      const timeoutMs = lexer.atTimeMs("timeout");
      if (variant === "Exit") {
        const status = lexer.number({ min: 0, max: 255, whole: true });
        return ({ session }) => session.expectExit(status, { timeoutMs });
      }
      const pattern = variant === "Not" ? textToMiss(lexer) : lexer.textToFind();
      return ({ session }) =>
        session.expect(pattern, {
          timeoutMs,
          scope: variant === "Line" ? "line" : "screen",
          not: variant === "Not",
        });
    },
  },
  {
    names: ["Snapshot"],
    syntax: 'Snapshot "name"',
    help: "Compare the screen's text and styles with a stored file.",
    isCheck: true,
    kind: "step",
    read({ lexer, plan }) {
      const name = lexer.string("a name for the snapshot");
      if (!/^[^/\\\0]+$/.test(name)) throw lexer.wrong("a snapshot's name cannot be empty or hold a slash");
      const earlier = plan.snapshots.find(({ value }) => value === name);
      if (earlier)
        lexer.doubt(`line ${earlier.at.line} has a snapshot of this name, so both screens must be the same`);
      plan.snapshots.push({ value: name, at: lexer.at });
      return ({ host }) => host.snapshot(name);
    },
  },
  {
    names: ["Suspend"],
    syntax: "Suspend",
    help: "Hand the keyboard to you until you press `Ctrl+]`.",
    kind: "step",
    read: () => (playback) => playback.host.suspend(),
  },
];
