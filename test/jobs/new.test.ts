import { expect, test } from "vitest";
import { listFrames, run } from "../../src/index.js";
import { writeStarter } from "../../src/jobs/new.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

testNeeding("bash")(
  "the starter runs as it is, without a warning, and films none of its set-up",
  async () => {
    const { pathOf } = scratchFolder();
    const warnings = [];
    await run(writeStarter(pathOf("demo")), {
      outputs: [pathOf("demo.cast")],
      onWarning: (text) => warnings.push(text),
    });
    const texts = Array.from(await listFrames(pathOf("demo.cast")), ({ text }) => text.trim());
    expect([texts[0], texts.at(-1), warnings]).toEqual([">", "> greet world\nHello, world\n>", []]);
  },
);

test("the starter's output is not a GIF that is there already", () => {
  const { pathOf, readText } = scratchFolder({ "demo.gif": "a take" });
  writeStarter(pathOf("demo"));
  expect(readText("demo.tape")).toMatch(/^Output .*demo-2\.gif.$/m);
});
