import { firstWhere } from "../model/bisect.js";
import { InputError, type Location, placed, type Warn } from "../model/errors.js";
import { expandHome } from "../model/home.js";
import { withinLimit } from "../model/limits.js";
import { didYouMean } from "../model/names.js";
import { compilePattern, type Matcher } from "../model/pattern.js";
import { parseDurationMs, parseNumber, type Range } from "../model/quantities.js";
import { bracketSlip, escapeSlip, type TimeUse, unitSlip } from "./slips.js";
import type { Variables } from "./variables.js";

const BLANKS = /(?:\s+|#.*)*/y;
const NAME = /[A-Za-z][A-Za-z0-9]*/y;
const BARE_WORD = /[^\s"'`]+/y;
const QUOTED = /"[^"\n]*"|'[^'\n]*'|`[^`\n]*`/y;
const TIME = /[\d.]+(?:[ \t]*(?:ms|s|m|h)(?![A-Za-z])(?:[\d.]+(?:ms|s|m))*|[A-Za-z]*)/iy;
const VARIABLE = /\{\{[\w-]+\}\}[A-Za-z%]*/y;
const LONGEST_ADVICE = 2000;
const LISP_TOKEN = /"(?:[^"\\]|\\.)*"|(?<![\w-])\?\\?.|\\.|;[^\n]*|[()[\]]|[^"\\;()[\]?]+|\?/sy;
const JSON_TOKEN = /"(?:[^"\\\n]|\\.)*"|[{}]|[^"{}]+/y;

/** A pattern that matches just this text. */
export function literalPattern(text: string): string {
  return text.replace(/[$^*+?.()[\]{}|\\/]/g, "\\$&");
}

/** Reads a tape's tokens on demand. Which kind comes next depends on the command, so each command asks for its own. */
export class Lexer {
  private offset = 0;
  /** Where the last token began, and where it ended. */
  private start = 0;
  private end = 0;
  private readonly lineStarts = [0];

