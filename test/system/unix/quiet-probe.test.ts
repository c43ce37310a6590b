import { execFileSync } from "node:child_process";
import { expect } from "vitest";
import { Pty } from "../../../src/system/pty.js";
import { QuietProbe } from "../../../src/system/quiet-probe.js";
import { testNeeding } from "../../support/needs.js";
import { scratchFolder } from "../../support/scratch-folder.js";

testNeeding("sh")("a job that prints and ends while its shell's company is looked for is heard", async () => {
  const cwd = scratchFolder().pathOf(".");
  const until = (file) => `until [ -e ${file} ]; do sleep 0.01; done`;
  const line = { outputs: 0, inputs: 0, atPrompt: true, prompts: 1, drain: () => pty.drain() };
  const pty = new Pty(
    { file: "sh", args: ["-c", `${until("go")}; echo LATE; : >done; read a`], env: process.env, cwd },
    { cols: 20, rows: 3, widthPx: 0, heightPx: 0 },
    () => line.outputs++,
  );
  const isAlone = () => Boolean(execFileSync("sh", ["-c", `: >go; ${until("done")}`], { cwd }));
  try {
    const probe = new QuietProbe(line, { isAlone });
    expect([probe.wakesInMs(), probe.hasStirred(), probe.wakesInMs()]).toEqual([0, true, Infinity]);
  } finally {
    pty.close();
    await pty.exited;
  }
});
