import { createRequire } from "node:module";
import type * as re2 from "re2js";
import { causeOf, InputError } from "./errors.js";
import { backtrackingSpans, toRegExp } from "./pattern-backtracking.js";

/** Where a match starts and ends in a text, in UTF-16 units. */
export interface TextSpan {
  readonly start: number;
  readonly end: number;
}

/** A pattern that does its own matching, as those of tapes do in order to take linear time. */
export interface Matcher {
  /** Every match, from left to right and without overlaps; empty ones included. */
  spans(text: string): Iterable<TextSpan>;
  /** The pattern as messages quote it. */
  toString(): string;
}

/** What to look for in a text. A string stands for itself. */
export type Pattern = string | RegExp | Matcher;

/** Gives any pattern the one face. */
export function matcherOf(pattern: Pattern): Matcher {
  if (typeof pattern !== "string" && !(pattern instanceof RegExp)) return pattern;
  const isText = typeof pattern === "string";
  const everywhere = isText
    ? new RegExp(pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "g")
    : new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, "")}g`);
  return {
    *spans(text) {
      for (const match of text.matchAll(everywhere))
        yield { start: match.index, end: match.index + match[0].length };
    },
    toString: () => (isText ? JSON.stringify(pattern) : String(pattern)),
  };
}

/** Whether a pattern matches anywhere in a text. */
export function matches(pattern: Pattern, text: string): boolean {
  const [first] = matcherOf(pattern).spans(text);
  return first !== undefined;
}

/** Anything in a pattern but plain text and anchors, once its escaped punctuation is taken out. */
const OPERATOR = /[\\.*+?()[\]{}|]/;
const ESCAPED_PUNCTUATION = /\\[!-/:-@[-`{-~]/g;

function linearSpans(source: string, flags: string): Matcher["spans"] {
  // Loading takes longer than many a whole tape.
  const { RE2JS } = createRequire(import.meta.url)("re2js") as typeof re2;
  const compiled = RE2JS.compile(flags ? `(?${flags})${source}` : source);
  return function* (text) {
    const search = compiled.matcher(text);
    while (search.find()) yield { start: search.start(), end: search.end() };
  };
}

function spansOf(source: string, flags: string): Matcher["spans"] {
  if (!OPERATOR.test(source.replace(ESCAPED_PUNCTUATION, ""))) {
    const plain = matcherOf(toRegExp(source, flags)!);
    return (text) => plain.spans(text);
  }
  try {
    return linearSpans(source, flags);
  } catch (error) {
    const beyondGo = toRegExp(source, flags);
    if (beyondGo) return (text) => backtrackingSpans(beyondGo, text, `/${source}/`);
    const cause = causeOf(error).replace(/^error parsing regexp: |: `.*/gs, "");
    throw new InputError(`/${source}/ is not a valid pattern: ${cause}`);
  }
}

/**
 * Compiles a pattern in Go's syntax, which VHS uses, to match in linear time. `flags` may hold `i`, `m` and `s`.
 * Look-around and back-references, which Go lacks, work too, under a time limit.
 */
export function compilePattern(source: string, flags = ""): Matcher {
  return { spans: spansOf(source, flags), toString: () => `/${source}/${flags.includes("i") ? "i" : ""}` };
}

/** Whether a text that will be found as it is was likely meant as a pattern. */
export function looksLikePattern(text: string): boolean {
  return /^\/.+\/[ims]*$|\\[wdS][+*{]|\.[+*]/.test(text);
}
