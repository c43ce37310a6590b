import { appendFileSync } from "node:fs";
import { connect } from "node:net";
import { describe, expect } from "vitest";
import { launch, launchShell } from "../../../src/index.js";
import { screenText } from "../../../src/model/screen.js";
import { decodeGif } from "../../support/decoders.js";
import { LINUX, testNeeding } from "../../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../../support/scratch-folder.js";

const node = (code, options) => launch(process.execPath, ["-e", code], { cols: 40, rows: 6, ...options });
const texts = (session) => session.frames.map(({ screen }) => screenText(screen).trim());

// Each prints "late" a second after it starts, by another road.
const LATE_OUTPUT = {
  "a timer": ["bash", "read -t 1; echo late"],
  "a child": ["bash", "(sleep 1; echo late) & disown; clear"],
  "a thread": [
    "perl",
    `perl -Mthreads -e 'async { select undef, undef, undef, 1; print "late\\n" }->detach; <STDIN>'`,
  ],
  "an alarm": ["perl", `perl -e '$SIG{ALRM} = sub { print "late\\n" }; alarm 1; 1 until <STDIN>'`],
  "a signal from a child": [
    "perl",
    `perl -e '$SIG{HUP} = sub { print "late\\n" }; fork or sleep(1), kill(HUP, getppid), exit; 1 until <STDIN>'`,
  ],
  "a daemon": ["setsid", "(setsid sh -c 'sleep 1; echo late' &)"],
  "an event loop": ["node", `node -e 'setTimeout(() => console.log("late"), 1000); process.stdin.resume()'`],
  "the terminal's own timeout": ["stty", "stty -icanon min 0 time 10; head -c1; stty sane; echo late"],
  "a terminal inside": ["tmux", "tmux -S s -f /dev/null new 'sleep 1; echo late; cat' \\; set status off"],
};

describe("the three clocks, and --settle quiet, show the same screen after each step", () => {
  const modes = [[], ["--clock", "watched"], ["--realtime"], ["--settle", "quiet"]];
  async function screensInEachMode(steps) {
    const { stopmoOrThrow, readText } = scratchFolder({
      "t.tape": `${SMALL_LOOK}Set Columns 120\nSet Sandbox true\n${steps}`,
    });
    const screens = [];
    for (const [index, mode] of modes.entries()) {
      await stopmoOrThrow(["t.tape", "-o", `${index}.txt`, ...mode]);
      screens.push(readText(`${index}.txt`).split(/^─+\n/m).slice(0, -1));
    }
    for (const other of screens.slice(1)) expect(other).toEqual(screens[0]);
    return screens[0];
  }

  for (const [road, [program, command]] of Object.entries(LATE_OUTPUT)) {
    testNeeding("bash", program, LINUX).concurrent(`late output from ${road}`, async () => {
      const screens = await screensInEachMode(`Hide Type@0 \`${command};\` Enter Show Sleep 200ms Sleep 2s`);
      expect(screens.slice(-2).map((screen) => /late$/m.test(screen))).toEqual([false, true]);
    });
  }

  testNeeding("vim", LINUX).concurrent("Vim, where a lone Escape never fuses with the next key", async () => {
    expect(
      (await screensInEachMode('Launch "vim --clean"\nType "ione" Escape Type@0 "OAbove" Escape')).at(-1),
    ).toMatch(/^Above\none\n/);
  });

  testNeeding("emacs", LINUX).concurrent("Emacs", async () => {
    expect(
      (
        await screensInEachMode(
          'Launch "emacs -Q a.txt"\nType "one" Keys "C-a" Eval (insert "x") Sleep 200ms',
        )
      ).at(-1),
    ).toContain("xone");
  });
});

describe("what comes from outside is waited for", () => {
  testNeeding(LINUX)("a socket", async () => {
    const { pathOf } = scratchFolder();
    await using session = await node(
      `net.createServer((s) => s.pipe(process.stdout)).listen(${JSON.stringify(pathOf("s"))})`,
    );
    setTimeout(() => connect(pathOf("s")).end("late"), 300);
    await session.wait("late");
    expect(session.elapsedMs).toBeGreaterThan(250);
  });

  testNeeding("tail", LINUX)("a watched file", async () => {
    const { pathOf } = scratchFolder({ log: "" });
    await using session = await launch("tail", ["-f", pathOf("log")]);
    setTimeout(() => appendFileSync(pathOf("log"), "late"), 300);
    await session.wait("late");
    expect(session.text).toContain("late");
  });

  testNeeding("bash", LINUX)("a signal", async () => {
    await using session = await launch("bash", ["-c", "trap 'echo late; exit' USR1; echo $$; read"]);
    setTimeout(() => process.kill(parseInt(session.text), "SIGUSR1"), 300);
    await session.wait("late");
    expect(session.text).toContain("late");
  });
});

