import { existsSync, readdirSync } from "node:fs";
import { expect } from "vitest";
import { decodeGif } from "../support/decoders.js";
import { LINUX, testNeeding } from "../support/needs.js";
import { eventually, isRunning } from "../support/processes.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";
import { runTape } from "./running.js";

testNeeding("bash")(
  "a failing step names its line, shows the screen, and saves the film under another name",
  async () => {
    const { stopmo, readText, readBytes } = scratchFolder({
      "t.tape": `${SMALL_LOOK}Type "echo hi" Enter\n  Expect /bye/`,
      "t.gif": "old",
    });
    const { status, stderr } = await stopmo("t.tape");
    expect([status, readText("t.gif")]).toEqual([1, "old"]);
    expect(stderr).toMatch(
      /^t.tape:6:3: expected \/bye\/ to be on the screen[^]*│hi\n[^]*t.failed.gif\n.*t.failed.html\n$/,
    );
    expect(decodeGif(readBytes("t.failed.gif")).frames).toHaveLength(9);
  },
);

testNeeding("bash")(
  "keys fail a run after a launched program has exited, but not after the shell has",
  async () => {
    const launched = await runTape('Launch "bash --norc" Type@0 "exit 7" Enter\nType "more"');
    expect(launched.error).toMatchObject({
      at: { line: 3 },
      message: expect.stringMatching(/^bash exited with status 7/),
    });
    expect(await runTape('Type@0 "exit" Enter Sleep 1\nCtrl+C\nCtrl+D')).toMatchObject({
      lastText: "> exit\nexit",
      warnings: ["3: bash has exited, so the keys from here on are dropped"],
    });
  },
);

testNeeding("bash")(
  "Path puts a folder from beside the tape first, and warns of one that is missing",
  async () => {
    const { lastText, warnings } = await runTape(
      'Path a Path b Set Sandbox true Setup "chmod +x DIR/*/ls"\nPath nowhere\nType@0 "ls" Enter',
      { files: { "a/ls": "echo from a", "b/ls": "echo from b" } },
    );
    expect(lastText).toBe("> ls\nfrom b\n>");
    expect(warnings).toEqual([expect.stringMatching(/^3: there is no folder .*nowhere/)]);
  },
);

testNeeding("bash")("a Path that names a program says to name its folder", async () => {
  const { warnings } = await runTape("Path bin/acme Enter", { files: { "bin/acme": "" } });
  expect(warnings).toEqual([expect.stringContaining("acme is a file; give Path the folder")]);
});

testNeeding("bash")("a PATH that loses the shell fails at its own line, and points at Path", async () => {
  const { error } = await runTape('\nEnv PATH "$PWD:$PATH"\nEnter');
  expect(error).toMatchObject({ at: { line: 3 }, message: expect.stringContaining("write Path ./folder") });
});

testNeeding("bash")(
  "a missing program fails a Require before the first step, and only warns after it",
  async () => {
    expect((await runTape("Require no-such Enter")).error.message).toContain('"no-such" is not installed');
    expect(await runTape("Enter\nRequire no-such Require bash")).toMatchObject({
      lastText: ">\n>",
      warnings: ['3: the required program "no-such" is not installed'],
    });
  },
);

testNeeding("bash", LINUX)(
  "a film that ends in the middle of a command is warned of, unless it ends on a pause",
  async () => {
    const start = 'Type@0 "echo $((6 * 7)); sleep 9" Enter';
    expect((await runTape(`${start}\nWait+Screen /42/`)).warnings).toEqual([
      expect.stringMatching(/^3: .*still running/),
    ]);
    for (const end of ["Sleep 1", "Wait+Prompt"])
      expect((await runTape(`${start} ${end}`)).warnings).toEqual([]);
  },
);

for (const [ending, steps, status] of [
  ["success", "", 0],
  ["a timeout", "Wait@300ms /never/", 1],
  ["Ctrl-C", "Wait@1m /never/", 130],
]) {
  testNeeding(
    "bash",
    "setsid",
    LINUX,
  )(`after ${ending}, no process or temporary file remains, and Teardown has run`, async () => {
    const { startStopmo, pathOf, readText, writeFile } = scratchFolder({ "tmp/.keep": "" });
    const stubborn = `sh -c 'trap \\"\\" HUP TERM; echo $$ >> ${pathOf("pids")}; exec sleep 999'`.replaceAll(
      "\\",
      "",
    );
    writeFile(
      "t.tape",
      `${SMALL_LOOK}Set Sandbox true\nSetup \`${stubborn} &\`\nTeardown "echo > ${pathOf("torn")}"\nType@0 \`(setsid ${stubborn} &); ${stubborn}\` Enter\n${steps}`,
    );
    const { child, done } = startStopmo(["t.tape", "--realtime"], { env: { TMPDIR: pathOf("tmp") } });
    const pids = () => (existsSync(pathOf("pids")) ? readText("pids").trim().split("\n") : []);
    await eventually(() => pids().length === 3);
    if (status === 130) child.kill("SIGINT");
    expect((await done).status).toBe(status);
    expect([pids().filter(isRunning), readdirSync(pathOf("tmp")), readText("torn")]).toEqual([
      [],
      [".keep"],
      "\n",
    ]);
  });
}

testNeeding("bash")("a setting that comes too late is passed over, and the tape runs on", async () => {
  const { error, warnings, lastText } = await runTape('Type@0 "a"\nSet Prompt "$ "\nType@0 "b"');
  expect([error, warnings, lastText]).toEqual([undefined, [expect.stringMatching(/^3: .*too late/)], "> ab"]);
});

testNeeding("nano")("a sandbox has the data folder that nano expects, made after the setup", async () => {
  const { error, lastText } = await runTape(
    'Set Columns 60 Set Rows 10 Set Sandbox true Setup "mkdir ~/.local" Launch "nano --ignorercfiles --historylog f" Sleep 100ms',
  );
  expect(error).toBeUndefined();
  expect(lastText).toContain("New File");
  expect(lastText).not.toContain("Problems");
});

testNeeding("bash", LINUX)(
  "a result is held that comes after the last Sleep, or before a StepDelay",
  async () => {
    const lastSeconds = async (tape) => (await runTape(tape)).frames.at(-1).duration;
    expect(await lastSeconds('Type@0 "sleep 2; echo done" Enter Sleep 1s Expect /^done/')).toBe(2);
    expect(await lastSeconds('Type@0 "echo done" Enter Sleep 1s Expect /^done/')).toBe(1);
    expect(await lastSeconds('Set StepDelay 100ms Type@0 "echo done" Enter')).toBe(2.1);
  },
);

testNeeding("sh")("a failed Require runs no Teardown, as no Setup has run", async () => {
  const { error, readText } = await runTape('Require nonesuch Teardown "rm DIR/mine" Enter', {
    files: { mine: "kept" },
  });
  expect(error.message).toContain('"nonesuch" is not installed');
  expect(readText("mine")).toBe("kept");
});
