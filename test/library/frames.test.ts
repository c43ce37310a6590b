import { expect } from "vitest";
import { launchShell, screenText } from "../../src/index.js";
import { testNeeding } from "../support/needs.js";
import { runTape } from "../runner/running.js";

testNeeding("bash")("a highlight follows its text as it scrolls, until it is turned off", async () => {
  await using session = await launchShell({ rows: 3, typingSpeedMs: 0 });
  await session.type("echo o''k\n");
  await session.sleep(100);
  await session.highlight(/ok/);
  await session.sleep(200);
  await session.type("\n");
  await session.sleep(300);
  await session.highlight();
  await session.sleep(400);
  expect(session.frames.map(({ highlight, durationMs }) => [durationMs, highlight])).toEqual([
    [100, undefined],
    [200, [{ row: 1, start: 0, end: 2 }]],
    [300, [{ row: 0, start: 0, end: 2 }]],
    [400, undefined],
  ]);
});

testNeeding("bash")("a screenshot has the highlight, and one that never matches gets a warning", async () => {
  const { hashOfFile, warnings } = await runTape(
    'Type "ab" Screenshot DIR/plain.png\nHighlight "b" Screenshot DIR/lit.png Sleep 1\n' +
      "Highlight /z/ Sleep 1 Highlight off Screenshot DIR/off.png",
  );
  expect(hashOfFile("lit.png")).not.toBe(hashOfFile("plain.png"));
  expect(hashOfFile("off.png")).toBe(hashOfFile("plain.png"));
  expect(warnings).toEqual(["4: /z/ is not on the screen while it is highlighted"]);
});

testNeeding("bash")(
  "lines are shown one at a time while there is a line delay, but not hidden ones",
  async () => {
    await using session = await launchShell({ typingSpeedMs: 0, lineDelayMs: 40 });
    await session.hide();
    await session.type("seq 3\n");
    await session.show();
    await session.type("seq 4 6\n");
    await session.sleep(500);
    session.configure({ lineDelayMs: 0 });
    await session.type("seq 7 9\n");
    const lastNumber = (screen) => screenText(screen).match(/^\d$/gm).at(-1);
    expect(session.frames.map(({ screen, durationMs }) => [lastNumber(screen), durationMs])).toEqual([
      ["4", 40],
      ["5", 40],
      ["6", 500],
      ["9", 2000],
    ]);
  },
);

testNeeding("bash")("a highlight of masked text is told to aim at the replacement", async () => {
  const { warnings } = await runTape('Mask "alice" "bob" Type "alice" Highlight "alice" Sleep 1');
  expect(warnings).toEqual([expect.stringContaining("after its masks")]);
});

testNeeding("bash")("a caption that follows a command comes after its delayed lines", async () => {
  await using shell = await launchShell({ lineDelayMs: 300 });
  await shell.caption("running");
  await shell.type("seq 3\n");
  await shell.caption("finished");
  const captions = shell.frames.slice(-3).map(({ caption }) => caption);
  expect(captions).toEqual(["running", "running", "finished"]);
});

testNeeding("bash")("a caption or a highlight that is replaced at once gets a warning", async () => {
  const { warnings } = await runTape(`Caption "a" Highlight ">"
    Caption "b"
    Highlight />/ Screenshot DIR/a.svg Caption "c" Enter Caption "" Highlight off`);
  expect(warnings).toEqual([
    expect.stringMatching(/^3: the caption before this/),
    expect.stringMatching(/^4: the highlight before this/),
  ]);
});

testNeeding("bash")("the last keys leave the strip in their time when keys are no longer shown", async () => {
  await using shell = await launchShell({ showKeys: true });
  await shell.type("a");
  await shell.sleep(500);
  shell.configure({ showKeys: false });
  await shell.sleep(9000);
  expect(shell.frames.slice(1).map(({ keys, durationMs }) => [keys, durationMs])).toEqual([
    ["a", 1500],
    [undefined, 8000],
  ]);
});

testNeeding("seq")("a launched program's first lines are delayed too, unless they are hidden", async () => {
  const textsOf = async (steps) =>
    (await runTape(`Set LineDelay 300ms Launch "seq 3" ${steps}`)).frames.map(({ text }) => text.trim());
  expect(await textsOf("Wait+Prompt")).toEqual(["1", "1\n2", "1\n2\n3"]);
  expect(await textsOf("Hide Wait+Prompt Show")).toEqual(["1\n2\n3"]);
});

testNeeding("bash")(
  "the pointer and a highlight stay on their text when a mask or an edit moves it",
  async () => {
    const steps =
      'Set ShowPointer true Launch "echo /home/alice/notes saved; cat" Hover "saved" Highlight "saved" Sleep 1s';
    const masked = await runTape(`Mask "/home/alice" "~" ${steps}`);
    const plain = await runTape(steps);
    await plain.stopmoOrThrow("edit t.cast --in-place --replace /home/alice=~");
    for (const { readText } of [masked, plain])
      expect(
        ["p", "h"].map((code) =>
          readText("t.cast")
            .match(RegExp(`"${code}", ".*"`, "g"))
            .at(-1),
        ),
      ).toEqual(['"p", "10,0,0"', '"h", "0,8,13"']);
  },
);
