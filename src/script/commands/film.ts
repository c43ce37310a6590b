import { readOutputFlags } from "../output-flags.js";
import { captionSlip, clashSlip, maskSlip, pathSlip } from "../slips.js";
import type { Command } from "../tape.js";

/** The commands that decide what is filmed, and where it goes. */
export const FILM_COMMANDS: readonly Command[] = [
  {
    names: ["Output"],
    syntax: "Output path [flags]",
    help: "Write the film there; the ending picks the format. There may be several, each with look and output flags of its own.",
    read({ lexer, plan, isSourced, checkOutput, warn }) {
      const value = lexer.path();
      const { at } = lexer;
      lexer.checked(() => checkOutput(value));
      if (/\.[a-z\d]{3,5},\S/i.test(value))
        lexer.doubt("this is one file's name, comma and all; give each output a line of its own");
      const flags = readOutputFlags(lexer);
      if (isSourced) return;
      const slip = clashSlip(value, plan) ?? pathSlip(value);
      if (slip) warn(slip);
      plan.outputs.push({ value, at, flags });
    },
  },
  {
    names: ["Screenshot"],
    syntax: "Screenshot path",
    help: "Write the screen as it is now, even during `Hide`, as a `.png` or an `.svg`.",
    kind: "step",
    read({ lexer, plan, checkScreenshot }) {
      const path = lexer.path();
      lexer.checked(() => checkScreenshot(path));
      const slip = clashSlip(path, plan) ?? pathSlip(path);
      if (slip) lexer.doubt(slip);
      plan.screenshots.push({ value: path, at: lexer.at });
      return ({ host }) => host.screenshot(path);
    },
  },
  {
    names: ["Hide"],
    syntax: "Hide",
    help: "Stop filming; steps still run.",
    hides: true,
    read: () => (playback) => playback.session.hide(),
  },
  {
    names: ["Show"],
    syntax: "Show",
    help: "Film again, once the shell has taken what was typed ahead.",
    hides: false,
    read: () => (playback) => playback.session.show(),
  },
  {
    names: ["Caption"],
    syntax: 'Caption "text"',
    help: 'Show a caption under the terminal; `""` clears it.',
    read({ lexer }) {
      const isOff = lexer.peek(/off(?!\S)/iy);
      const text = lexer.string("a caption");
      if (isOff) lexer.doubt('this caption reads "off"; to clear one, write Caption ""');
      const slip = captionSlip(text);
      if (slip) lexer.doubt(slip);
      return ({ session }) => session.caption(text);
    },
  },
  {
    names: ["Highlight"],
    syntax: "Highlight /pattern/, Highlight off",
    help: "Draw the eye to the matches, wherever they move, and dim the rest.",
    read({ lexer }) {
      const pattern = lexer.take(/off\b/iy) ? undefined : lexer.textToFind('a /pattern/, a "string" or off');
      return ({ session }) => session.highlight(pattern);
    },
  },
  {
    names: ["Marker"],
    syntax: 'Marker "name"',
    help: "Set a chapter mark in the cast.",
    read({ lexer }) {
      const name = lexer.string("a name for the marker");
      return ({ session }) => session.marker(name);
    },
  },
  {
    names: ["Mask"],
    syntax: 'Mask /pattern/ "text"',
    help: "Replace secrets or volatile text in every frame of every output, wherever the command stands.",
    isPrivate: true,
    read({ lexer, plan, warn, at, isCommand }) {
      const isGiven = lexer.peek(/["'`]\{\{/y) !== undefined;
      const variable = lexer.peek(/["'`]\{\{[\w-]+\}\}/y)?.slice(3, -2);
      if (variable) (plan.maskedVariables ??= new Map()).set(variable, undefined);
      const pattern = lexer.textToFind();
      const between = lexer.isOnSameLine ? lexer.peek(/[^\s"'`]+(?=[ \t]+["'`])/y) : undefined;
      if (between && isCommand(between, true)) throw lexer.expected("the text to show in its place");
      if (typeof pattern !== "string" && between)
        throw lexer.wrong("a pattern ends at its second /; put a path in quotes");
      const replacement = lexer.string("the text to show in its place");
      const slip = maskSlip(pattern, replacement);
      if (slip && !isGiven) warn(slip);
      plan.masks.push({ pattern, replacement, at });
    },
  },
];
