import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

const SUITE = {
  "t/common.tape": SMALL_LOOK,
  "t/a.tape":
    'Source common.tape\nType@0 "ls ~; touch ~/mine; echo ok" Enter Expect /^ok$/ Expect+Not /^mine/',
  "t/deep/b.tape":
    'Source t/common.tape\nTeardown "touch torn"\nType@0 "echo \'<a&b>\'" Enter\nExpect /nope/',
  "t/c.tape": 'Skip "not today"',
  "t/d.tape": `${SMALL_LOOK}ExpectFailure "known"\nExpect /nope/`,
  "t/e.tape": `${SMALL_LOOK}ExpectFailure "known"\nEnter`,
  "t/f.tape": "Tpye",
  "t/library.el": "(defun nothing ())",
};

testNeeding("bash")("stopmo test runs what it finds, and explains each failure", async () => {
  const { stopmo, pathOf } = scratchFolder(SUITE);
  const { status, stdout } = await stopmo("test t --jobs 1");
  expect(status).toBe(1);
  expect(stdout.match(/^(pass|FAIL|skip) +\S+/gm)).toEqual([
    "pass  t/a.tape",
    "skip  t/c.tape",
    "pass  t/d.tape",
    "FAIL  t/deep/b.tape",
    "FAIL  t/e.tape",
    "FAIL  t/f.tape",
  ]);
  expect(stdout).toMatch(
    /t\/deep\/b.tape:4:1: expected \/nope\/[^]*│<a&b>[^]*t\/deep\/b.failed.gif[^]*expected to fail: known[^]*\n2 passed, 3 failed, 1 skipped\n$/,
  );
  expect(readdirSync(pathOf("."), { recursive: true }).filter((name) => name.endsWith(".gif"))).toEqual([
    "t/deep/b.failed.gif",
  ]);
  expect(existsSync(pathOf("torn"))).toBe(true);
});

testNeeding("bash", "xmllint")("reports go to standard output as JSON or JUnit XML", async () => {
  const { stopmo, writeFile, runProgram } = scratchFolder(SUITE);
  const report = JSON.parse((await stopmo("test --reporter json --grep [ab].tape")).stdout);
  expect(report).toMatchObject({
    passed: 1,
    failed: 1,
    tests: [{ file: "t/a.tape" }, { failure: { line: 4, screen: expect.stringContaining("<a&b>") } }],
  });
  writeFile("out.xml", (await stopmo("test --reporter junit")).stdout);
  const query = 'concat(count(//testcase), count(//failure), count(//skipped), contains(//failure, "<a&b>"))';
  expect(runProgram("xmllint", "--xpath", query, "out.xml").toString().trim()).toBe("631true");
});

test("finding no tests is an error", async () => {
  expect(await scratchFolder({ "a.el": "" }).stopmo("test")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no tapes"),
  });
});

testNeeding("bash")("a script that overruns is stopped at its step", async () => {
  const { stopmo } = scratchFolder({
    "t.tape": `${SMALL_LOOK}Set Clock real Type@0 "sleep 60" Enter\nSleep 60`,
  });
  expect((await stopmo("test --timeout 3")).stdout).toMatch(/t.tape:6:1: the script did not end within 3 s/);
});

testNeeding("bash")("a launched program's crash is told of, as are two tapes with one output", async () => {
  const tape = `${SMALL_LOOK}Output same.txt Launch "bash -c 'exit 3'" Sleep 1s`;
  const { stopmoOrThrow } = scratchFolder({ "a.tape": tape, "b.tape": tape });
  expect((await stopmoOrThrow("test a.tape")).stderr).toContain("the program exited with status 3");
  expect((await stopmoOrThrow("run a.tape b.tape")).stderr).toContain(
    "b.tape and a.tape both write same.txt",
  );
});

testNeeding("bash")(
  "a sourced tape with checks or outputs of its own is not passed over in silence",
  async () => {
    const { stopmoOrThrow } = scratchFolder({
      "t/look.tape": SMALL_LOOK,
      "t/a.tape": "Source look.tape Output a.txt Expect />/",
      "t/b.tape": "Source a.tape Output b.txt Skip",
      "t/login.tape": "Source look.tape Expect />/",
      "t/uses-login.tape": "Source login.tape Output c.txt",
    });
    for (const command of ["test", "run"])
      expect((await stopmoOrThrow(`${command} t`)).stderr.match(/warning: .*;/g)).toEqual([
        "warning: t/a.tape is not run by itself, since t/b.tape sources it;",
      ]);
  },
);

testNeeding("bash")("a failure that says nothing of the program is not the one expected", async () => {
  const steps = {
    missing: 'Type@0 "no-such-tool" Enter Expect+Exit 0',
    launched: 'Launch "env no-such-tool" Expect "a"',
    editor: 'Assert "1"',
    snapshot: 'Snapshot "x"',
    setup: 'Enter Setup "false"',
    slow: "Set Clock real Sleep 60s",
    wanted: "Expect /nope/",
  };
  const tapes = Object.entries(steps).map(([name, text]) => [
    `${name}.tape`,
    `${SMALL_LOOK}ExpectFailure "bug"\n${text}`,
  ]);
  const { stdout } = await scratchFolder(Object.fromEntries(tapes)).stopmo("test --timeout 4", {
    env: { CI: "1" },
  });
  expect(stdout.match(/^pass .*/gm)).toEqual([
    expect.stringMatching(/wanted.tape .*failed as expected, at line 6: bug/),
  ]);
  expect(stdout).toContain("1 passed, 6 failed");
});

testNeeding("bash")("warnings are in the reports", async () => {
  const { stopmoOrThrow } = scratchFolder({ "a.tape": `${SMALL_LOOK}Launch "bash -c 'exit 3'" Sleep 1s` });
  const warning = "a.tape:5:8: the program exited with status 3";
  expect(JSON.parse((await stopmoOrThrow("test --reporter json")).stdout).tests[0].warnings).toEqual([
    warning,
  ]);
  expect((await stopmoOrThrow("test --reporter junit")).stdout).toContain(
    `<system-err>${warning}</system-err>`,
  );
});

testNeeding("bash")("a reason is masked, and a Teardown that fails after a step has is told of", async () => {
  const { stopmoOrThrow } = scratchFolder({
    "a.tape": 'Mask "hush" "***" Skip "no hush"',
    "b.tape": `${SMALL_LOOK}Mask "hush" "***" ExpectFailure "hush" Teardown "false hush" Expect "nope"`,
  });
  const { stdout, stderr } = await stopmoOrThrow("test");
  expect(stdout + stderr).not.toContain("hush");
  expect(stderr).toContain("a Teardown has failed too: `false ***` failed");
});
