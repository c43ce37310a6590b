import { expect, test } from "vitest";
import { launch } from "../../src/index.js";
import { scratchFolder } from "../support/scratch-folder.js";

const PRINTING = [
  "-e",
  "console.log('key ghp_abc123'); setInterval(() => {}, 1e6); process.stdin.setRawMode(true)",
];

async function opened(options) {
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const session = await launch(process.execPath, PRINTING, { ...options, onWarning });
  await session.expect("key");
  return { session, warnings, ...scratchFolder() };
}

test.each([
  ["save", "a.txt"],
  ["screenshot", "a.svg"],
])("%s applies the masks that it is given", async (method, name) => {
  const { session, pathOf, readText } = await opened();
  await using closing = session;
  await closing[method](pathOf(name), { masks: [{ pattern: /ghp_\w+/, replacement: "XXX" }] });
  expect(readText(name)).toContain("XXX");
  expect(readText(name)).not.toContain("abc123");
});

test("save takes the launch's own options in silence, and warns of those that come too late", async () => {
  const options = () => ({ rows: 5, showKeys: true, masks: [{ pattern: /ghp_\w+/, replacement: "ghp_x" }] });
  const { session, warnings, pathOf } = await opened(options());
  await using closing = session;
  await closing.save(pathOf("a.txt"), options());
  expect(warnings).toEqual([]);
  await closing.save(pathOf("a.txt"), { playbackSpeed: 2, framerate: 5 });
  expect(warnings).toEqual([expect.stringMatching(/playbackSpeed or framerate.*speed plays it faster/)]);
});

test("a closing sleep that was meant in seconds gets a warning", async () => {
  const { pathOf } = scratchFolder();
  const warnings = [];
  await using session = await launch(process.execPath, PRINTING, {
    onWarning: (text) => warnings.push(text),
  });
  await session.expect("key");
  await session.sleep(2);
  await session.save(pathOf("a.cast"));
  expect(warnings).toEqual([expect.stringContaining("2 ms, too brief to see; sleep takes milliseconds")]);
});

test.each([
  ["hide type", ["no show() follows hide(), so nothing is filmed"]],
  ["type hide type sleep", ["no show() follows hide(), so the last steps and sleep are not filmed"]],
  ["type hide sleep type", []],
  ["hide sleep show sleep", []],
])("a film that is saved after %s warns of %j", async (steps, expected) => {
  const { pathOf } = scratchFolder();
  const warnings = [];
  await using session = await launch(process.execPath, PRINTING, {
    onWarning: (text) => warnings.push(text),
  });
  await session.expect("key");
  for (const step of steps.split(" ")) await session[step](...({ type: ["a"], sleep: [2000] }[step] ?? []));
  await session.save(pathOf("a.cast"));
  expect(warnings).toEqual(expected);
});
