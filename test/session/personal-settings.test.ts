import { expect } from "vitest";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

const HISTORY = Array.from({ length: 600 }, (_, line) => `echo private-${line}\n`).join("");
const VI_KEYS = "set editing-mode vi\n";
/** With Emacs's keys, this runs `echo hi`. */
const EDIT = 'Type "cho hi" Ctrl+A Type "e" Enter Expect /^hi$/';

for (const [name, opening] of [
  ["a tape's bash", ""],
  ["a bash that is launched in a sandbox", 'Set Sandbox true Launch "bash --norc"'],
]) {
  testNeeding("bash")(`${name} neither reads nor writes an exported HISTFILE`, async () => {
    const { stopmoOrThrow, readText, pathOf } = scratchFolder({
      history: HISTORY,
      "t.tape": `${SMALL_LOOK}${opening}\nUp Type "true" Enter Type "exit" Enter Sleep 100ms`,
    });
    await stopmoOrThrow("t.tape -o t.txt", { env: { HISTFILE: pathOf("history") } });
    expect(readText("history")).toBe(HISTORY);
    expect(readText("t.txt")).not.toContain("private");
  });
}

for (const [name, shell, opening, status] of [
  ["bash leaves the user's .inputrc unread", "bash", "", 0],
  ["so it does in a sandbox, though INPUTRC names it", "bash", "Set Sandbox true", 0],
  ["bash reads an .inputrc that the tape names", "bash", 'Env INPUTRC "~/.inputrc"', 1],
  ["bash reads the .inputrc of a sandbox", "bash", 'Set Sandbox true Fixture .inputrc "~/.inputrc"', 1],
  ["zsh has Emacs's keys though EDITOR is Vim", "zsh", "", 0],
]) {
  testNeeding(shell)(name, async () => {
    const { stopmo, dir, pathOf } = scratchFolder({
      ".inputrc": VI_KEYS,
      "t.tape": `${SMALL_LOOK}Set Shell ${shell} Set WaitTimeout 3s\n${opening}\n${EDIT}`,
    });
    const env = {
      HOME: dir,
      EDITOR: "vim",
      INPUTRC: opening.includes("Sandbox") ? pathOf(".inputrc") : undefined,
    };
    expect(await stopmo("t.tape -o t.txt", { env })).toMatchObject({ status });
  });
}

testNeeding("dash")("a Bourne shell does not run the user's ENV file", async () => {
  const { stopmoOrThrow, readText, pathOf } = scratchFolder({
    rc: "echo private",
    "t.tape": `${SMALL_LOOK}Set Shell dash Enter`,
  });
  await stopmoOrThrow("t.tape -o t.txt", { env: { ENV: pathOf("rc") } });
  expect(readText("t.txt")).toMatch(/^>\n>\n/);
});
