// Things that a tape may say, as in VHS, but that its author is unlikely to mean. Each function gives the warning.
import { readFileSync, statSync } from "node:fs";
import { basename, resolve } from "node:path";
import { looksLikePattern, type Matcher } from "../model/pattern.js";
import type { Plan, Said } from "./tape.js";

/** What a time is for: the delay before a key or a line, a pause, or a timeout. */
export type TimeUse = "delay" | "pause" | "timeout";

/** From these counts on, a time in seconds or minutes was more likely meant in milliseconds. */
const UNLIKELY_FROM: Record<TimeUse, number> = { delay: 5, pause: 100, timeout: 1000 };
const QUOTED_PATTERN = "a string is found as it is; write a pattern between slashes, without quotes";
const QUOTES = ['"', "'", "`"];
const ENDS_IN_SHELL_STATE = /(?:^|[;&|]) *(cd|export|alias|unset|source|\.) +([^\s;&|]*)[^;&|]*$/;
const ONLY_ASSIGNS = /^ *\w+=[^\s;&|]*( +\w+=[^\s;&|]*)* *$/;

/** For a time that lacks its `ms`, or the `s` of it. */
export function unitSlip(written: string, use: TimeUse): string | undefined {
  const [, count, minutes] = /^([\d.]+)\s*(m)?$/i.exec(written) ?? [];
  if (count === undefined || Number(count) < UNLIKELY_FROM[use]) return undefined;
  const certain = minutes ? `${Number(count) * 60}s` : `${count}s`;
  return `${written} means ${count} ${minutes ? "minutes" : "seconds"}; did you mean ${count}ms? If not, write ${certain}`;
}

/** Advice on writing a text that holds quotes. */
function otherQuotes(text: string): string {
  const quote = QUOTES.find((mark) => !text.includes(mark));
  return quote
    ? `write ${quote}${text}${quote}`
    : "split the text, and put each part in quotes that it does not hold";
}

/** For a string in which a backslash was meant to escape a quote. `rest` is its line from the opening quote on. */
export function escapeSlip(string: string, rest: string): string | undefined {
  const quote = string[0]!;
  if (!string.endsWith(`\\${quote}`)) return undefined;
  const [, meant] = new RegExp(String.raw`^.((?:[^${quote}\\\n]|\\.)*)${quote}(?!\S)`).exec(rest) ?? [];
  if (meant === undefined || meant.length <= string.length - 2) return undefined;
  const advice = otherQuotes(meant.replaceAll(`\\${quote}`, quote));
  return `a backslash does not escape a quote, so this string ends at the next ${quote}; ${advice}`;
}

/** For the parts of a text that touch, as in `"echo "a""`. They are joined with spaces, and lose their quotes. */
export function nestingSlip(written: string): string {
  const isQuoted = QUOTES.includes(written[0]!) && written.endsWith(written[0]!);
  return `these quotes are not typed, but split the text; ${otherQuotes(isQuoted ? written.slice(1, -1) : written)}`;
}

/** For a value of `Env` that expects a shell to fill it in. */
export function expansionSlip(name: string, value: string): string | undefined {
  if (/^\$\{?(?!(HOME|PATH|PWD)\b)[A-Z_]{2,}\}?$/.test(value))
    return `Env does not expand ${value}; the program inherits your variables, or give the value by Var and --var`;
  const [unfilled] = /PS\d|PROMPT|COMMAND|OPTS/.test(name)
    ? []
    : (/^\$\(.*\)$|(?<=^\w+ )\$\{?[A-Z_]{2,}\}?$/.exec(value) ?? []);
  if (unfilled) return `Env does not expand ${unfilled}; export ${name} in a hidden step`;
  if (value.startsWith("~/")) return `Env does not expand ~; export ${name} in a hidden step`;
  const references = Array.from(value.matchAll(/\$\{?(\w+)\}?/g));
  const [found] = references.find(([, other]) => [name, "HOME", "PATH", "PWD"].includes(other!)) ?? [];
  if (!found) return undefined;
  const advice =
    name === "PATH" ? "to add a folder to the PATH, write Path ./folder" : `export ${name} in a hidden step`;
  return `Env does not expand ${found}; ${advice}`;
}

/** For a string that looks like a pattern, where to find nothing is no failure. */
function quotedPatternSlip(text: string | Matcher | undefined): string | undefined {
  return typeof text === "string" && looksLikePattern(text) ? QUOTED_PATTERN : undefined;
}

/** For a pattern, as it is written, that is only a word in brackets, and so matches nearly anywhere. */
export function bracketSlip(source: string): string | undefined {
  return /^\[(ok|OK|[A-Z]?[a-z]{3,}|[A-Z]{4,})\]$/.test(source)
    ? `${source} matches any one of those letters; to find the brackets too, write "${source}"`
    : undefined;
}

