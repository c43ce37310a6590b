import { expect, test } from "vitest";
import { findTheme, launch, run } from "../../src/index.js";
import { toHex } from "../../src/model/color.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { runTape, warningsOf } from "./running.js";

const castHeader = ({ readText }, name = "t.cast") => JSON.parse(readText(name).split("\n")[0]);

testNeeding("bash")(
  "a theme's name has VHS's colours in a tape and in the options given with one",
  async () => {
    const vhs = toHex(findTheme("Dracula", { forTape: true }).background);
    expect(vhs).not.toBe(toHex(findTheme("Dracula").background));
    expect(castHeader(await runTape("Set Theme Dracula")).theme.bg).toBe(vhs);
    expect(castHeader(await runTape("", { theme: "Dracula" })).theme.bg).toBe(vhs);
  },
);

test("a theme that another stands in for is warned of at its line", async () => {
  expect(await warningsOf('\nSet Theme "Bubbles"')).toEqual([expect.stringMatching(/^2: .*the nearest/)]);
});

testNeeding("bash")(
  "the program is told the size of the picture's cells, in a tape and in the library",
  async () => {
    const ask = String.raw`stty -echo; printf '\e[16t'; read -rdt size; echo cell $(cut -c5- <<< $size); read`;
    const { lastText } = await runTape(
      `Set FontSize 20 Set LetterSpacing 0 Launch \`bash -c "source DIR/ask"\``,
      { files: { ask } },
    );
    await using session = await launch("bash", ["-c", ask], { fontSize: 20, letterSpacing: 0, scale: 2 });
    const sizes = [lastText, session.text].map((text) => text.match(/\d+/g).map(Number));
    expect(sizes[0][1]).toBe(12);
    expect(sizes[1]).toEqual(sizes[0].map((px) => px * 2));
  },
);

testNeeding("bash")("the window's title follows the program's only if the tape asks for that", async () => {
  const tape = String.raw`Set WindowBar Rings Launch "printf '\033]2;mine\007x'"`;
  expect((await runTape(`Set FollowTitle true ${tape}`)).readText("t.cast")).toContain("mine");
  expect((await runTape(tape)).readText("t.cast")).not.toContain("mine");
});

test("a picture's size that looks like one in cells points at Columns and Rows", async () => {
  const { pathOf } = scratchFolder({ "t.tape": "Set Width 80 Set Height 24" });
  await expect(run(pathOf("t.tape"))).rejects.toThrow("Columns and Rows count cells");
});

testNeeding("bash")("a Width that the columns do not fit in gets a warning", async () => {
  expect((await runTape("Set Width 100 Set Columns 60\nSet Theme nord")).warnings).toEqual([
    expect.stringMatching(/^2: .*do not fit/),
  ]);
  expect((await runTape("Set Width 900 Set Columns 60")).warnings).toEqual([]);
});

testNeeding("bash")("an output whose own flags outgrow the picture's size gets a warning", async () => {
  const { stopmoOrThrow } = scratchFolder({
    "t.tape": "Set Width 600 Set Height 300\nOutput a.png --theme nord\nOutput b.png --font-size 40\nEnter",
  });
  expect((await stopmoOrThrow("t.tape")).stderr.match(/.*warning.*/g)).toEqual([
    expect.stringMatching(/^t.tape:3:8: .* so b.png is larger$/),
  ]);
});

testNeeding("bash")("a pause straight after a Setup gives what that left running its time", async () => {
  const { lastText } = await runTape(`Setup "(sleep 0.5; echo ready > DIR/flag; sleep 9) >/dev/null 2>&1 &"
    Sleep 2s Type@0 "cat DIR/flag" Enter Wait+Prompt`);
  expect(lastText).toMatch(/^ready$/m);
});

testNeeding("sh")("a launched program's file that is outside its sandbox gets a warning", async () => {
  const { stopmoOrThrow, writeFile } = scratchFolder({ "a.txt": "mine" });
  const messagesWith = async (line) => {
    writeFile("t.tape", `Output t.txt ${line}\nLaunch "echo a.txt" Wait+Prompt`);
    return (await stopmoOrThrow("t.tape")).stderr;
  };
  expect(await messagesWith("Set Sandbox true")).toMatch(
    /^t.tape:2:\d+: warning: a.txt is not in the sandbox/,
  );
  expect(await messagesWith("Fixture a.txt")).not.toContain("warning");
});

testNeeding("bash")("--show into a pipe says that it keeps the tape's clock", async () => {
  const { stopmoOrThrow } = scratchFolder({ "t.tape": "Output t.txt Enter" });
  expect((await stopmoOrThrow("t.tape --show")).stderr).toContain("--show does not slow the run");
});

test("a bad margin fill is placed at its own line, and a flag's at none", async () => {
  const { error } = await runTape('Set MarginFill "ff00ff"\nSet Theme nord Enter');
  expect(error).toMatchObject({ at: { line: 2 }, message: expect.stringContaining("a colour like #ff00ff") });
  const flagged = await runTape("Set Theme nord Enter", { marginFill: "purpel" });
  expect([flagged.error.at, flagged.error.message]).toEqual([
    undefined,
    expect.stringContaining("no colour and no file"),
  ]);
});

test("a look's error is not placed at a short value that its message holds by chance", async () => {
  const { error } = await runTape('Set MarginFill "nofile.png"\nSet FontFamily "o" Enter');
  expect(error).toMatchObject({ at: { line: 2 }, message: expect.stringContaining("nofile.png") });
});
