import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { edit } from "../../src/index.js";
import { runTape } from "../runner/running.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const TAKE = castOf([[1, "o", "by hand"]]);

testNeeding("bash")("a tape keeps a copy of a recording that its output replaces", async () => {
  const { warnings, readBytes } = await runTape('Type "a"', { files: { "t.cast": TAKE } });
  expect(warnings).toEqual([expect.stringContaining("held a recording")]);
  expect(String(readBytes("t.cast~"))).toBe(TAKE);
});

test("an edit keeps a copy of another recording, and none of its own output or of its input in place", async () => {
  const { pathOf, readBytes } = scratchFolder({ "a.cast": castOf([[1, "o", "a"]]), "b.cast": TAKE });
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  for (const speed of [2, 3]) await edit(pathOf("a.cast"), pathOf("b.cast"), { speed, onWarning });
  await edit(pathOf("a.cast"), pathOf("a.cast"), { speed: 2, inPlace: true, onWarning });
  expect(warnings).toEqual([expect.stringContaining("b.cast~")]);
  expect(String(readBytes("b.cast~"))).toBe(TAKE);
  expect(existsSync(pathOf("a.cast~"))).toBe(false);
});
