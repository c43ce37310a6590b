import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { edit, render } from "../../src/index.js";
import { isTake } from "../../src/output/takes.js";
import { runTape } from "../runner/running.js";
import { testNeeding, UNIX } from "../support/needs.js";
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

test("a render keeps a copy of a recording that it replaces, unless nothing changes", async () => {
  const { pathOf, readText } = scratchFolder({ "a.cast": castOf([[1, "o", "a"]]), "b.cast": TAKE });
  const warnings = [];
  for (let run = 0; run < 2; run++)
    await render(pathOf("a.cast"), pathOf("b.cast"), { onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining("b.cast~")]);
  expect(readText("b.cast~")).toBe(TAKE);
});

testNeeding(
  "echo",
  "ffmpeg",
  UNIX,
)("pictures that rec wrote without a cast are kept as a take", async () => {
  const { stopmoOrThrow, pathOf, readBytes } = scratchFolder({ "a.cast": TAKE });
  const names = ["gif", "svg", "html", "webp", "apng", "mp4", "webm"].map((ending) => `t.${ending}`);
  await stopmoOrThrow(["rec", "-c", "echo hi", "--font-size", "4", "-o", names.join()]);
  await stopmoOrThrow(["rec", "-c", "echo hi", "--font-size", "4", "--speed", "2", "-o", "u.gif,u.cast"]);
  expect([...names, "u.gif"].filter((name) => isTake(pathOf(name)))).toEqual(names);
  await stopmoOrThrow(["rec", "-c", "echo hi", "--show-keys", "--speed", "2", "-o", "v.gif,v.cast"]);
  expect(isTake(pathOf("v.gif"))).toBe(true);
  const take = readBytes("t.gif");
  await render(pathOf("a.cast"), pathOf("t.gif"));
  expect(readBytes("t.gif~")).toEqual(take);
  expect(isTake(pathOf("t.gif"))).toBe(false);
});
