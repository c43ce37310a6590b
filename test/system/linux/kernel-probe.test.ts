import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "vitest";
import { launchShell } from "../../../src/index.js";
import { LINUX, testNeeding } from "../../support/needs.js";

const ROOT = { name: "root", isThere: process.getuid?.() === 0, isRequired: false };

/** Traces a process without stopping it, and leaves it a zombie for a while once it has ended. */
const SLOW_TRACER = `
import ctypes, os, sys, time
pid = int(sys.argv[1])
print(ctypes.CDLL(None).ptrace(0x4206, pid, None, None), flush=True)
os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
time.sleep(0.7)`;

testNeeding(
  "bash",
  "python3",
  ROOT,
  LINUX,
)("a process whose end an outside tracer holds back is waited for", async () => {
  await using shell = await launchShell({ clock: "watched", typingSpeedMs: 0 });
  await shell.type("sh -c 'echo $$; read _'; echo end $((6 * 7))\n");
  await shell.wait(/^\d+$/m);
  const tracer = spawn("python3", ["-c", SLOW_TRACER, /^\d+$/m.exec(shell.text)[0]]);
  expect(String(await once(tracer.stdout, "data")).trim()).toBe("0");
  await shell.press("Enter");
  await shell.wait("end 42");
});
