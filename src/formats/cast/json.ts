import { firstWhere } from "../../model/bisect.js";
import { InputError, type Location } from "../../model/errors.js";

/** The place of an offset in a text that starts on a given line. */
export function locationIn(text: string, offset: number, file: string, firstLine: number): Location {
  const start = offset ? text.lastIndexOf("\n", offset - 1) + 1 : 0;
  const end = text.indexOf("\n", offset);
  const line = firstLine + text.slice(0, start).split("\n").length - 1;
  return { file, line, column: offset - start + 1, source: text.slice(start, end < 0 ? undefined : end) };
}

function failure(text: string): string {
  try {
    JSON.parse(text);
    return "";
  } catch (error) {
    return (error as Error).message;
  }
}

/** V8 gives no position for an unexpected token; the shortest start of the text that has one ends on it. */
function errorOffset(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message)?.[1];
  if (position) return Number(position);
  return firstWhere(text.length, (end) => failure(text.slice(0, end + 1)).startsWith("Unexpected token"));
}

/** Parses JSON; a mistake is reported with its place and cause. */
export function parseJson(text: string, file: string, firstLine: number): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const offset = errorOffset(text, message);
    let cause = message
      .replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "")
      .replace(/^./, (first) => first.toLowerCase());
    if (offset >= text.trimEnd().length) cause = "it ends too soon";
    else if (/[“”„‘’]/.test(text[offset]!)) cause = 'it has typographic quotes where plain " ones belong';
    throw new InputError(`this is not valid JSON: ${cause}`, locationIn(text, offset, file, firstLine));
  }
}
