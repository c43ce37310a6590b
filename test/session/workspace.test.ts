import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Sandbox } from "../../src/session/sandbox.js";
import { Workspace } from "../../src/session/workspace.js";
import { eventually, isRunning } from "../support/processes.js";
import { scratchFolder } from "../support/scratch-folder.js";

function workspaceFor(options) {
  const workspace = new Workspace(options);
  onTestFinished(() => workspace.close());
  return workspace;
}

test("fixtures, and the folders that they went into, have one fixed modification time", () => {
  const { pathOf } = scratchFolder({ "tree/inner/a.txt": "a", "b.txt": "b" });
  const workspace = workspaceFor({ sandbox: true });
  workspace.copyIn(pathOf("tree"));
  workspace.copyIn(pathOf("b.txt"), "~/.config/");
  const paths = ["tree/inner/a.txt", "tree/inner", "tree", ".", "../.config/b.txt", "../.config", ".."];
  const times = paths.map((path) => statSync(join(workspace.cwd, path)).mtime.toISOString());
  expect(times).toEqual(paths.map(() => "2025-01-01T12:00:00.000Z"));
  expect(statSync(pathOf("b.txt")).mtime.getFullYear()).toBe(new Date().getFullYear());
});

test("the data folder has the fixed time, and gives way to a file of its name", () => {
  const [empty, taken] = [workspaceFor({ sandbox: true }), workspaceFor({ sandbox: true })];
  empty.furnish();
  const times = [".local/share", ".local"].map((path) =>
    statSync(join(empty.home, path)).mtime.getFullYear(),
  );
  expect(times).toEqual([2025, 2025]);
  taken.copyIn(scratchFolder({ a: "a" }).pathOf("a"), "~/.local");
  taken.furnish();
  expect(readFileSync(join(taken.home, ".local"), "utf8")).toBe("a");
});

test("a fixture cannot be copied out of the sandbox", () => {
  const { pathOf } = scratchFolder({ "a.txt": "a" });
  const workspace = workspaceFor({ sandbox: true });
  for (const destination of ["../../a.txt", pathOf("b.txt")])
    expect(() => workspace.copyIn(pathOf("a.txt"), destination)).toThrow("only into a sandbox");
});

test("folders go first on the PATH, in order, also on one that is given", () => {
  const { pathOf } = scratchFolder();
  const { env } = workspaceFor({ path: [pathOf("a"), pathOf("b")], env: { PATH: "given" } });
  expect(env.PATH.split(delimiter)).toEqual([pathOf("a"), pathOf("b"), "given"]);
  expect(() => new Workspace({ path: [`a${delimiter}b`] })).toThrow("cannot be on the PATH");
});

test("the sandbox is the home that programs find, and goes with the workspace", async () => {
  const workspace = workspaceFor({ sandbox: true });
  await workspace.run(`node -p "require('os').homedir()" >home.txt`);
  expect(readFileSync(join(workspace.cwd, "home.txt"), "utf8").trim()).toBe(workspace.home);
  await workspace.close();
  expect(existsSync(workspace.home)).toBe(false);
});

test("a command that fails gives its status and output", async () => {
  await expect(workspaceFor({}).run("echo no luck&& exit 3")).rejects.toThrow("with status 3:\nno luck");
});

test("a long output is cut between lines, or else between words", async () => {
  const workspace = workspaceFor({});
  const printing = (text) => workspace.run(`node -p "process.exitCode = 1, ${text}"`);
  await expect(printing("'a b'.repeat(2000) + os.EOL + 'end'")).rejects.toThrow(/status 1:\nend$/);
  await expect(printing("'secret'.repeat(1000) + ' end'")).rejects.toThrow(/status 1:\nend$/);
  expect(workspace.hasCompany).toBe(false);
});

test("a daemon that a command started ends with the workspace", async () => {
  const { dir, readText } = scratchFolder({
    "start.cjs": `const options = { detached: true, stdio: "ignore" };
      const daemon = require("child_process").spawn(process.execPath, ["-e", "setTimeout(() => {}, 60000)"], options);
      daemon.unref();
      console.log(String(daemon.pid));`,
  });
  const workspace = workspaceFor({ cwd: dir });
  await workspace.run("node start.cjs >pid");
  const pid = Number(readText("pid"));
  expect([isRunning(pid), workspace.hasCompany]).toEqual([true, true]);
  await workspace.close();
  expect(isRunning(pid)).toBe(false);
});

test("a sandbox goes though a program stays in its folder for a moment", async () => {
  const sandbox = new Sandbox();
  const cwd = join(sandbox.path, "work");
  mkdirSync(cwd);
  const code = "require('fs').writeFileSync('../in', ''); setTimeout(() => {}, 300)";
  const exited = once(spawn(process.execPath, ["-e", code], { cwd, stdio: "ignore" }), "exit");
  await eventually(() => existsSync(join(sandbox.path, "in")));
  const { ino, birthtimeMs } = statSync(sandbox.path);
  sandbox.remove();
  // Another test may have taken the free path.
  expect(statSync(sandbox.path, { throwIfNoEntry: false }) ?? {}).not.toMatchObject({ ino, birthtimeMs });
  await exited;
});
