import { expect, test } from "vitest";
import { rowText } from "../../src/model/screen.js";
import { delayLines } from "../../src/timeline/line-delay.js";
import { screenOf } from "../support/terminal-output.js";

/** Two frames, delayed: one after some output, and one after more. */
function delayed(before, more, delayMs = 40) {
  const frames = [
    { screen: screenOf(before, 10, 5), durationMs: 100 },
    { screen: screenOf(before + more, 10, 5), durationMs: 500, key: "RET" },
  ];
  return [...delayLines(frames, (_, index) => index && delayMs)].slice(1);
}

const textsOf = (frames) => frames.map(({ screen }) => screen.rows.map(rowText).join("|"));

test("lines that arrive at once are shown one by one, and the key goes with the first", () => {
  const frames = delayed("> ls", "\r\na\r\nb\r\nc\r\n> ");
  expect(textsOf(frames)).toEqual(["> ls|a|||", "> ls|a|b||", "> ls|a|b|c|>"]);
  expect(frames.map(({ durationMs, key, screen }) => [durationMs, key, screen.cursor.row])).toEqual([
    [40, "RET", 2],
    [40, undefined, 3],
    [500, undefined, 4],
  ]);
});

test("the screen scrolls a row at a time", () => {
  expect(textsOf(delayed("1\r\n2\r\n> ls", "\r\na\r\nb\r\nc\r\n> "))).toEqual([
    "1|2|> ls|a|",
    "2|> ls|a|b|",
    "> ls|a|b|c|>",
  ]);
});

test("of more than a screenful, the rows that stay scroll in", () => {
  expect(textsOf(delayed("> seq", "\r\n1\r\n2\r\n3\r\n4\r\n5\r\n6\r\n> "))).toEqual([
    "> seq|3|||",
    "> seq|3|4||",
    "> seq|3|4|5|",
    "3|4|5|6|>",
  ]);
});

test("a cleared screen fills from the top", () => {
  expect(textsOf(delayed("x\r\n> go", "\x1b[H\x1b[2Ja\r\nb\r\n> "))).toEqual(["a||||", "a|b|>||"]);
});

test.each([
  ["a typed letter", "1\r\n2\r\n3\r\n4\r\n> l", "s"],
  ["one line", "> pwd", "\r\n/\r\n> "],
  ["a redraw in place", "a 1\r\nb 1\r\nc 1\r\n", "\x1b[Ha 2\r\nb 2\r\nc 2\r\n"],
  ["a full-screen program", "> vi", "\x1b[H\x1b[2Ja\r\nb\r\nc\r\n~\r\n~\x1b[4H"],
])("%s is left as it is", (_, before, more) => {
  expect(delayed(before, more)).toHaveLength(1);
});

test("a delay of zero adds nothing", () => {
  expect(delayed("> ls", "\r\na\r\nb\r\nc\r\n> ", 0)).toHaveLength(1);
});