for (const program of ["bash", "nano", "less"]) {
  testNeeding(program, LINUX)(`a day's sleep in ${program} is skipped`, async () => {
    await using session = await (program === "bash"
      ? launchShell()
      : launch(program, program === "less" ? [import.meta.filename] : [], { sandbox: true }));
    const startMs = session.elapsedMs;
    await session.sleep(86_400_000);
    expect(session.elapsedMs - startMs).toBe(86_400_000);
  });
}

testNeeding("bash", "ps")("so is one at a shell's prompt under --settle quiet", async () => {
  await using session = await launchShell({ settle: "quiet" });
  await session.type("echo hi\n");
  await session.sleep(86_400_000);
  expect(session.text.trim()).toBe("> echo hi\nhi\n>");
});

testNeeding("bash", LINUX)(
  "skipped time adds up, and a timer's frame stands at its script time",
  async () => {
    await using session = await launch("bash", ["-c", "read -t 1; echo late; read"]);
    await session.sleep(750);
    expect(session.text.trim()).toBe("");
    await session.sleep(750);
    expect(session.frames.map(({ durationMs }) => durationMs)).toEqual([1000, 500]);
  },
);

testNeeding(LINUX)("a timer keeps its place while keys wake the program", async () => {
  await using session = await node(
    'process.stdin.setRawMode(true).on("data", (key) => process.stdout.write(key)); setTimeout(() => console.log("!"), 1500)',
  );
  await session.type("a".repeat(10), { delayMs: 100 });
  expect(session.text).not.toContain("!");
  await session.sleep(700);
  expect(session.text).toContain("!");
});

testNeeding(LINUX)("a ticker-driven interface gives one frame per key", async () => {
  await using session = await node(
    'let text = ">"; process.stdin.setRawMode(true).on("data", (key) => (text += key)); setInterval(() => process.stdout.write("\\r" + text), 16)',
  );
  await session.type("abcdef");
  await session.sleep(100);
  expect(texts(session)).toEqual([">", ">a", ">ab", ">abc", ">abcd", ">abcde", ">abcdef"]);
});

testNeeding(LINUX)("a spinner is sampled on change, up to the frame rate", async () => {
  await using session = await node('let n = 0; setInterval(() => process.stdout.write("\\r" + n++), 5)', {
    framerate: 10,
  });
  await session.sleep(1000);
  expect(session.frames.length).toBeGreaterThan(5);
  expect(session.frames.length).toBeLessThanOrEqual(11);
});

testNeeding("bash")("no frame is taken inside a synchronized update", async () => {
  await using session = await launch("bash", [
    "-c",
    String.raw`read -s; printf '\e[?2026hhalf'; sleep 0.3; printf ' whole\e[?2026l'; read`,
  ]);
  await session.keys("RET");
  await session.sleep(500);
  expect(texts(session)).toEqual(["", "half whole"]);
});

testNeeding("bash", "yes")("a flood neither stalls the script nor piles up", async () => {
  const { stopmoOrThrow, framesOfFile } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Type "yes" Enter Sleep 500ms Ctrl+C Type "echo done" Enter Expect /^done$/`,
  });
  await stopmoOrThrow("t.tape -o out.cast", { env: { NODE_OPTIONS: "--max-old-space-size=48" } });
  expect((await framesOfFile("out.cast")).at(-1).text).toMatch(/y\n[^]*done\n>/);
});

testNeeding("bash", LINUX)("a GIF is as long as its script, at any size", async () => {
  const { stopmoOrThrow, readBytes } = scratchFolder({
    "t.tape":
      'Set TypingSpeed 33ms\nType "echo hello" Enter Sleep 1234ms Type@7ms "abcdefghij" Hide Enter Show Sleep 1s',
  });
  for (const scale of [0.25, 2]) {
    await stopmoOrThrow(`t.tape --scale ${scale}`);
    const lengthMs = decodeGif(readBytes("t.gif")).frames.reduce((sum, { delayMs }) => sum + delayMs, 0);
    expect(Math.abs(lengthMs - (11 * 33 + 1234 + 70 + 1000))).toBeLessThanOrEqual(10);
  }
});
