import { expect, test } from "vitest";
import { screenText } from "../../src/index.js";
import { testNeeding } from "../support/needs.js";
import { runTape } from "../runner/running.js";
import { echoing, heard } from "./echoing.js";

const BUTTONS = "你好 [Save] [Quit]\r\nOK OK\r\n";

test("the mouse goes to the middle of its text, and each event is sent as xterm sends it", async () => {
  await using session = await echoing(`\x1b[?1003h\x1b[?1006h${BUTTONS}`);
  await session.hover("Quit");
  await session.doubleClick(/S\w+/, { button: "right" });
  await session.drag(1, 2, { col: 3, row: 3 });
  await session.wheel("up");
  expect(
    heard(session)
      .match(/\d+;\d+;\d+[Mm]/g)
      .join(" "),
  ).toBe("35;15;1M 2;8;1M 2;8;1m 2;8;1M 2;8;1m 0;1;2M 32;2;3M 32;3;3M 0;3;3m 64;3;3M");
});

test("a program that wants only buttons is not told of moves, and a hover that shows nothing is warned of", async () => {
  const warnings = [];
  await using session = await echoing("\x1b[?1000h\x1b[?1006h\n", {
    onWarning: (text) => warnings.push(text),
  });
  await session.hover(5, 5);
  await session.drag(1, 1, 9, 1);
  expect(heard(session)).toBe('"^[<0;1;1M""^[<0;9;1m"');
  expect(warnings).toEqual([expect.stringContaining("hovering shows nothing")]);
});

test("text that is missing or ambiguous fails with the screen", async () => {
  await using session = await echoing(`\x1b[?1000h${BUTTONS}`, { waitTimeoutMs: 100 });
  const missing = await session.click("Open").catch((error) => error);
  const ambiguous = await session.drag("Save", "OK").catch((error) => error);
  expect(missing.message).toContain('expected "Open" to be on the screen');
  expect(ambiguous.message).toContain('"OK" is on the screen 2 times (column 1, row 2; column 4, row 2)');
  for (const { screen } of [missing, ambiguous]) expect(screenText(screen)).toContain("[Save]");
  expect(heard(session)).toBe("");
});

test("the pointer glides to its target, presses there, and goes when it is turned off", async () => {
  await using session = await echoing(`\x1b[?1000h${BUTTONS}`, { showPointer: true });
  await session.click("Save");
  await session.sleep(500);
  session.configure({ showPointer: false });
  const pointers = session.frames.map(({ pointer }) => pointer);
  expect(pointers.length).toBeGreaterThan(10);
  expect(pointers.slice(-3)).toEqual([
    { col: 7, row: 0, pressed: true },
    { col: 7, row: 0, pressed: false },
    undefined,
  ]);
});

testNeeding("vim")("Vim follows a tape's click, double click and drag", async () => {
  const { error } = await runTape(
    `Launch "vim --clean -c 'set mouse=a ttymouse=sgr' DIR/a.txt"
    Click "two" Assert "expand('<cword>') == 'two'"
    DoubleClick /thr\\w+/ Type "y" Assert "@0 == 'three'"
    Drag 1 1 "two" Type "y" Assert "@0 == 'one tw'"`,
    { files: { "a.txt": "one two three\n" } },
  );
  expect(error).toBeUndefined();
});

test("a hover that aims the wheel gets no warning, and one that ends a session does", async () => {
  const warnings = [];
  const session = await echoing("\x1b[?1000h\x1b[?1006h\n", { onWarning: (text) => warnings.push(text) });
  await session.hover(5, 4);
  await session.wheel("down");
  await session.hover(6, 4);
  expect([heard(session), warnings]).toEqual(['"^[<65;5;4M"', []]);
  await session.close();
  expect(warnings).toEqual([expect.stringContaining("hovering shows nothing")]);
});
