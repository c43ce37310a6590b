import { expect, test } from "vitest";
import { buildProgram } from "../../src/cli/program.js";
import { Reporter } from "../../src/cli/report.js";
import { strayFlag } from "../../src/cli/stray-flags.js";

test.each([
  [["df", "-h"], "-h"],
  [["npm", "test", "--quiet", "-o", "a.png"], "--quiet"],
  [["bat", "--theme", "Nord", "a.txt"], "--theme"],
  [["--help"], undefined],
  [["-q", "ls"], undefined],
  [["ls", "-o", "a.png", "-q"], undefined],
  [["ls", "-qo", "a.png"], undefined],
  [["ls -l", "-q"], undefined],
  [["--cols", "40", "ls", "--show-command", "--rows=9"], undefined],
  [["-o", "a.png", "--", "df", "-h", "."], undefined],
])("in shot %j, the flag that may be the command's is %s", (args, stray) => {
  const [shot] = buildProgram(new Reporter(new AbortController().signal), ["shot"]).commands;
  expect(strayFlag(shot, args)).toBe(stray);
});
