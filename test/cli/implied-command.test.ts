import { chmodSync, existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { withImpliedCommand } from "../../src/cli/implied-command.js";
import { scriptPath } from "../../src/cli/operands.js";
import { Reporter } from "../../src/cli/report.js";
import { testNeeding, UNIX } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const CAST = castOf([[0, "o", "hello"]]);
const TAPE = `${SMALL_LOOK}Launch "echo hello"\n`;

test.each([
  ["./talk", "render ./talk"],
  ["./talk.tape out.gif", "render ./talk.tape out.gif"],
  ["./zipped", "render ./zipped"],
  ["./wide", "render ./wide"],
  ["./demo.txt -o a.cast", "run ./demo.txt -o a.cast"],
  ["./hello", "run ./hello"],
  ["./tape.cast", "render ./tape.cast"],
  ["--theme nord -v ./talk out.gif", "render --theme nord -v ./talk out.gif"],
  ["-h 20 ./talk", "render -h 20 ./talk"],
  ["-qo a.cast ./demo.txt", "run -qo a.cast ./demo.txt"],
  ["--output=a.tape ./talk", "render --output=a.tape ./talk"],
  ["-q validate ./hello", "validate -q ./hello"],
  ["-v", "--version"],
])("stopmo %s is stopmo %s", async (given, meant) => {
  const { dir } = scratchFolder({
    talk: CAST,
    "talk.tape": CAST,
    zipped: gzipSync(CAST),
    wide: Buffer.from(`\uFEFF${CAST}`, "utf16le"),
    "demo.txt": TAPE,
    "hello.tape": TAPE,
    "tape.cast": TAPE,
  });
  const words = (line) => line.split(" ").map((word) => word.replace(/^\./, () => dir));
  expect(await withImpliedCommand(words(given), new Reporter(new AbortController().signal))).toEqual(
    words(meant),
  );
});

testNeeding(UNIX)("a name stands for its tape, also beside the program that the tape shows", () => {
  const { pathOf } = scratchFolder({ "a.tape": "", b: "", "b.tape": "", c: "", "c.tape": "" });
  chmodSync(pathOf("b"), 0o755);
  expect(["a", "b", "c"].map(pathOf).map(scriptPath)).toEqual(["a.tape", "b.tape", "c"].map(pathOf));
});

testNeeding(UNIX)(
  "standard input is told by its content, and takes flags, lists of outputs and ~",
  async () => {
    const { stopmoOrThrow, pathOf, readText } = scratchFolder();
    const env = { HOME: pathOf("home") };
    const [quiet] = await Promise.all([
      stopmoOrThrow("-q -o a.txt,b.txt --output=~/c.txt --log=~/log", { input: TAPE, env }),
      stopmoOrThrow("-o d,e.txt", { input: CAST }),
    ]);
    expect(quiet.stderr).toBe("");
    for (const name of ["a.txt", "b.txt", "home/c.txt", "d,e.txt"]) expect(readText(name)).toContain("hello");
    expect(existsSync(pathOf("home/log"))).toBe(true);
  },
);

test("an output after a tape is refused before the tape runs", async () => {
  const { stopmo, pathOf } = scratchFolder({ "x.tape": TAPE });
  expect(await stopmo("x.tape out.gif")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("`stopmo x.tape -o out.gif`"),
  });
  expect(existsSync(pathOf("x.gif"))).toBe(false);
});

test("a variable without its flag is refused before the tape runs", async () => {
  const { stopmo, pathOf } = scratchFolder({ "x.tape": TAPE });
  expect(await stopmo("x.tape v=2.0")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--var v=2.0"),
  });
  expect(existsSync(pathOf("x.gif"))).toBe(false);
});
