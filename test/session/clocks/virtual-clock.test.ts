import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished } from "vitest";
import { check, launch, run } from "../../../src/index.js";
import { screenText } from "../../../src/model/screen.js";
import { ANIMATED_BIN, REPEATABLE_TAPES } from "../../animated/tapes.js";
import { LINUX, testNeeding } from "../../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../../support/scratch-folder.js";

const BUILT = { name: "the programs of test/animated/build", isThere: existsSync(ANIMATED_BIN) };

for (const [program, tape] of Object.entries(REPEATABLE_TAPES).filter(([name]) => name !== "ticker")) {
  testNeeding(BUILT, LINUX).concurrent(`${program} is filmed at its own pace, in no real time`, async () => {
    const { stopmoOrThrow, framesOfFile } = scratchFolder({ "t.tape": tape });
    const { stderr } = await stopmoOrThrow("t.tape -o t.cast");
    expect(stderr).not.toContain("real time");
    const frames = await framesOfFile("t.cast");
    expect(frames.length).toBeGreaterThan(35);
    expect(frames.at(-1).start + frames.at(-1).duration).toBeCloseTo(10, 2);
    // Each starts its two seconds of work at a key or as it starts, and says so once they are over.
    const saidAt = frames.find(({ text }) => text.includes("took 2.0s")).start;
    expect(frames.some(({ start }) => Math.abs(saidAt - start - 2) < 0.11)).toBe(true);
  });
}

testNeeding(
  "bash",
  "curl",
  LINUX,
)("a slow server is waited for, its timeout holds, and the line is named", async () => {
  const server = createServer((_, response) => setTimeout(() => response.end("answer\n"), 1500));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close());
  const command = `curl -s --noproxy '*' --max-time 5 http://127.0.0.1:${server.address().port}`;
  const { stopmoOrThrow, framesOfFile } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Type@0 "${command}" Enter\nWait+Screen /^answer/m\nSleep 1000s`,
  });
  const { stderr } = await stopmoOrThrow("t.tape -o t.cast");
  expect(stderr).toContain("line 6 took real time (curl uses the network)");
  // The server's time also runs while a loaded machine keeps curl from coming to rest, and the film's does not.
  expect((await framesOfFile("t.cast")).at(-1).start).toBeGreaterThan(1.2);
});

for (const [kind, work] of [
  ["lets other threads run", "hashlib.sha256(bytes(1 << 22))"],
  ["holds Python's lock", "sum(range(100_000))"],
]) {
  testNeeding("python3", LINUX)(
    `long work that ${kind} is filmed from its start, and a spinner beside it keeps turning`,
    async () => {
      const code = `import hashlib, threading, time
def spin():
    for tick in range(10**6): print(f"\\rtick {tick}", end="", flush=True); time.sleep(0.1)
input(); threading.Thread(target=spin, daemon=True).start()
while True: ${work}`;
      await using session = await launch("python3", ["-c", code]);
      await session.keys("RET");
      await session.sleep(2500);
      const ticks = session.frames.filter(({ screen }) => screenText(screen).includes("tick"));
      expect(ticks.slice(1, 16).map(({ durationMs }) => Math.round(durationMs / 100))).toEqual(
        Array(15).fill(1),
      );
    },
  );
}

testNeeding("python3", LINUX)(
  "short work that keeps drawing is filmed, and short work that does not is free",
  async () => {
    const code = `import time
def work(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end: pass
input(); work(0.7); print("silent"); input()
for step in range(20): work(0.04); print(f"\\rstep {step}", end="", flush=True)
input()`;
    await using session = await launch("python3", ["-c", code]);
    await session.keys("RET", { delayMs: 0 });
    expect([session.elapsedMs, session.text]).toEqual([0, expect.stringContaining("silent")]);
    await session.keys("RET", { delayMs: 0 });
    await session.wait("step 19");
    expect(session.elapsedMs).toBeGreaterThan(700);
    expect(session.frames.length).toBeGreaterThan(15);
  },
);

/** The film's time that passes while Node.js does something at a key, and then says that it is over. */
async function filmedMsOf(work) {
  const code = `process.stdin.once("data", async () => { await (${work})(); console.log("over"); }).resume()`;
  await using session = await launch(process.execPath, ["-e", code]);
  await session.keys("RET", { delayMs: 0 });
  await session.wait("over");
  return session.elapsedMs;
}

testNeeding(LINUX)("V8's compiler reads the clock, and is not taken for waiting on it", async () => {
  const compile = (rounds) => `() => {
    for (let n = 0, start = process.cpuUsage(); process.cpuUsage(start).user < 1.2e6; n++) {
      const hot = new Function("x", "for (let i = 0; i < 1e3; i++) x = (x * 31 + " + n + ") % 1e9; return x");
      for (let round = 0; round < ${rounds}; round++) hot(round);
    }
  }`;
  for (const rounds of [2500, 3000]) expect(await filmedMsOf(compile(rounds))).toBe(0);
});

testNeeding(LINUX)("a Node.js worker that spins until a time gets there", async () => {
  const spin = `() => events.once(
    new worker_threads.Worker("for (const end = Date.now() + 300; Date.now() < end; );", { eval: true }), "exit")`;
  expect(await filmedMsOf(spin)).toBeGreaterThanOrEqual(299);
});

testNeeding("bash", LINUX)("a program that polls for what a command off screen makes gets it", async () => {
  const { stopmo } = scratchFolder({
    "t.tape": `Set Sandbox true
Setup "(sleep 1; touch made) >/dev/null 2>&1 &"
Type@0 "for n in {1..100}; do [ -e made ] && echo FOU''ND && break; sleep 0.1; done" Enter
Wait+Screen /FOUND/`,
  });
  expect((await stopmo("t.tape -o t.txt")).status).toBe(0);
});

testNeeding("bash", LINUX)("--check catches a spinner whose pace has changed", async () => {
  const tape = (seconds) =>
    `${SMALL_LOOK}Launch "bash -c 'while :; do for c in a b c d; do echo -n $c; tput cr; sleep ${seconds}; done; done'"\nSleep 1s`;
  const { pathOf, writeFile } = scratchFolder({ "t.tape": tape(0.1) });
  await run(pathOf("t.tape"), { outputs: [pathOf("t.gif")] });
  const difference = async () =>
    (await check(pathOf("t.tape"), { outputs: [pathOf("t.gif")] }))[0].difference;
  expect(await difference()).toBeUndefined();
  writeFile("t.tape", tape(0.12));
  expect(await difference()).toMatch(/lasts 0.1 s and should last 0.12 s/);
});

testNeeding("python3", LINUX)("a signal from a command off screen comes at the script's time", async () => {
  const { stopmoOrThrow, framesOfFile } = scratchFolder({
    "t.tape": `Launch "python3 told.py"\nSleep 300ms\nSleep 70ms\nSetup "kill -USR1 $(cat pid); sleep 0.2"\nWait+Screen /after/`,
    "told.py": `import os, signal, time
open("pid", "w").write(str(os.getpid()))
start = time.monotonic()
signal.signal(signal.SIGUSR1, lambda *_: print(f"after {time.monotonic() - start:.2f}"))
print("ready")
input()`,
  });
  await stopmoOrThrow("t.tape -o t.cast");
  expect((await framesOfFile("t.cast")).at(-1).text).toContain("after 0.37");
});
