import { expect } from "vitest";
import { launch, launchShell, screenText } from "../../src/index.js";
import { runTape } from "../runner/running.js";
import { LINUX, testNeeding } from "../support/needs.js";

testNeeding("bash")("a wait that only just misses says what would find its text", async () => {
  const options = { cols: 10, waitTimeoutMs: 50 };
  await using session = await launch("bash", ["-c", "echo hi; echo 0123456789abc; read -p '$ '"], options);
  await expect(session.expect(/^hi$/)).rejects.toThrow("it matches row 1: add the m flag, as in /^hi$/m");
  await expect(session.wait("hi", { scope: "line" })).rejects.toThrow(
    'on row 1: leave out { scope: "line" }',
  );
  await expect(session.wait("$ ")).rejects.toThrow("without their trailing spaces");
  await expect(session.wait("89ab")).rejects.toThrow("wrapped over two rows");
});

testNeeding("bash")("a Wait for text on another row suggests Wait+Screen", async () => {
  const { error } = await runTape('Type@0 "echo hi" Enter Wait@50ms /hi/');
  expect(error.message).toMatch(/; it is on row 1: use Wait\+Screen$/m);
});

testNeeding("bash")("a pattern that would backtrack for years fails like any other", async () => {
  const { error } = await runTape(`Type@0 "${"a".repeat(50)}!" Wait@50ms /(a+)+$/`);
  expect(error.message).toContain("expected /(a+)+$/ to be on the cursor's line");
});

/** What is filmed after some hidden lines: the first screen, and the script time at which it came. */
async function shownAfter(lines, ...keys) {
  const warnings = [];
  await using session = await launchShell({
    typingSpeedMs: 0,
    waitTimeoutMs: 3000,
    onWarning: (text) => warnings.push(text),
  });
  await session.hide();
  await session.type(`${lines.join("\n")}\n`);
  await session.press(keys);
  await session.show();
  return {
    text: screenText(session.frames[0].screen).trim(),
    seconds: Math.floor(session.elapsedMs / 1000),
    warnings,
  };
}

testNeeding("bash", LINUX)(
  "Show waits for the shell to take what was typed ahead, and for a closing clear",
  async () => {
    const clean = { text: ">", seconds: 1, warnings: [] };
    expect(await shownAfter(["echo SETUP; sleep 1; echo DONE", "clear"])).toEqual(clean);
    expect(await shownAfter(["echo SETUP; sleep 1 && clear"])).toEqual(clean);
    for (const ending of ["tput clear", "clear # tidy", "printf '\\033c'"])
      expect(await shownAfter([`sleep 1; ${ending}`])).toEqual(clean);
    expect(await shownAfter(["sleep 1"], "Ctrl+L")).toEqual(clean);
    expect(await shownAfter(["sleep 1", "clear; echo serving; sleep 99"])).toEqual({
      ...clean,
      text: "serving",
    });
  },
);

testNeeding("bash", LINUX)(
  "Show does not wait for a program that has taken its keys, or that fills the screen",
  async () => {
    const atOnce = { seconds: 0, warnings: [] };
    expect(await shownAfter(["read name; sleep 99", "me"])).toMatchObject(atOnce);
    expect(await shownAfter(["read -e"], "Ctrl+L")).toMatchObject(atOnce);
    expect(await shownAfter(["sleep 99; echo reset"])).toMatchObject(atOnce);
    expect(await shownAfter(["sleep 99", "", ""])).toMatchObject(atOnce);
    expect(await shownAfter(["printf '\\e[?1049h'; sleep 99; clear", "unread"])).toMatchObject(atOnce);
  },
);

testNeeding("bash", LINUX)("Show warns if what was typed ahead is never taken", async () => {
  expect((await shownAfter(["sleep 99", "clear"])).warnings).toEqual([
    expect.stringContaining("a hidden command is still running (timed out after 3 s)"),
  ]);
});

testNeeding("bash")("Show warns of a clear that lacks its Enter", async () => {
  const { warnings } = await runTape('Hide Type "A=1" Enter Type "clear" Show Enter');
  expect(warnings).toEqual([expect.stringContaining("clear was typed and not entered")]);
});

