import { expect, test } from "vitest";
import { decodeInput } from "../../src/capture/input.js";
import { tapeCommands } from "../../src/formats/tape.js";
import { withGestures } from "../../src/interactive/gestures.js";
import { runTape } from "../runner/running.js";
import { LINUX, testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

const sgr = (reports) => reports.replace(/(\d+;\S+[Mm]) ?/g, "\x1b[<$1");

/** The commands for inputs that come 10 ms apart, or 300 ms where a `_` stands between them. */
function commandsOf(bytes) {
  let timeMs = 0;
  const happenings = decodeInput(bytes).flatMap((input) => {
    timeMs += input.data === "_" ? 300 : 10;
    return input.data === "_" ? [] : [{ ...input, timeMs }];
  });
  return tapeCommands(withGestures(happenings)).join(", ");
}

test.each([
  ["0;3;1M 0;3;1m", "Click 3 1"],
  ["0;3;1M 32;4;1M 32;3;1M 0;3;1m", "Click 3 1"],
  ["2;3;1M 34;8;1M 34;14;2M 2;14;2m", "Drag Right 3 1 14 2"],
  ["0;3;1M 0;9;1m 65;9;1M", "Drag 3 1 9 1, Wheel Down"],
  ["0;3;1M 0;5;1M", "Click 3 1, Click 5 1"],
  ["65;24;2M 65;24;2M 64;5;5M", "Hover 24 2, Wheel Down 2, Hover 5 5, Wheel Up"],
  ["35;2;2M 35;3;2M _35;4;2M 35;5;2M 0;5;2M 0;5;2m 35;6;2M q", 'Hover 3 2, Click 5 2, Hover 6 2, Type "q"'],
  ["\x1b[M !!\x1b[M@#!\x1b[M#$!", "Drag 1 1 4 1"],
])("the mouse's reports %j are %s", (reports, commands) => {
  expect(commandsOf(sgr(reports))).toBe(commands);
});

test.each(["16;3;1M 48;4;1M 16;4;1m", "66;3;1M", "0;3;1M 32;9;1M 32;3;1M 0;3;1m"])(
  "the mouse's reports %j have no command, and leave a comment",
  (reports) => expect(commandsOf(sgr(reports))).toMatch(/^# A use of the mouse.*left out here.$/),
);

testNeeding("bash", LINUX)("a recorded drag and wheel reach the program again in the replay", async () => {
  const reports = sgr("0;3;1M 32;4;1M 32;5;1M 0;5;1m 65;24;2M");
  const script = String.raw`stty -icanon -echo; printf '\e[?1002;1006h'; read -r; echo "$REPLY" > "$0.got"`;
  const { pathOf, readText, stopmoOrThrow, writeFile } = scratchFolder({ "a.sh": script });
  await stopmoOrThrow(["rec", "a.tape", "-c", `bash ${pathOf("a.sh")}`], { input: `${reports}\n` });
  writeFile("a.sh.got", "");
  const { error, warnings } = await runTape(readText("a.tape").replace(/^(Output|Set) .*\n/gm, ""));
  expect({ error, warnings }).toEqual({ warnings: [] });
  expect(readText("a.sh.got")).toBe(`${reports}\n`);
});

test.each([
  ["0;3;1M 32;5;1M 65;5;1M 32;9;1M 0;9;1m", "Hover 5 1, Wheel Down"],
  ["0;3;1M 32;5;1M q32;9;1M 0;9;1m", 'Type "q"'],
])("the interrupted drag %j is left out, with a comment", (reports, rest) => {
  const [comment, commands] = commandsOf(sgr(reports)).split("here., ");
  expect([comment, commands]).toEqual([expect.stringMatching(/^# A use of the mouse/), rest]);
});

test("the pause after a slow drag counts from its release", () => {
  expect(commandsOf(sgr("0;3;1M ___32;5;1M ___0;9;1m q"))).toBe('Drag 3 1 9 1, Type "q"');
  expect(commandsOf(sgr("0;3;1M ___0;9;1m __q"))).toBe('Drag 3 1 9 1, Sleep 0.5s, Type "q"');
});
