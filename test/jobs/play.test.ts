import { expect } from "vitest";
import { LINUX, testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";
import { stopmoInTerminal } from "../interactive/outer-terminal.js";

const SLOW_CAST = castOf([
  [0, "o", "one"],
  [100, "o", " two"],
  [200, "o", " three"],
  [200, "m", "m"],
  [300, "o", " four"],
]);

testNeeding(LINUX)("play pauses, steps and jumps to markers", async () => {
  const folder = scratchFolder({ "in.cast": SLOW_CAST });
  await using outer = await stopmoInTerminal(folder, "play in.cast");
  await outer.expect("one");
  const seen = [];
  for (const key of [".", ",", "]", "."]) {
    await outer.keys(key);
    seen.push(outer.text.trim());
  }
  expect(seen).toEqual(["one two", "one", "one two three", "one two three four"]);
  await outer.keys("q");
  await outer.expectExitWithTerminalRestored();
});

testNeeding(LINUX)("play lets no clipboard write, query or title through", async () => {
  const { stopmoOrThrow } = scratchFolder({
    "in.cast": `${SLOW_CAST}${JSON.stringify([301, "o", "\x1b]52;c;aGk=\x07\x1b[6n\x1b]0;title\x07\x1bP+q544e\x1b\\\x9b6n!"])}\n`,
  });
  const { stdout } = await stopmoOrThrow("play in.cast --idle-time-limit 0.1 --speed 4");
  expect(stdout).toContain("four");
  expect(stdout).not.toMatch(/\x1b[\]P]|\[6n|\x9b/);
});

testNeeding(LINUX)("a cast on standard input is played under the keyboard too", async () => {
  await using outer = await stopmoInTerminal(scratchFolder({ "in.cast": SLOW_CAST }), "play - < in.cast");
  await outer.expect("one");
  await outer.keys(".");
  expect(outer.text.trim()).toBe("one two");
  await outer.keys("q");
  await outer.expectExitWithTerminalRestored();
});

testNeeding(LINUX)("each selected position is held", async () => {
  await using outer = await stopmoInTerminal(
    scratchFolder({ "in.cast": SLOW_CAST }),
    "play in.cast --select 1,101",
  );
  await outer.expect(/^one\s*$/);
  expect(outer.exitStatus).toBeUndefined();
  await outer.keys(".");
  expect(outer.text.trim()).toBe("one two");
});

testNeeding(LINUX)(
  "a cast that is taller than the terminal shows its last rows, with a warning",
  async () => {
    const cast = `{"version":2,"width":20,"height":30}\n${JSON.stringify([0, "o", `${"row\r\n".repeat(25)}bottom`])}\n`;
    await using outer = await stopmoInTerminal(scratchFolder({ "in.cast": cast }), "play in.cast");
    await outer.expectExitWithTerminalRestored();
    expect(outer.text).toMatch(/bottom\n.*needs a terminal of 20×30/);
  },
);

testNeeding(LINUX)("a marker's number that is another's name gets a warning after the play", async () => {
  const cast = castOf([
    [0, "m", "marker 1"],
    [0.1, "m", "marker 2"],
    [0.2, "o", "two"],
  ]);
  await using outer = await stopmoInTerminal(
    scratchFolder({ "in.cast": cast }),
    "play in.cast --select marker:1..",
  );
  await outer.expect("warning");
  expect(outer.text).toContain("marker:1 counts from 0");
});
