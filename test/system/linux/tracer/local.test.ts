import { spawn } from "node:child_process";
import { once } from "node:events";
import { beforeAll, expect } from "vitest";
import { launch, launchShell } from "../../../../src/index.js";
import { procStatus } from "../../../../src/system/linux/procfs.js";
import { system } from "../../../../src/system/system.js";
import { LINUX, testNeeding } from "../../../support/needs.js";
import { scratchFolder } from "../../../support/scratch-folder.js";

beforeAll(() => system.tracer()?.lendThread());

async function tracerOf(shell) {
  await shell.type("grep TracerPid /proc/$$/status\n", { delayMs: 0 });
  return Number(/TracerPid:\s+(\d+)/.exec(shell.text)[1]);
}

testNeeding("bash", LINUX)(
  "a lent thread traces one program at a time, and another thread the next",
  async () => {
    const first = await launchShell({ clock: "virtual" });
    await using second = await launchShell({ clock: "virtual" });
    const lent = await tracerOf(first);
    await first.close();
    await using third = await launchShell({ clock: "virtual" });
    expect([lent, await tracerOf(third)]).toEqual([process.pid, process.pid]);
    expect(await tracerOf(second)).not.toBe(process.pid);
  },
);

testNeeding("bash", LINUX)("Node.js still hears of the end of its own children", async () => {
  await using shell = await launchShell({ clock: "virtual" });
  const child = spawn("sh", ["-c", "read _; exit 7"]);
  const ended = once(child, "exit");
  child.stdin.write("\n");
  // No turn of the event loop comes between the child's end and the tracer's next look.
  while (!procStatus(child.pid)("State").startsWith("Z"));
  await shell.type("x");
  expect(await ended).toEqual([7, null]);
});

testNeeding("bash", LINUX)("the event loop has turns during work that takes no script time", async () => {
  const { dir, writeFile } = scratchFolder();
  await using shell = await launchShell({ clock: "virtual", cwd: dir });
  await shell.type("until [ -e go ]; do :; done; echo $((6 * 7))", { delayMs: 0 });
  setTimeout(() => writeFile("go", ""), 50);
  await shell.press("Enter");
  expect(shell.text).toMatch(/^42$/m);
});

testNeeding("strace", LINUX)("the end of a program that runs untraced is heard of", async () => {
  await using session = await launch("strace", ["-qqe", "trace=none", "sh", "-c", "read a; exit $a"]);
  await session.type("5\n");
  await session.expectExit(5);
  expect(session.text.trim()).toBe("5");
});