testNeeding("bash", LINUX)("a search that passes without seeing the command's output says so", async () => {
  const { warnings } = await runTape(`Type@0 "sleep 1; echo done" Enter
Wait+Screen /done/
Expect+Not /error/
Wait+Prompt
Expect /done/ Expect+Not /error/
Type@0 'read -s item; echo "$item"' Enter Type@0 "milk" Enter
Expect /milk/`);
  expect(warnings).toEqual([
    expect.stringMatching(/^3: \/done\/ matches only the typed command/),
    expect.stringMatching(/^4: the command has printed nothing yet/),
  ]);
});

testNeeding("bash")("the status of a command that was never entered gets a warning", async () => {
  const { warnings } = await runTape('Type@0 "true" Enter Expect+Exit 0\nType@0 "false" Expect+Exit 0');
  expect(warnings).toEqual([expect.stringMatching(/^3: .*did you leave out Enter/)]);
});

testNeeding("bash")("a key that ends a command is not taken for one that was never entered", async () => {
  expect((await runTape('Type@0 "read -sn1" Enter Type "q" Wait+Prompt')).warnings).toEqual([]);
});

testNeeding("bash")(
  "text that is expected to be absent, and is only just missed, gets a warning",
  async () => {
    const { warnings } =
      await runTape(`Type@0 "printf %057d 0; echo fatal error: | tr a-z A-Z" Enter Wait+Prompt
    Expect+Not "FATAL"
    Expect+Not "ERROR: "
    Expect+Not "WARNING"
    Expect ""`);
    expect(warnings).toEqual([
      expect.stringMatching(/^3: .*it is wrapped/),
      expect.stringMatching(/^4: .*rows are read without their trailing spaces/),
      expect.stringMatching(/^6: an empty text/),
    ]);
  },
);

testNeeding("bash", LINUX)("a wait for text to go gets a warning if that text has not come", async () => {
  const start = `Type@0 "printf 'L%sing' oad; sleep 1; clear" Enter\n`;
  const warningsAfter = async (steps) => (await runTape(`${start}${steps} Wait+Prompt`)).warnings;
  expect(await warningsAfter("Wait+Gone /Laoding/")).toEqual([
    expect.stringMatching(/^3: \/Laoding\/ has not been in the film/),
  ]);
  expect(await warningsAfter("Wait+Gone /Loading/")).toEqual([]);
  expect(await warningsAfter("Sleep 2s Wait+Gone /Loading/")).toEqual([]);
  const hidden = await runTape(`Hide ${start}Wait+Screen /Loading/ Sleep 2s Show Wait+Gone /Loading/`);
  expect(hidden.warnings).toEqual([]);
});

testNeeding("bash", LINUX)(
  "a frame is awaited only if the script alone has timed the rest of it",
  async () => {
    const isAwaited = async (steps) => {
      await using session = await launch("bash", ["-c", "read; sleep 1; echo late; sleep 1"]);
      await session.press("Enter");
      await steps(session);
      await session.sleep(500);
      return session.frames.at(-1).awaited;
    };
    expect(await isAwaited((session) => session.wait("late"))).toBe(true);
    expect(
      await isAwaited((session) => session.wait("late").then(() => session.waitForPrompt())),
    ).toBeFalsy();
    expect(await isAwaited((session) => session.sleep(900).then(() => session.wait("late")))).toBeFalsy();
  },
);

testNeeding("bash")("a pattern that cannot fail gets a warning", async () => {
  const { warnings } = await runTape(
    "Expect /| PASS |/\nExpect /x*/\nExpect /^$/ Expect /^>? *$/ Expect /^[^x]*$/",
  );
  expect(warnings.map((text) => /^(\d+).*checks nothing/.exec(text)?.[1])).toEqual(["2", "3"]);
});

/** The warnings of some steps on a launched script, in a session that saves nothing. */
async function warningsOfLaunched(script, steps) {
  const warnings = [];
  const session = await launch("sh", ["-c", script], { onWarning: (message) => warnings.push(message) });
  await steps(session);
  await session.close();
  return warnings;
}

