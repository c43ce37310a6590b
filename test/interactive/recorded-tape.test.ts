import { expect, test } from "vitest";
import { tapeText } from "../../src/interactive/recorded-tape.js";
import { parseKbd } from "../../src/model/key.js";
import { runTape } from "../runner/running.js";
import { testNeeding } from "../support/needs.js";

test.each([
  ["ls RET exit RET", "Enter"],
  ["no C-u exit RET", "Ctrl+U"],
  ["n DEL C-d", "Backspace"],
  ["C-l exit RET", "Ctrl+L"],
])("a recorded tape leaves out the keys that ended the shell: %s", (keys, last) => {
  const happenings = parseKbd(keys).map((key, index) => ({ kind: "key", key, timeMs: index * 10 }));
  const doings = { cols: 80, rows: 24, happenings, hasExited: true };
  const text = tapeText({ shell: "bash", idleLimitMs: 2000 }, doings, undefined);
  expect(text.trimEnd().split("\n").at(-1)).toBe(last);
});

for (const command of ['echo "it\'s" `echo 100%`', 'echo "it\'s" 100%\necho']) {
  testNeeding("sh")(`a recorded tape launches ${JSON.stringify(command)} as it was given`, async () => {
    const doings = { cols: 80, rows: 24, happenings: [], hasExited: true };
    const { lastText } = await runTape(`${tapeText({ command }, doings, undefined)}Wait+Prompt`);
    expect(lastText).toBe("it's 100%");
  });
}
