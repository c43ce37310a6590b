import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { exactFilm, openCast } from "../../src/input/recording.js";
import { resolveControl } from "../../src/model/control.js";
import { sameScreen } from "../../src/model/screen.js";
import { decodeGif } from "../support/decoders.js";
import { LINUX, testNeeding } from "../support/needs.js";
import { eventually } from "../support/processes.js";
import { scratchFolder, STOPMO_BIN } from "../support/scratch-folder.js";
import { stopmoInTerminal } from "../interactive/outer-terminal.js";

testNeeding("vim", LINUX)(
  "rec gives one frame per key in Vim, and a tape that replays to the same file",
  async () => {
    const folder = scratchFolder();
    await using outer = await stopmoInTerminal(folder, "rec out.gif -o out.tape -c 'vim --clean a.txt'");
    // Vim clears its opening message when the terminal has answered it; the ruler stays.
    await outer.expect("0,0-1");
    await outer.sleep(300);
    await outer.type('isay "hi"');
    await outer.sleep(1000);
    await outer.keys("<left> <left> ! ESC :w RET");
    await outer.expect("written");
    await outer.keys("C-] q");
    await outer.expectExitWithTerminalRestored();
    expect(folder.readText("a.txt")).toBe('say "h!i"\n');
    expect(decodeGif(folder.readBytes("out.gif")).frames).toHaveLength(1 + 16);
    expect(folder.readText("out.tape")).toMatch(
      /Launch "vim --clean a.txt"\n\n(Sleep .*\n)?Type 'isay "hi"'\nSleep 1s\nLeft 2\nType "!"\nEscape\n(Sleep .*\n)?Type ":w"\nEnter\n$/,
    );
    expect(readdirSync(folder.dir)).not.toContain("out.recording.cast");
    const replay = scratchFolder({ "out.tape": folder.readText("out.tape") });
    await replay.stopmoOrThrow("out.tape");
    expect(replay.readText("a.txt")).toBe(folder.readText("a.txt"));
  },
);

for (const [command, keys, last] of [
  ["vim --clean a.txt", ":q RET", /^kept\n~/],
  ["vim --clean a.txt", "C-] p C-] p :q RET", /^kept\n~/],
  ["vim --clean a.txt; echo saved", ":q RET", /^saved$/],
  ["vim --clean a.txt; read a", "C-] p :q RET C-] p RET", /^$/],
]) {
  testNeeding("vim", LINUX)(`rec -c '${command}' ends on ${last} after ${keys}`, async () => {
    const folder = scratchFolder({ "a.txt": "kept\n" });
    await using outer = await stopmoInTerminal(folder, `rec out.cast -c '${command}'`);
    await outer.expect("1,1");
    const [untilExit, rest] = keys.split(/(?<=:q RET)/);
    await outer.keys(untilExit);
    if (rest) {
      await outer.expect(/^(?![^]*kept)/);
      await outer.keys(rest);
    }
    await outer.expectExitWithTerminalRestored();
    expect((await folder.framesOfFile("out.cast")).at(-1).text.trim()).toMatch(last);
  });
}

for (const [manner, leaving] of [
  ["clears before it leaves", String.raw`printf '\033[2J\033[?1049l'`],
  ["is slow to leave", String.raw`sleep .45; printf '\033[?1049l'; sleep .1`],
]) {
  testNeeding(LINUX)(`rec -c ends on the screen of a program that ${manner}`, async () => {
    const folder = scratchFolder({ "a.sh": String.raw`printf '\033[?1049hkept'; read a; ${leaving}` });
    await using outer = await stopmoInTerminal(folder, "rec out.cast -c 'sh a.sh'");
    await outer.expect("kept");
    await outer.keys("RET");
    await outer.expectExitWithTerminalRestored();
    expect((await folder.framesOfFile("out.cast")).at(-1).text.trim()).toBe("kept");
  });
}

