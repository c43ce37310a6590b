import type { CommandWords } from "./system.js";

/**
 * The words of a command line without their quotes, or nothing if it takes a shell to run it. `word` matches a word
 * with none of the shell's syntax in it, and `builtIn` a first word that is not a program.
 */
export function plainWords(line: string, word: RegExp, builtIn: RegExp): CommandWords | undefined {
  const [file, ...args] = (line.match(word) ?? []).map((text) =>
    text.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"),
  );
  // A line break between words ends a command.
  const isPlain = file !== undefined && /^[ \t]*$/.test(line.trim().replace(word, "")) && !builtIn.test(file);
  return isPlain ? [file, ...args] : undefined;
}
