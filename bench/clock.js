import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ANIMATED_BIN, ANIMATED_TAPES, REPEATABLE_TAPES } from "../test/animated/tapes.js";
import { PROGRAM_TAPES } from "../test/programs.js";
import { geometricMean, measure, median, printTable, run, STOPMO } from "./measure.js";

const OPENINGS = {
  bash: "",
  Vim: 'Launch "vim --clean notes.txt"\nType "i"',
  Emacs: 'Launch "emacs -Q notes.txt"',
  "Emacs at a prompt": 'Hide Type "emacs -nw -Q notes.txt" Enter Show',
};

/** It compiles some ninety packages of Go's library, as many at once as there are processors. */
const BUILD = "go build -a go/types encoding/json";

/** @param {Record<string, string>} tapes */
function ifBuilt(tapes) {
  if (!existsSync(ANIMATED_BIN))
    throw new Error("the animated programs are not built; run test/animated/build");
  return tapes;
}

/**
 * How long each tape takes to become a GIF, against the time that it plays for.
 * @param {Record<string, string>} tapes
 * @param {string} scratch
 * @param {number} runs
 */
function timeTapes(tapes, scratch, runs) {
  const tape = join(scratch, "timed.tape");
  const gif = join(scratch, "timed.gif");
  return Object.entries(tapes).map(([program, text]) => {
    writeFileSync(tape, text);
    const seconds = median(
      Array.from({ length: runs }, () => measure([...STOPMO, "run", tape, "-o", gif]).seconds),
    );
    const last = JSON.parse(run([...STOPMO, "frames", gif, "--json"]).stdout).at(-1);
    const playsFor = last.start + last.duration;
    return { program, "plays for": playsFor, "made in": seconds, ratio: playsFor / seconds };
  });
}

/**
 * Tapes of about 350 keys and eight sleeps of 2 s, and the ten-second tapes of the animated programs.
 * @param {string} scratch
 * @param {number} runs
 */
export function benchClock(scratch, runs) {
  const lines = Array.from(
    { length: 8 },
    (_, line) => `Type "echo line ${line} of the quick brown fox jumps ok" Enter Sleep 2s`,
  );
  const typing = Object.entries(OPENINGS).map(([program, opening]) => [
    program,
    ["Set Sandbox true", opening, ...lines].join("\n"),
  ]);
  printTable("Typing, in seconds", timeTapes(Object.fromEntries(typing), scratch, runs));

  const rows = timeTapes(ifBuilt(ANIMATED_TAPES), scratch, runs);
  const ratio = geometricMean(rows.filter(({ program }) => program !== "ticker").map((row) => row.ratio));
  printTable("Animated programs, in seconds", [
    ...rows,
    { program: "geometric mean, without the ticker", ratio },
  ]);
}

/**
 * A parallel build that keeps every processor busy, under the virtual clock and without stopmo, by turns.
 * @param {string} scratch
 * @param {number} runs
 */
export function benchBuild(scratch, runs) {
  const tape = join(scratch, "build.tape");
  writeFileSync(tape, `Set Clock virtual\nType "${BUILD}" Enter Expect+Exit@10m 0`);
  const options = { cwd: scratch, env: { ...process.env, GOCACHE: join(scratch, "go-cache") } };
  const pairs = Array.from({ length: runs }, () => ({
    bare: measure(BUILD.split(" "), options).seconds,
    filmed: measure([...STOPMO, "run", tape, "-o", "build.gif"], options).seconds,
  }));
  const bare = median(pairs.map((pair) => pair.bare));
  const filmed = median(pairs.map((pair) => pair.filmed));
  printTable("A parallel build, in seconds", [{ build: BUILD, bare, filmed, ratio: filmed / bare }]);
}

/**
 * Runs a tape for each program several times, half of them beside four busy loops. It fails if any run differs.
 * @param {string} scratch
 * @param {number} runs
 */
export function benchRepeat(scratch, runs) {
  const tape = join(scratch, "repeat.tape");
  const outputs = ["repeat.gif", "repeat.cast"].map((name) => join(scratch, name));
  const rows = Object.entries({ ...PROGRAM_TAPES, ...ifBuilt(REPEATABLE_TAPES) }).map(([program, text]) => {
    writeFileSync(tape, text);
    const hashes = outputs.map(() => new Set());
    for (const loopCount of [0, 4]) {
      const loops = Array.from({ length: loopCount }, () => spawn("sh", ["-c", "while :; do :; done"]));
      try {
        for (let count = 0; count < runs / 2; count++) {
          run([...STOPMO, "run", tape, ...outputs.flatMap((path) => ["-o", path])]);
          for (const [index, path] of outputs.entries())
            hashes[index].add(createHash("sha256").update(readFileSync(path)).digest("hex"));
        }
      } finally {
        for (const loop of loops) loop.kill();
      }
    }
    return { program, "GIF hashes": hashes[0].size, "cast hashes": hashes[1].size };
  });
  printTable(`Distinct results in ${runs} runs`, rows);
  const varied = rows.filter((row) => row["GIF hashes"] > 1 || row["cast hashes"] > 1);
  if (varied.length > 0)
    throw new Error(`these did not repeat: ${varied.map(({ program }) => program).join(", ")}`);
}
