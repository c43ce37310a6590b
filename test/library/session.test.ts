import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { launch, launchShell } from "../../src/index.js";
import { echoing, heard } from "./echoing.js";
import { decodeGif } from "../support/decoders.js";
import { LINUX, testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

testNeeding("vim")("Vim edits a file, and the GIF has the opening screen and one frame per key", async () => {
  const { stopmoOrThrow, readText, readBytes } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Launch "vim --clean a.txt"\nType "ihello" Escape Type ":w" Enter`,
  });
  await stopmoOrThrow("t.tape");
  expect(readText("a.txt")).toBe("hello\n");
  expect(decodeGif(readBytes("t.gif")).frames.map(({ delayMs }) => delayMs)).toEqual([
    ...Array(10).fill(50),
    2000,
  ]);
});

testNeeding("emacs")(
  "Emacs edits a file; a key that changes nothing adds its time to the frame before",
  async () => {
    const { stopmoOrThrow, readText, readBytes, dir } = scratchFolder({
      "t.tape": `${SMALL_LOOK}Launch "emacs -Q a.txt"\nType "hello" Enter Keys "C-x C-s" Type "unsaved"`,
    });
    await stopmoOrThrow("t.tape");
    expect(readText("a.txt")).toBe("hello\n");
    expect(decodeGif(readBytes("t.gif")).frames.map(({ delayMs }) => delayMs)).toEqual([
      ...Array(6).fill(50),
      100,
      ...Array(7).fill(50),
      2000,
    ]);
    expect(readdirSync(dir)).toEqual(["a.txt", "t.gif", "t.tape"]);
  },
);

test("keys, pastes and the mouse are encoded for the modes that the program has set", async () => {
  await using plain = await echoing("");
  await using modal = await echoing("\x1b[?1h\x1b[?2004h\x1b[?1000h\x1b[?1006h");
  for (const session of [plain, modal]) {
    await session.keys("<up>");
    await session.paste("a\nb");
  }
  await modal.click(10, 5);
  await modal.wheel("down");
  expect(heard(plain)).toBe('"^[A""a\\rb"');
  expect(heard(modal)).toBe('"^OA""^[200~a\\rb^[201~""^[<0;10;5M^[<0;10;5m""^[<65;10;5M"');
  await expect(plain.click(1, 1)).rejects.toThrow("not asked for mouse events");
});

testNeeding("seq")("output up to the exit is kept", async () => {
  for (let run = 0; run < 10; run++) {
    await using session = await launch("seq", ["20000"]);
    await session.expectExit(0);
    expect(session.text.trim().split("\n").at(-1)).toBe("20000");
  }
});

testNeeding("bash")("large pastes arrive whole, also as one long line", async () => {
  const { dir, readText } = scratchFolder();
  const pasted = `${"line of text\n".repeat(20_000)}${"é".repeat(30_000)}\n`;
  await using session = await launch("bash", ["-c", "cat > pasted"], { cwd: dir });
  await session.paste(pasted);
  await session.keys("C-d");
  await session.expectExit(0);
  expect(readText("pasted") === pasted).toBe(true);
});

testNeeding("bash", LINUX)("Wait adds its time, Expect does not, and neither waits in vain", async () => {
  const start = () => launch("bash", ["-c", "echo working; sleep 0.5; clear; echo ready; read"]);
  await using waited = await start();
  await using expected = await start();
  await waited.wait("working", { not: true });
  await expected.expect(/ready/);
  expect(waited.frames.map(({ durationMs }) => durationMs)).toEqual([500, 2000]);
  expect(expected.frames.map(({ durationMs }) => durationMs)).toEqual([2000]);
  await expect(expected.expect("never", { timeoutMs: 86_400_000 })).rejects.toThrow(
    "nothing more can happen",
  );
});

testNeeding("bash")("scrolling back, resizing, captions, markers and speed reach the film", async () => {
  const tape = `${SMALL_LOOK}Set Rows 3\nType@0 "seq 9" Enter ScrollUp 2 Caption "c" Marker "m"\nSet PlaybackSpeed 2\nSleep 1 Resize 30 4 Type@0 "stty size" Enter Wait`;
  const { stopmoOrThrow, framesOfFile } = scratchFolder({ "t.tape": tape });
  await stopmoOrThrow("t.tape -o out.cast");
  const listed = await framesOfFile("out.cast");
  expect(listed[3]).toMatchObject({
    text: "6\n7\n8",
    duration: 0.525,
    label: expect.stringContaining("[m]"),
  });
  expect(listed.at(-1).text).toContain("4 30");
});

testNeeding("bash")("human typing varies by its seed, and StepDelay follows each action", async () => {
  const delays = async (settings) => {
    const { stopmoOrThrow, framesOfFile } = scratchFolder({
      "t.tape": `${SMALL_LOOK}${settings}\nType "abcde" Copy "xy" Paste`,
    });
    await stopmoOrThrow("t.tape -o out.cast");
    return (await framesOfFile("out.cast")).map(({ duration }) => duration);
  };
  const human = await delays("Set TypingStyle human");
  expect(new Set(human).size).toBeGreaterThan(4);
  expect(await delays("Set TypingStyle human")).toEqual(human);
  expect(await delays("Set TypingStyle human Set Seed 7")).not.toEqual(human);
  expect((await delays("Set StepDelay 1s")).slice(-2)).toEqual([1.05, 1 + 2]);
});

testNeeding("bash")("a setting waits for the steps that were called before it", async () => {
  await using shell = await launchShell();
  const first = shell.type("ab");
  shell.configure({ typingSpeedMs: 500 });
  await Promise.all([first, shell.type("cd")]);
  expect(shell.frames.slice(0, -1).map(({ durationMs }) => Math.round(durationMs))).toEqual([
    50, 50, 500, 500,
  ]);
});

testNeeding("bash")("a size that a saved picture cannot have gets a warning", async () => {
  const { pathOf } = scratchFolder();
  const warnings = [];
  await using shell = await launchShell({
    width: 600,
    height: 300,
    onWarning: (text) => warnings.push(text),
  });
  await shell.save(pathOf("a.png"), { cols: 20 });
  expect(warnings).toEqual([
    expect.stringContaining("set at the launch"),
    expect.stringContaining("does not fit"),
  ]);
});
