import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { launch, launchShell } from "../../src/index.js";
import { screenText } from "../../src/model/screen.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

testNeeding("bash")("the program sees a fresh terminal, not ours or CI", async () => {
  const { stopmoOrThrow, readText } = scratchFolder({
    "t.tape": `Env MINE "a b"\nLaunch "bash -c 'env > env; locale charmap >> env'"`,
  });
  await stopmoOrThrow("t.tape", {
    env: { CI: "true", TMUX: "x", TERM_PROGRAM: "y", TERM: "dumb", LC_ALL: "C" },
  });
  expect(readText("env").split("\n")).toEqual(
    expect.arrayContaining(["TERM=xterm-256color", "COLORTERM=truecolor", "MINE=a b", "UTF-8"]),
  );
  expect(readText("env")).not.toMatch(/^(CI|TMUX|TERM_PROGRAM|DISABLE_SYSTEM_FONTS_LOAD)=/m);
});

testNeeding("bash")(
  "a sandbox has its fixtures, spares the real home, and shows the same path in every run",
  async () => {
    const { pathOf } = scratchFolder({ "data/a.txt": "fixture" });
    const open = () =>
      launchShell({
        fixtures: [[pathOf("data"), "copy"]],
        setup: ["echo set > ~/up"],
        typingSpeedMs: 0,
        cols: 120,
      });
    await using first = await open();
    await using second = await open();
    for (const session of [first, second]) await session.type("cat copy/a.txt ~/up; pwd\n");
    expect(first.text).toContain("fixtureset\n");
    expect(readFileSync(`${second.cwd}/../up`, "utf8")).toBe("set\n");
    expect(screenText(second.frames.at(-1).screen)).toBe(screenText(first.frames.at(-1).screen));
    await expect(launchShell({ fixtures: [[pathOf("data"), "../../out"]] })).rejects.toThrow(
      "only into a sandbox",
    );
    await expect(launchShell({ setup: ["echo oops; false"] })).rejects.toThrow(/status 1:\noops/);
  },
);

testNeeding("bash")("a working directory that a sandbox replaces is warned of", async () => {
  const { dir } = scratchFolder();
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  await using kept = await launchShell({ sandbox: "home", cwd: dir, onWarning });
  expect([kept.cwd, warnings]).toEqual([dir, []]);
  await using replaced = await launchShell({ sandbox: true, cwd: dir, onWarning });
  expect([replaced.cwd === dir, warnings]).toEqual([false, [expect.stringContaining("cwd has no effect")]]);
});

testNeeding("cat")("a launched program warns of a shell's options", async () => {
  const warnings = [];
  await (await launch("cat", [], { prompt: "$ ", onWarning: (text) => warnings.push(text) })).close();
  expect(warnings).toEqual(["launch has no use for prompt; launchShell has"]);
});