testNeeding("sh", LINUX)(
  "a search for no text on a launched program that has yet to print says so",
  async () => {
    const expectNone = (session) => session.expect(/error/, { not: true });
    const answer = async (session) => {
      await session.type("go");
      await session.press("Enter");
      await expectNone(session);
    };
    const warned = [expect.stringContaining("the program has printed nothing yet")];
    expect(await warningsOfLaunched("sleep 1; echo error", expectNone)).toEqual(warned);
    expect(await warningsOfLaunched("printf 'Name: '; read a; sleep 1; echo error", answer)).toEqual(warned);
    expect(await warningsOfLaunched("echo ready; sleep 9", expectNone)).toEqual([
      expect.stringContaining("may yet come"),
    ]);
    expect(await warningsOfLaunched("read a; echo fine; sleep 9", answer)).toEqual([]);
    expect(await warningsOfLaunched("read a; read b", answer)).toEqual([]);
  },
);

testNeeding("sh", LINUX)(
  "text that comes after it was found absent is warned of, with no film saved",
  async () => {
    const warnings = await warningsOfLaunched("echo ready; sleep 1; echo error; read a", async (session) => {
      await session.expect(/error/, { not: true });
      await session.sleep(2000);
    });
    expect(warnings).toEqual([expect.stringContaining("came on the screen after this had passed")]);
  },
);

testNeeding("sh", LINUX)("a screenshot of a launched program that has yet to print says so", async () => {
  const { warnings } = await runTape('Launch "sleep 1; echo done"\nScreenshot DIR/s.png\nSleep 2s');
  expect(warnings).toEqual([expect.stringMatching(/^3: the program has printed nothing yet/)]);
});

for (const [what, script, steps] of [
  [
    "erased its text",
    "printf Loading; sleep 1; printf '\\r\\033[K'; sleep 9",
    'Wait+Screen "Loading" Wait+Gone "Loading"',
  ],
  ["repeated its input", 'read a; echo "said $a"; sleep 9', 'Type "hello" Enter Expect+Not "error"'],
  ["painted only colour", "printf '\\033[41m  \\033[m'; sleep 9", "Sleep 1s"],
]) {
  testNeeding("sh", LINUX)(
    `a launched program that has ${what} is not said to have printed nothing`,
    async () => {
      const tape = `Launch "sh DIR/a.sh"\n${steps}\nScreenshot DIR/s.png\nSleep 1s`;
      const { error, warnings } = await runTape(tape, { files: { "a.sh": script } });
      expect(error).toBeUndefined();
      expect(warnings.filter((warning) => warning.includes("printed nothing"))).toEqual([]);
    },
  );
}

testNeeding("sh", LINUX)(
  "a wait for text to go before a launched program has printed gets one warning",
  async () => {
    const { warnings } = await runTape('Launch "sleep 1; echo error; read a"\nWait+Gone "error"\nSleep 2s');
    expect(warnings).toEqual([expect.stringContaining("printed nothing yet")]);
  },
);

testNeeding("bash", LINUX)(
  "a check for no text on a command that never gets to its end says so",
  async () => {
    const build = "echo building; sleep 5; echo err''or";
    const warned = [
      expect.stringMatching(/^3: the command is still running at the end, so .error. may yet come/),
    ];
    for (const start of [`Type@0 "${build}" Enter`, `Launch "${build}"`]) {
      const warningsAfter = async (steps) => (await runTape(`${start}\n${steps}`)).warnings;
      expect(await warningsAfter("Sleep 2s Expect+Not /error/")).toEqual(warned);
      expect(await warningsAfter("Expect+Not /error/ Sleep 2s")).toEqual(warned);
      expect(await warningsAfter("Wait+Screen /^building/m Expect+Not /error/ Sleep 2s")).toEqual([]);
      expect(await warningsAfter("Expect+Not /fatal/ Sleep 6s")).toEqual([]);
    }
  },
);
