import { expect, test } from "vitest";
import { contactSheet, listFrames, render } from "../../src/index.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { castOf } from "../support/terminal-output.js";

const CAST = castOf([
  [0, "o", "a"],
  [1, "o", "b"],
  [2, "m", "later"],
  [2, "o", "c"],
  [3, "o", "d"],
]);

test("a GIF that has its cast lists its actions and text", async () => {
  const { pathOf } = scratchFolder({ "in.cast": CAST });
  await render(pathOf("in.cast"), pathOf("in.gif"), { embed: true });
  const frames = [...(await listFrames(pathOf("in.gif")))];
  expect(frames.map(({ label }) => label)).toEqual(["start", "+ b", "+ c [later]", "+ d"]);
  expect(frames).toEqual([...(await listFrames(pathOf("in.cast")))]);
});

test("a range lists and draws only its frames, under the input's numbers", async () => {
  const { pathOf, hashOfFile } = scratchFolder({ "in.cast": CAST });
  const frames = [...(await listFrames(pathOf("in.cast"), { range: "1.5s-3s" }))];
  expect(frames.map(({ index, start }) => `${index} at ${start}`)).toEqual(["1 at 1", "2 at 2"]);
  const sheet = (name, range) => contactSheet(pathOf("in.cast"), pathOf(name), { range });
  expect(await sheet("marked.png", "marker:later")).toMatchObject([{ frames: 2 }]);
  await sheet("last.png", "2-3");
  await sheet("first.png", "0-1");
  expect(hashOfFile("marked.png")).toBe(hashOfFile("last.png"));
  expect(hashOfFile("marked.png")).not.toBe(hashOfFile("first.png"));
});

test("a framerate for a cast's GIF, and a look for a GIF's sheet, get warnings", async () => {
  const { pathOf } = scratchFolder({ "in.cast": CAST });
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  await render(pathOf("in.cast"), pathOf("a.gif"), { framerate: 5, onWarning });
  for (const input of ["a.gif", "in.cast"])
    await contactSheet(pathOf(input), pathOf("s.png"), { theme: "nord", onWarning });
  expect(warnings).toEqual(
    ["render has fpsCap", "own pictures"].map((text) => expect.stringContaining(text)),
  );
});