testNeeding(LINUX)("what was recorded before kill -9 still renders", async () => {
  const folder = scratchFolder();
  await using outer = await stopmoInTerminal(folder, "rec out.cast");
  await outer.expect(/^[$#]/m);
  await outer.type("echo survived\n");
  await eventually(() => folder.readText("out.cast").includes("survived\\r\\n"));
  await outer.type("kill -9 $PPID\n", { delayMs: 0 });
  await outer.expectExit(137);
  await folder.stopmoOrThrow("render out.cast");
  expect((await folder.framesOfFile("out.cast")).at(-1).text).toContain("\nsurvived\n");
  expect(folder.readText("out.cast")).not.toContain(', "i", ');
});

testNeeding("bash", LINUX)(
  "pauses and passwords are in no output; markers, resizes and the exit are",
  async () => {
    const folder = scratchFolder();
    await using outer = await stopmoInTerminal(
      folder,
      "rec out.cast -o out.tape --capture-input --idle-time-limit 0.3 --countdown 0.2 -c 'bash --norc'",
    );
    await outer.expect(/[$#]$/m);
    await outer.type("read -s\n");
    await outer.type("QQQ\n");
    await outer.paste("a\nb");
    await outer.keys("C-c C-] p");
    await outer.type("echo ZZZ\nclear\n");
    await outer.keys("C-] p C-] m");
    await outer.resize(50, 10);
    await outer.sleep(1000);
    await outer.type("stty size; exit 4\n");
    await outer.expectExitWithTerminalRestored();
    const [cast, tape, frames] = [
      folder.readText("out.cast"),
      folder.readText("out.tape"),
      await folder.framesOfFile("out.cast"),
    ];
    expect(cast + tape).not.toMatch(/Q|Z/);
    for (const event of ['"i", "r"', '"m", "marker 1"', '"r", "50x10"', '"x", "4"'])
      expect(cast).toContain(event);
    expect(frames.at(-1).text).toContain("10 50");
    expect(Math.max(...frames.slice(0, -1).map(({ duration }) => duration))).toBeLessThan(0.9);
    expect(tape).toMatch(
      /# A password.*\nEnter\n[^]*Copy "a"\nCopy\+Line "b"\nPaste\n[^]*# Keys typed during a pause[^]*Marker "marker 1"\n(Sleep .*\n)?Resize 50 10/,
    );
  },
);

testNeeding(LINUX)("rec writes its outputs and restores the terminal when it is told to end", async () => {
  const folder = scratchFolder();
  await using outer = await stopmoInTerminal(folder, "rec out.gif");
  await outer.expect(/^[$#]/m);
  await outer.type("kill $PPID\n", { delayMs: 0 });
  await outer.expectExitWithTerminalRestored(130);
  expect(decodeGif(folder.readBytes("out.gif")).frames.length).toBeGreaterThan(1);
});

testNeeding("dash", LINUX)(
  "record shows the session, and prints a tape without the exit or long pauses",
  async () => {
    const folder = scratchFolder();
    await using outer = await stopmoInTerminal(folder, "record -s dash -i 0.5 > x.tape");
    await outer.expect(/^[$#]/m);
    await outer.type("echo $VHS_RECORD\n", { delayMs: 0 });
    await outer.expect(/^true$/m);
    await outer.sleep(1300);
    await outer.type("pwd\nexit\n", { delayMs: 0 });
    await outer.expectExitWithTerminalRestored();
    expect(folder.readText("x.tape")).toMatch(
      /^Set Columns 70\nSet Rows 12\nSet Shell "dash"\n\n(Sleep 0.5s\n)?Type "echo \$VHS_RECORD"\nEnter\nSleep 0.5s\nType "pwd"\nEnter\n(Sleep 0.5s\n)?$/,
    );
    expect(readdirSync(folder.dir).sort()).toEqual(["after", "before", "x.tape"]);
  },
);

testNeeding(LINUX)(
  "a pause shows on the person's terminal, and leaves no trace there or in the cast",
  async () => {
    const folder = scratchFolder();
    await using outer = await stopmoInTerminal(folder, "rec out.cast");
    await outer.expect(/^[$#]/m);
    await outer.keys("C-] p");
    await outer.expect(/^[$#] +paused$/m);
    await outer.type("echo one\n", { delayMs: 0 });
    await outer.expect(/^[$#] echo one\none\n[$#] +paused$/m);
    await outer.keys("C-] p");
    await outer.expect("paused", { not: true });
    await outer.keys("C-d");
    await outer.expectExitWithTerminalRestored();
    expect(outer.text).toContain("text that was typed in a pause");
    expect(folder.readText("out.cast")).not.toContain("paused");
  },
);

testNeeding("bash", LINUX)("rec ends with its input, and its tape does not write over the take", async () => {
  const { stopmoOrThrow, readText } = scratchFolder({
    ".bashrc": "read first; sleep 0.3",
    "a.tape": "# by hand",
  });
  await stopmoOrThrow(["rec", "a.gif", "-o", "a.tape", "-c", "bash --rcfile .bashrc"], { input: "a\n" });
  expect(readText("a.tape")).toMatch(/^Output "a-replay.gif"\n[^]*Type "a"\nEnter\n$/);
  expect(readText("a.tape~")).toBe("# by hand");
});

testNeeding("bash", LINUX)(
  "without input, a command is left to finish, and one that waits for keys is stopped",
  async () => {
    const { stopmoOrThrow, readText } = scratchFolder();
    const [, waiting] = await Promise.all([
      stopmoOrThrow(["rec", "slow.cast", "-c", "sleep 2.5; echo $((6 * 7))"]),
      stopmoOrThrow(["rec", "keys.cast", "-c", "stty raw; cat > /dev/null"]),
    ]);
    expect(readText("slow.cast")).toContain('"o", "42');
    expect(waiting.stderr).toContain("the input has ended");
  },
);

testNeeding("bash", LINUX)(
  "images and kitty's keys are in the cast and the tape as they were on the terminal",
  async () => {
    const script = String.raw`stty raw -echo; printf '\e[>1u\ePq#1;2;100;0;0#1!30~-!30~-!30~-!30~-!30~\e\\\r\nready\r\n'
    read -rn 7 key; printf 'got %s\r\n' "$(tr -d '\033' <<<"$key")"; read -r`;
    const folder = scratchFolder({ "keys.sh": script });
    await using outer = await stopmoInTerminal(
      folder,
      "rec -q out.cast -o out.tape --capture-input -c 'bash keys.sh'",
    );
    await outer.expect("ready");
    await outer.keys("S-RET");
    await outer.expect("got [13;2u");
    const seen = outer.screen;
    await outer.keys("C-] q");
    await outer.expectExitWithTerminalRestored();
    const { cast } = await openCast(folder.pathOf("out.cast"), resolveControl({}));
    const last = [...exactFilm(cast).frames].at(-1);
    expect(seen.images.length).toBeGreaterThan(1);
    expect([last.label, sameScreen(last.screen, seen)]).toEqual(["S-RET", true]);
    expect(folder.readText("out.tape")).toMatch(/\nShift\+Enter\n$/);
    await folder.stopmoOrThrow("out.tape -o replay.txt");
    expect(folder.readText("replay.txt")).toContain("got [13;2u");
  },
);

testNeeding("bash", LINUX)(
  "keys that draw nothing are kept, unless they are entered as a password",
  async () => {
    const folder = scratchFolder({ ask: "stty raw -echo; printf 'Ready '; exec sleep 60" });
    await using outer = await stopmoInTerminal(
      folder,
      "rec out.cast -o out.tape --capture-input -c 'bash ask'",
    );
    await outer.expect("Ready");
    await outer.type("jjjj\nQWZX9\nab");
    await outer.keys("C-] q");
    await outer.expectExitWithTerminalRestored();
    const keys = [...folder.readText("out.cast").matchAll(/"i", (".*")/g)].map(([, text]) =>
      JSON.parse(text),
    );
    expect(keys.join("")).toBe("jjjj\r\rab");
    const steps = folder.readText("out.tape").replace(/^Sleep .*\n/gm, "");
    expect(steps).toMatch(/Type "jjjj"\nEnter\n# A password.*\nEnter\nType "ab"\n$/);
  },
);

testNeeding("sh")("a recorded cast has the speed that is asked for", async () => {
  const { stopmoOrThrow, framesOfFile, dir } = scratchFolder();
  await stopmoOrThrow(["rec", "a.cast", "-i", "1", "--speed", "4", "-c", "echo a; sleep 1.5; echo b"]);
  expect((await framesOfFile("a.cast")).map(({ start }) => start)).toEqual([0, 0.25]);
  expect(readdirSync(dir)).toEqual(["a.cast"]);
});

testNeeding("sh")("when an output fails, rec says where the take is", async () => {
  const { stopmo, framesOfFile } = scratchFolder();
  const { stderr } = await stopmo(["rec", "a.gif", "--max-size", "10", "-c", "echo kept"]);
  expect(stderr).toContain("the take is kept in a.recording.cast");
  expect((await framesOfFile("a.recording.cast")).at(-1).text).toContain("kept");
});

testNeeding(LINUX)("what scrolled off during a pause does not come back in a taller window", async () => {
  const folder = scratchFolder();
  await using outer = await stopmoInTerminal(folder, "rec out.cast");
  await outer.expect(/^[$#]/m);
  await outer.keys("C-] p");
  await outer.type("echo ZZZ; seq 14\n", { delayMs: 0 });
  await outer.expect(/^14$/m);
  await outer.keys("C-] p");
  await outer.resize(70, 24);
  await outer.type("exit\n");
  await outer.expectExitWithTerminalRestored();
  expect((await folder.framesOfFile("out.cast")).at(-1).text).toMatch(/^14$/m);
  expect(folder.readText("out.cast")).not.toContain("Z");
  expect(outer.text).not.toContain("warning");
});

testNeeding("sh")("a take outlives its file, and keeps a copy of what took that one's place", async () => {
  const { stopmoOrThrow, framesOfFile, readText, dir } = scratchFolder();
  await stopmoOrThrow(["rec", "a.cast", "-c", "echo one; rm a.cast; echo other > a.cast; echo two"]);
  await stopmoOrThrow(["rec", "b.txt", "-c", "echo one; rm b.*; echo two"]);
  expect((await framesOfFile("a.cast")).at(-1).text).toContain("one\ntwo");
  expect(readText("b.txt")).toContain("one\ntwo");
  expect(readText("a.cast~")).toBe("other\n");
  expect(readdirSync(dir)).toEqual(["a.cast", "a.cast~", "b.txt"]);
});

testNeeding("python3", LINUX)(
  "a terminal that is closed ends rec as a signal does, with its outputs written",
  async () => {
    const { runProgram, readText } = scratchFolder();
    const closing = `import os, pty, sys
pid, fd = pty.fork()
if pid == 0: os.execv(sys.argv[1], sys.argv[1:])
seen = b""
while b"up" not in seen: seen += os.read(fd, 999)
os.close(fd)
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
    const status = runProgram(
      "python3",
      "-c",
      closing,
      process.execPath,
      STOPMO_BIN,
      "rec",
      "a.txt",
      "-c",
      "echo up; cat",
    );
    expect([String(status), readText("a.txt")]).toEqual(["130\n", expect.stringContaining("up")]);
  },
);

testNeeding("sh")(
  "a recorded tape has the keypad's keys, and a comment for a key that it cannot name",
  async () => {
    const { stopmoOrThrow, readText } = scratchFolder();
    await stopmoOrThrow(["rec", "a.tape", "-c", "cat > /dev/null"], {
      input: "a\x1bOq\x1bOk\x1bOM\x1b[1;9A\x1b[25~\n",
    });
    expect(readText("a.tape")).toMatch(/Type "a1\+"\nEnter\nSuper\+Up\n/);
    expect(readText("a.tape")).toContain("# A key that tapes have no name for");
  },
);

testNeeding("sh")("Ctrl may stay down after the prefix, and a take says what it has left out", async () => {
  const { stopmoOrThrow, readText } = scratchFolder();
  const { stderr } = await stopmoOrThrow(["rec", "a.cast", "-o", "a.tape", "-c", "cat"], {
    input: "\x1dx\x1d\x10ZZZ\n",
  });
  expect(readText("a.cast") + readText("a.tape")).not.toContain("Z");
  expect(stderr).toMatch(/none of p, m and q[^]*ended in a pause[^]*the tape leaves out some keys/);
});

testNeeding("sh").concurrent("flags that a lone tape cannot hold get a warning", async () => {
  const { stopmoOrThrow } = scratchFolder();
  const isWarned = async (flags) =>
    (await stopmoOrThrow(`rec a.tape -c true ${flags}`)).stderr.includes("no look or");
  expect(await isWarned("--theme nord")).toBe(true);
  expect(await isWarned("--speed 2")).toBe(true);
  expect(await isWarned("-i 1")).toBe(false);
});

testNeeding("sh").concurrent("a take that goes only to a still gets a warning", async () => {
  const { stderr } = await scratchFolder().stopmoOrThrow("rec a.png -c true");
  expect(stderr).toContain("keeps only the last screen");
});

for (const [manner, pause] of [
  ["filmed", ""],
  ["waited out in a pause", "C-] p"],
]) {
  testNeeding("sh", LINUX)(
    `a recorded tape's replay waits for a slow result that was ${manner}`,
    async () => {
      const folder = scratchFolder({ "a.sh": "echo ready; read a; sleep 1.6; echo done; read a" });
      await using outer = await stopmoInTerminal(folder, "rec a.tape -i 0.1 -c 'sh a.sh'");
      await outer.expect("ready");
      await outer.keys(`RET ${pause}`);
      await outer.expect("done");
      await outer.sleep(600);
      await outer.keys(`${pause} x C-] q`);
      await outer.expectExitWithTerminalRestored();
      expect(folder.readText("a.tape").includes("Hide")).toBe(pause !== "");
      expect((await folder.stopmoOrThrow("a.tape -o a.cast")).stderr).not.toContain("warning");
      expect((await folder.framesOfFile("a.cast")).at(-1).text.trim()).toBe("ready\n\ndone\nx");
    },
  );
}

const LONG_START = "export DATABASE_URL=postgres://app:";
const STAND_IN = `${LONG_START.replace(" ", " SPC ")}xxxx`;

for (const [shell, start, keys, end, isWarned] of [
  ["fish --no-config", "export K=", "e", "hunter22", true],
  ["fish --no-config", LONG_START, STAND_IN, "xxxx", true],
  ["bash --norc", "export K=", "<up> <up>", "hunter22", true],
  ["bash --norc", "export K=", "history RET export SPC A=b RET", "A=b", true],
  ["bash --norc", "export K=", "e", / e$/m, false],
  ["bash --norc", "export K=", "export SPC K=hunter22", "hunter22", false],
  ["bash --norc", "export K=", "export SPC K=hunterr DEL 22 RET", "hunter22", false],
  ["bash --norc", LONG_START, STAND_IN, "xxxx", false],
]) {
  testNeeding(shell.split(" ")[0], LINUX)(
    `after ${start}… in a pause, ${keys} in ${shell} gets ${isWarned ? "a" : "no"} warning`,
    async () => {
      const folder = scratchFolder();
      await using outer = await stopmoInTerminal(folder, `rec a.cast -c 'HOME=$PWD ${shell}' 2> said`);
      await outer.expect(/[$#>]$/m);
      await outer.keys("C-] p");
      await outer.type(`${start}hunter22\n`, { delayMs: 0 });
      await outer.expect(/hunter22\n[^]*[$#>] +paused$/m);
      await outer.type("clear\n", { delayMs: 0 });
      await outer.expect(/^(?![^]*hunter22)[^]*[$#>] +paused/);
      await outer.keys(`C-] p ${keys}`, { delayMs: 20 });
      await outer.expect(end);
      await outer.keys("C-] q");
      await outer.expectExitWithTerminalRestored();
      expect(folder.readText("said").includes("typed in a pause came back")).toBe(isWarned);
    },
  );
}

testNeeding("sh").concurrent("--show-keys says how to get the strip from a recorded cast", async () => {
  const { stopmoOrThrow } = scratchFolder();
  const warns = async (output) =>
    (await stopmoOrThrow(`rec ${output} -c true --show-keys`)).stderr.includes("and no strip");
  expect([await warns("a.cast"), await warns("a.gif")]).toEqual([true, false]);
});
