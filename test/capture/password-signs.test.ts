import { expect, test } from "vitest";
import { replay } from "../../src/capture/replay.js";

/** The keys of the frames of a cast whose events are a second apart. Each is output, or input if it is in a list. */
function keysOf(parts, hasPasswords = true) {
  const events = parts
    .flatMap((part) => (Array.isArray(part) ? part.map((data) => ["i", data]) : [["o", part]]))
    .map(([code, data], index) => ({ timeMs: index * 1000, code, data }));
  const options = { cols: 40, rows: 4, windowMs: 0, lastFrameMs: () => 1, hasPasswords };
  return [...replay(events, options)].flatMap(({ key }) => key ?? []).join(" ");
}

const answered = (text, answer) => [...text].flatMap((key) => [[key], answer ?? key]);
const TICK = (time) => `\x1b7\x1b[4;1H${time}\x1b8`;

test.each([
  ["at a question", ["Password: ", [..."hunter2\r"], "\r\nWelcome"], "RET"],
  ["that is short", ["PIN: ", [..."12\r"], "\r\nWelcome"], "RET"],
  ["without a question", ["> read -s\r\n", [..."hunter2\r"], "> "], "RET"],
  ["that is pasted", ["\r\n", ["hunter2", "\r"], "ok"], "RET"],
  ["that shows as stars", ["Token: ", ...answered("hunter2", "*"), ["\r"], "\r\n"], "RET"],
  ["while a clock ticks", ["Password: ", [..."hu"], TICK(1), [..."n\x7ft"], TICK(2), ["\r"], "\r\n"], "RET"],
])("a password in another recorder's cast is in no frame's keys: %s", (_, parts, keys) => {
  expect(keysOf(parts)).toBe(keys);
  expect(keysOf(parts, false)).not.toBe(keys);
});

test.each([
  ["an answer that shows", ["Name: ", ...answered("Bob Z"), ["\r"], "\r\n"]],
  ["a line that comes at once", ["> ", ["echo hi\r"], "echo hi\r\nhi\r\n"]],
  ["keys that move about", ["Pick one:", ["\x1b[B"], "\r\nb", ["j", "j", "j", "j"], "c", ["\x1bx"], "d"]],
])("other keys stay: %s", (_, parts) => {
  expect(keysOf(parts)).toBe(keysOf(parts, false));
});
