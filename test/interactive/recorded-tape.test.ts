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
  const doings = { cols: 80, rows: 24, happenings, outputsMs: [], hasExited: true };
  const text = tapeText({ shell: "bash", idleLimitMs: 2000 }, doings, undefined);
  expect(text.trimEnd().split("\n").at(-1)).toBe(last);
});

for (const command of ['echo "it\'s" `echo 100%`', 'echo "it\'s" 100%\necho']) {
  testNeeding("sh")(`a recorded tape launches ${JSON.stringify(command)} as it was given`, async () => {
    const doings = { cols: 80, rows: 24, happenings: [], outputsMs: [], hasExited: true };
    const { lastText } = await runTape(`${tapeText({ command }, doings, undefined)}Wait+Prompt`);
    expect(lastText).toBe("it's 100%");
  });
}

const pressed = (name, timeMs) => ({ kind: "key", key: parseKbd(name)[0], timeMs });
const DRAG = { kind: "drag", button: 0, from: { col: 1, row: 1 }, to: { col: 5, row: 1 } };

test.each([
  ["an idle pause is cut", [pressed("RET", 0), pressed("TAB", 9000)], [0], "Enter, Sleep 2s, Tab"],
  [
    "a slow command keeps its time",
    [pressed("RET", 0), pressed("TAB", 9000)],
    [0, 5000],
    "Enter, Sleep 7s, Tab",
  ],
  [
    "a key's own answer is not waited for",
    [pressed("RET", 0), pressed("TAB", 9000)],
    [9000],
    "Enter, Sleep 2s, Tab",
  ],
  ["late output after the last key is waited for", [pressed("RET", 0)], [0, 3000], "Enter, Sleep 5s"],
  ["a program that needs no keys is waited for", [], [0, 3000], "Sleep 5s"],
  [
    "the pause before the exit keeps a result",
    [pressed("RET", 0), pressed("C-d", 9000)],
    [5000, 9000],
    "Enter, Sleep 7s",
  ],
  [
    "a pause after a drag is kept",
    [{ ...DRAG, timeMs: 9000, endMs: 12_000 }, pressed("TAB", 13_000)],
    [],
    "Sleep 2s, Drag 1 1 5 1, Sleep 1s, Tab",
  ],
])("in a recorded tape, %s", (_, happenings, outputsMs, steps) => {
  const doings = { cols: 80, rows: 24, happenings, outputsMs, hasExited: true };
  const text = tapeText({ shell: "bash", idleLimitMs: 2000 }, doings, undefined);
  expect(text.trimEnd().split("\n\n")[1].replaceAll("\n", ", ")).toBe(steps);
});
