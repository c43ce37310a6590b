import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PROGRAM_TAPES } from "../test/programs.js";
import { measure, median, printTable, run, STOPMO } from "./measure.js";

const OPENINGS = {
  bash: "",
  Vim: 'Launch "vim --clean notes.txt"\nType "i"',
  Emacs: 'Launch "emacs -Q notes.txt"',
};

/** A tape of about 350 keys and eight sleeps of 2 s, against the time that it plays for. */
export function benchClock(scratch, runs) {
  const [tape, gif] = ["typical.tape", "typical.gif"].map((name) => join(scratch, name));
  const rows = Object.entries(OPENINGS).map(([program, opening]) => {
    const lines = Array.from(
      { length: 8 },
      (_, line) => `Type "echo line ${line} of the quick brown fox jumps ok" Enter Sleep 2s`,
    );
    writeFileSync(tape, ["Set Sandbox true", opening, ...lines].join("\n"));
    const seconds = median(
      Array.from({ length: runs }, () => measure([...STOPMO, "run", tape, "-o", gif]).seconds),
    );
    const last = JSON.parse(run([...STOPMO, "frames", gif, "--json"]).stdout).at(-1);
    return {
      program,
      "plays for": last.start + last.duration,
      "made in": seconds,
      ratio: (last.start + last.duration) / seconds,
    };
  });
  printTable("A typical tape, in seconds", rows);
}

/** Twenty runs of a tape for each program, half of them beside four busy loops. */
export function benchRepeat(scratch) {
  const [tape, ...outputs] = ["repeat.tape", "repeat.gif", "repeat.cast"].map((name) => join(scratch, name));
  const rows = Object.entries(PROGRAM_TAPES).map(([program, text]) => {
    writeFileSync(tape, text);
    const hashes = outputs.map(() => new Set());
    for (const loopCount of [0, 4]) {
      const loops = Array.from({ length: loopCount }, () => spawn("sh", ["-c", "while :; do :; done"]));
      try {
        for (let count = 0; count < 10; count++) {
          run([...STOPMO, "run", tape, ...outputs.flatMap((path) => ["-o", path])]);
          outputs.forEach((path, index) =>
            hashes[index].add(createHash("sha256").update(readFileSync(path)).digest("hex")),
          );
        }
      } finally {
        for (const loop of loops) loop.kill();
      }
    }
    return { program, "GIF hashes": hashes[0].size, "cast hashes": hashes[1].size };
  });
  printTable("Distinct results in 20 runs", rows);
}
