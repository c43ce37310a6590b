import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { processError } from "vitest/internal/browser";
import { InputError, launch, launchShell, render, run } from "../../src/index.js";
import { packageFile } from "../../src/model/package-file.js";
import { testNeeding } from "../support/needs.js";
import { isRunning } from "../support/processes.js";
import { scratchFolder } from "../support/scratch-folder.js";
import { echoing, heard } from "./echoing.js";

/** Runs a user's program against the built package. */
function runModule(body) {
  const folder = scratchFolder({
    "main.mjs": `import { launchShell } from "${pathToFileURL(packageFile("dist/index.js"))}";\n${body}`,
  });
  return {
    ...folder,
    ...spawnSync(process.execPath, ["main.mjs"], { cwd: folder.dir, encoding: "utf8", timeout: 30_000 }),
  };
}

test("press takes keys as a tape or Playwright spells them", async () => {
  await using session = await echoing("ready\r\n");
  await session.press("Enter");
  await session.press(["Ctrl+C", "ArrowUp", { name: "a", alt: true }]);
  expect(heard(session)).toBe('"\\r""\\u0003""^[A""^a"');
});

test.each([
  [() => launch("cat", { cols: 40 }), 'as in launch("cat", [], { cols: 40 })'],
  [() => launch("cat", [], { columns: 40 }), 'launch: unknown option "columns"; did you mean "cols"?'],
  [() => launchShell({ setup: "make" }), "launchShell: setup: expected an array of strings, not 'make'"],
  [() => launch("cat", [], { typingSpeed: 100 }), 'did you mean "typingSpeedMs"?'],
  [() => run("a.tape", { output: ["a.gif"] }), 'did you mean "outputs"?'],
  [() => render("a.cast", { theme: "nord" }), "render: expected a path or an array of paths"],
  [() => render("a.cast", "a.gif", { fontsize: 9 }), 'did you mean "fontSize"?'],
])("wrong arguments are refused: %s", async (call, message) => {
  const error = await call().catch((refusal) => refusal);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

testNeeding("bash")("a step's wrong arguments are refused before anything is sent", async () => {
  await expect(launch("bash -c true")).rejects.toThrow('write launch("bash", ["-c","true"])');
  await using session = await launchShell();
  await expect(session.press("Entr")).rejects.toThrow('did you mean "Enter"?');
  await expect(session.press([{ name: "Enter" }])).rejects.toThrow('expected a key like "Enter"');
  await expect(session.type(42)).rejects.toThrow("type: expected a string, not 42");
  await expect(session.expect("x", { timeout: 1 })).rejects.toThrow('did you mean "timeoutMs"?');
  await expect(session.click(3)).rejects.toThrow("or a column and a row");
  await expect(session.hide(() => {})).rejects.toThrow("between hide() and show()");
  await expect(session.scroll("left")).rejects.toThrow('expected "up" or "down"');
  expect(() => session.configure({ typingSpeed: 5 })).toThrow('did you mean "typingSpeedMs"?');
  expect(session.text.trim()).toBe(">");
});

testNeeding("bash")("errors are masked, those of the set-up too", async () => {
  const masks = [{ pattern: /tok_[A-Z]+/, replacement: "tok_x" }];
  await expect(launchShell({ masks, setup: ["echo tok_ABC; false"] })).rejects.toThrow(
    /^`echo tok_x; false`.*\ntok_x$/,
  );
  await using session = await launchShell({ masks, waitTimeoutMs: 10 });
  await session.type("tok_ABC");
  await expect(session.expect("nope")).rejects.toThrow(/\n {2}│> tok_x$/);
});

testNeeding("bash")("an uncaught failure prints a few lines, with the screen and the caller's line", () => {
  const { status, stderr } = runModule(
    `const shell = await launchShell({ waitTimeoutMs: 10 });\nawait shell.expect("nope");`,
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/StepError: expected "nope" to be on the screen.*\n {2}│>\n +at .*main.mjs:3:/);
  expect(stderr).not.toContain("Array");
  expect(stderr.split("\n").length).toBeLessThan(16);
});

testNeeding("bash")("a failure under Vitest is reported without the screen's numbers", async () => {
  await using shell = await launchShell({ waitTimeoutMs: 10 });
  const error = await shell.expect("nope").catch((failure) => failure);
  const report = processError(error);
  expect(error.screen.cols).toBe(80);
  expect(report).toMatchObject({ name: "StepError", message: error.message, stack: error.stack });
  expect(JSON.stringify(report).length).toBeLessThan(5000);
});

testNeeding("bash")("a session that is never closed lets Node.js exit, and is cleaned up", () => {
  const { status, stdout, readText } = runModule(`for (const clock of [undefined, "watched"]) {
    const shell = await launchShell({ clock, teardown: ["echo done >> torn"] });
    await shell.type("echo $$\\n", { delayMs: 0 });
    console.log(shell.text.match(/^\\d+$/m)[0]);
  }`);
  expect([status, readText("torn")]).toEqual([0, "done\ndone\n"]);
  expect(stdout.match(/\d+/g).map(isRunning)).toEqual([false, false]);
});

const ENDINGS = [
  ["an uncaught error", 'await shell.expect("nope");', { status: 1 }],
  ["process.exit", "process.exit(3);", { status: 3 }],
  ["SIGINT", 'process.kill(process.pid, "SIGINT"); await shell.run("sleep 20");', { signal: "SIGINT" }],
  ["SIGTERM", 'process.kill(process.pid, "SIGTERM"); await shell.run("sleep 20");', { signal: "SIGTERM" }],
  [
    "a signal that another listener raises again",
    `process.once("SIGINT", () => setImmediate(() => process.kill(process.pid, "SIGINT")));
    process.kill(process.pid, "SIGINT"); await shell.run("sleep 20");`,
    { signal: "SIGINT" },
  ],
];

for (const [name, ending, end] of ENDINGS)
  testNeeding("bash")(`at ${name}, the teardown runs once and nothing is left`, () => {
    const ran = runModule(`import { mkdirSync } from "node:fs";
    mkdirSync((process.env.TMPDIR = process.cwd() + "/tmp"));
    const shell = await launchShell({
      sandbox: true,
      waitTimeoutMs: 10,
      env: { HERE: process.cwd() },
      setup: ['sleep 20 & echo $! > "$HERE/pid"; echo made > file'],
      teardown: ['cat file >> "$HERE/torn"'],
    });
    ${ending}`);
    expect(ran).toMatchObject(end);
    expect(ran.readText("torn")).toBe("made\n");
    expect(readdirSync(`${ran.dir}/tmp`)).toEqual([]);
    expect(isRunning(ran.readText("pid").trim())).toBe(false);
  });

testNeeding("bash")("a signal that the program handles leaves its session open", () => {
  const { status, stdout } = runModule(`const shell = await launchShell({ sandbox: true });
    const heard = new Promise((resolve) => process.once("SIGINT", resolve));
    process.kill(process.pid, "SIGINT");
    await Promise.all([heard, shell.run("sleep 0.1")]);
    await shell.type("ls -d ~/work | wc -l\\n", { delayMs: 0 });
    await shell.expect(/^ *1$/m);
    await shell.close();
    console.log(process.listenerCount("SIGINT"));`);
  expect([status, stdout]).toEqual([0, "0\n"]);
});