/** For text that must be absent, where the milder signs of a pattern count too, as a check that cannot fail is worse. */
export function missedPatternSlip(text: string | Matcher): string | undefined {
  const hasSign = typeof text === "string" && /^\^\w\w|[a-z]\|[a-z]|\[([a-z])\1\]\w|^\(\?i\)/i.test(text);
  return hasSign ? QUOTED_PATTERN : quotedPatternSlip(text);
}

/** Whether a mask's text names a variable, and so is not the secret that this holds. */
export function namesVariable(text: string): boolean {
  return /^(\$\{?[A-Z_]+\}?|[A-Z]+(_[A-Z]+)*_(TOKEN|KEY|SECRET|PASS(WORD)?)=?)$/.test(text);
}

/** For a `Mask` that will not hide or show what its author expects. */
export function maskSlip(pattern: string | Matcher, replacement: string): string | undefined {
  const text = typeof pattern === "string" ? pattern : undefined;
  if (text === undefined && /(?<!\\)[\w=-]\*\/[ims]*$/.test(String(pattern)))
    return "a * repeats only the character before it; for the rest of a word, write \\S*";
  if (text === undefined)
    return /\$\{?\d/.test(replacement)
      ? "groups are not filled in, so this is shown as it stands; match only the secret"
      : undefined;
  const isRenaming = /^[A-Z_]+_[A-Z]+=?$/.test(replacement) && !text.startsWith("$");
  return namesVariable(text) && !isRenaming
    ? `Mask does not expand variables of the environment; give a pattern, or the value by Var and --var`
    : quotedPatternSlip(text);
}

/** For a prompt with a shell's own codes. A Windows path has none. */
export function promptSlip(prompt: string): string | undefined {
  const [code] =
    /\\([uhwW](?!\w)|\[|e\[|033)|%(~|n@|F\{)|\$\(\w/.exec(prompt.replace(/^[A-Z]:\\.*/, "")) ?? [];
  return (
    code &&
    `a prompt is plain text, so ${code} is shown as it stands; for the shell's codes, set PS1 in a hidden step`
  );
}

/** For a caption with `\n` between its words. One in quotes or in a Windows path is meant to be seen. */
export function captionSlip(text: string): string | undefined {
  return /[\w.,:!]\\n\w/.test(text) && !/["`]|\B'\S|\b[A-Z]:\\|\\\w+[.\\]\w/.test(text)
    ? "\\n is shown as two characters; a long caption wraps by itself"
    : undefined;
}

/** For `Env PS1`, given the tape's shell. */
export function promptVariableSlip(shell = ""): string | undefined {
  const [name] = /^(zsh|fish|nu|xonsh|pwsh|powershell|cmd)\b/.exec(basename(shell)) ?? [];
  return name && `${name} does not take its prompt from PS1 here; use Set Prompt`;
}

/** Whether a file that is sourced is for the shell's own state, by its name or by what it holds. */
function setsUpShell(file: string): boolean {
  if (/^activate|\b(set)?env\b|^\..*(rc|profile)$/.test(basename(file))) return true;
  try {
    return statSync(file).isFile() && /^\s*(export |alias |PATH=)/m.test(readFileSync(file, "utf8"));
  } catch {
    // The run says what is wrong with it.
    return false;
  }
}

/** For a `Setup` whose last act would matter only to a shell that stayed. */
export function setupSlip(command: string): string | undefined {
  const bare = command.replace(/'[^']*'|"[^"]*"|\$\([^)]*\)/g, "x");
  const [, last = ONLY_ASSIGNS.test(bare) && "variable", file = ""] = ENDS_IN_SHELL_STATE.exec(bare) ?? [];
  const isSource = last === "." || last === "source";
  if (!last || (isSource && !setsUpShell(file))) return undefined;
  const advice = `${last === "export" || last === "variable" ? "use Env, or " : ""}type it in a hidden step`;
  return `Setup has a shell of its own, so its ${isSource ? "source" : last} does not reach the program; ${advice}`;
}

/** For a path that the tape already writes, however that is spelled. */
export function clashSlip(path: string, { outputs, screenshots }: Plan): string | undefined {
  const isSame = ({ value }: Said<string>): boolean => resolve(value) === resolve(path);
  const output = outputs.find(isSame);
  const earlier = output ?? screenshots.find(isSame);
  return (
    earlier &&
    `this replaces the ${output ? "output" : "screenshot"} of line ${earlier.at.line}; give each its own name`
  );
}

/** For a path to be written that expects a shell to fill it in. */
export function pathSlip(path: string): string | undefined {
  const [unfilled] = /\$(\{\w+\}|\([^)]*\)|[A-Za-z_]\w*)|%[A-Z_]{2,}%/.exec(path) ?? [];
  return (
    unfilled &&
    `a path does not expand ${unfilled}, so that is part of its name; write ~ for your home, or give the value by Var and --var`
  );
}