  constructor(
    private readonly text: string,
    private readonly file: string,
    private readonly warn: Warn,
    readonly variables: Variables,
  ) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
  }

  private locate(offset: number): Location {
    const index = firstWhere(this.lineStarts.length, (line) => this.lineStarts[line]! > offset) - 1;
    const start = this.lineStarts[index]!;
    const source = this.text.slice(start, (this.lineStarts[index + 1] ?? this.text.length + 1) - 1);
    return { file: this.file, line: index + 1, column: offset - start + 1, source };
  }

  /** The place of the last token taken. */
  get at(): Location {
    return this.locate(this.start);
  }

  /** The text from a mark, as `mark` gave it, to the end of the last token. */
  since(mark: number): string {
    return this.text.slice(mark, this.end);
  }

  /** Moves to the next token, past white space and comments, and gives its offset. */
  mark(): number {
    BLANKS.lastIndex = this.offset;
    BLANKS.test(this.text);
    return (this.offset = BLANKS.lastIndex);
  }

  get isAtEnd(): boolean {
    return this.mark() >= this.text.length;
  }

  /** Whether the next token is on the line where the last one ended. */
  get isOnSameLine(): boolean {
    return !this.isAtEnd && !this.text.slice(this.end, this.offset).includes("\n");
  }

  /** The comment that follows the last token on its line, if one does. */
  get comment(): string {
    return /^[ \t]*(#.*)/.exec(this.text.slice(this.end, this.mark()))?.[1] ?? "";
  }

  /** Whether the next token starts right where the last one ended. */
  get touches(): boolean {
    return this.mark() === this.end;
  }

  /** The next token if it matches a sticky pattern, without taking it. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.mark();
    return pattern.exec(this.text)?.[0];
  }

  /** Takes the next token if it matches a sticky pattern. */
  take(pattern: RegExp): string | undefined {
    const token = this.peek(pattern);
    if (token === undefined) return undefined;
    this.start = this.offset;
    this.offset += token.length;
    this.end = this.offset;
    return token;
  }

  /** An error about the last token taken. */
  wrong(message: string): InputError {
    return new InputError(message, this.at);
  }

  /** Warns of the last token taken. */
  doubt(message: string): void {
    this.doubter()(message);
  }

  /** A way to warn of the last token taken, after others have been. */
  doubter(): (message: string) => void {
    const { start } = this;
    return (message) => this.warn(message, this.locate(start));
  }

  /** An error about what stands where something else was expected. */
  expected(what: string): InputError {
    const found = this.isOnSameLine || this.end === 0 ? this.peek(/\S{1,40}/y) : undefined;
    const at = this.locate(found ? this.offset : this.end);
    if (found && /^[“”„‘’«»]/.test(found))
      return new InputError("typographic quotes cannot mark a string; use plain \" or '", at);
    const [color] = /^[ \t]*#[\da-f]{3,8}(?!\S)/i.exec(this.text.slice(this.end, this.end + 40)) ?? [];
    const advice = color ? `; # starts a comment, so write "${color.trim()}" in quotes` : "";
    return new InputError(`expected ${what}${found ? `, not ${found}` : " here"}${advice}`, at);
  }

  /** Runs a check of the last token, and places its error there. */
  checked<T>(check: () => T): T {
    try {
      return check();
    } catch (error) {
      throw placed(error, this.at);
    }
  }

  /** Goes to the end of a line, to read on after a mistake in it. */
  skipLine(line: number): void {
    this.end = this.offset = Math.max(this.end, (this.lineStarts[line] ?? this.text.length + 1) - 1);
  }

  /** Fills in the variables of the last token taken. */
  private expanded(text: string, escape?: (value: string) => string): string {
    const { names } = this.variables;
    for (const name of names.length ? this.variables.unknownIn(text) : []) {
      const hint = didYouMean(name, names);
      if (hint) this.doubt(`{{${name}}} stays as it is, since no Var above declares it${hint}`);
    }
    const spaced = Array.from(text.matchAll(/\{\{ +([\w-]+) *\}\}/g), ([, name]) => name!).find((name) =>
      names.includes(name),
    );
    if (spaced)
      this.doubt(`a variable with spaces in its braces stays as it is; did you mean {{${spaced}}}?`);
    return this.checked(() => this.variables.expand(text, escape));
  }

  /** Takes a variable that stands for a number, a time or a word, if one comes next. A unit may follow it. */
  variable(): string | undefined {
    const token = this.take(VARIABLE);
    if (token === undefined) return undefined;
    const [unknown] = this.variables.unknownIn(token);
    if (unknown)
      throw this.wrong(`no Var above declares "${unknown}"${didYouMean(unknown, this.variables.names)}`);
    return this.expanded(token);
  }

  peekName(): string | undefined {
    return this.peek(NAME);
  }

  name(what: string): string {
    const name = this.take(NAME);
    if (name === undefined) throw this.expected(what);
    return name;
  }

  /** Takes a string in quotes, if one comes next. A backslash in it is just a backslash. */
  quoted(): string | undefined {
    const token = this.take(QUOTED);
    const quote = token === undefined && this.take(/["'`]/y);
    if (quote) throw this.wrong(`this string has no closing ${quote} on its line`);
    if (token === undefined) return undefined;
    const slip = escapeSlip(token, this.text.slice(this.start, this.start + LONGEST_ADVICE));
    if (slip) this.doubt(slip);
    return this.expanded(token.slice(1, -1));
  }

  /** Takes a word without quotes, if one follows on the same line. */
  bare(): string | undefined {
    const word = this.isOnSameLine && !this.peek(/[“”„‘’«»]/y) ? this.take(BARE_WORD) : undefined;
    return word && this.expanded(word);
  }

  /** Takes a string, with or without quotes. */
  string(what: string): string {
    const text = this.quoted() ?? this.bare();
    if (text === undefined) throw this.expected(what);
    return text;
  }

  /** Takes a path, in which `~` is the home of whoever runs the tape. */
  path(what = "a path"): string {
    return expandHome(this.string(what));
  }

  /** Takes a number as it is written, with its percent sign if it has one. */
  numeral(): string {
    const token = this.variable() ?? this.take(/-?[\d.]+(?:[ \t]*%)?/y);
    if (token === undefined) throw this.expected("a number");
    return token.replace(/\s/g, "");
  }

  number(range: Range): number {
    const token = this.numeral();
    return this.checked(() => parseNumber(token, range));
  }

  /** Takes a count if one comes next; otherwise it is 1. */
  count(): number {
    if (!this.peek(/\d|\{\{/y)) return 1;
    const count = this.number({ min: 0, max: Infinity, whole: true });
    return this.checked(() => withinLimit("repeats", count));
  }

  durationMs(use: TimeUse): number {
    const token = this.variable() ?? this.take(TIME);
    if (token === undefined) throw this.expected("a time, like 500ms or 2s");
    const ms = this.checked(() => parseDurationMs(token));
    const slip = unitSlip(token, use);
    if (slip) this.doubt(slip);
    return ms;
  }

  /** Takes `@time`, if it comes next. */
  atTimeMs(use: TimeUse = "delay"): number | undefined {
    return this.take(/@/y) ? this.durationMs(use) : undefined;
  }

  /** Takes `/pattern/`, if it comes next. */
  regex(flags = ""): Matcher | undefined {
    const token = this.take(/\/(?:[^/\\\n]|\\.)*\/(?:[ims]+\b)?/y);
    if (token === undefined && this.take(/\//y))
      throw this.wrong("this pattern has no closing / on its line");
    if (token === undefined) return undefined;
    const close = token.lastIndexOf("/");
    const slip = bracketSlip(token.slice(1, close));
    if (slip) this.doubt(slip);
    const source = this.expanded(token.slice(1, close), literalPattern);
    return this.checked(() => compilePattern(source, flags + token.slice(close + 1)));
  }

  /** Takes a pattern in which `^` and `$` match on every row, or a string to be found as it is. */
  textToFind(what = 'a /pattern/ or a "string"'): Matcher | string {
    const pattern = this.regex("m") ?? this.quoted();
    if (pattern === undefined) throw this.expected(what);
    return pattern;
  }

  private balanced(tokens: RegExp, what: string): string {
    this.start = this.mark();
    tokens.lastIndex = this.start;
    for (let depth = 0, token; (token = tokens.exec(this.text)?.[0]);) {
      if (/^[([{]$/.test(token)) depth++;
      else if (/^[)\]}]$/.test(token) && --depth === 0)
        return this.text.slice(this.start, (this.end = this.offset = tokens.lastIndex));
    }
    throw this.wrong(`this ${what} is never closed`);
  }

  /** Takes a JSON object, which may span lines, if one comes next. */
  json(): string | undefined {
    return this.peek(/\{(?!\{)/y) && this.expanded(this.balanced(JSON_TOKEN, "{"));
  }

  /** Takes code for an editor: a Lisp form, which may span lines, a symbol, or a string. */
  code(): string {
    return this.peek(/\(/y)
      ? this.expanded(this.balanced(LISP_TOKEN, "("))
      : this.string("a Lisp form, or code in a string");
  }
}
