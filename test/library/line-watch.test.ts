import { expect } from "vitest";
import { runTape } from "../runner/running.js";
import { LINUX, testNeeding } from "../support/needs.js";

async function expectWarnings(tape, expected) {
  const { warnings, error } = await runTape(`Set Sandbox true Set TypingSpeed 0 ${tape} Sleep 1s`);
  expect([error, warnings], tape).toEqual([undefined, expected.map((text) => expect.stringContaining(text))]);
}

testNeeding("bash", "less")("a command that is typed into a pager is warned of", async () => {
  const paged = 'Type "seq 100 | less" Enter Sleep 1s';
  await expectWarnings(`${paged} Type "echo hi" Enter`, ["a pager is open"]);
  await expectWarnings(`Hide ${paged} Space Type "clear" Enter Show`, ["a pager is open"]);
  await expectWarnings('Type "seq 100 > a; less a" Enter Sleep 1s Type "make" Enter', ["a pager is open"]);
  await expectWarnings(
    'Type "seq 100 > a; cat a; less a" Enter Type "q" Type "cat" Enter Type "some text" Enter Ctrl+D',
    [],
  );
  for (const keys of ["jjjG /15", "q", "jjq", 'q" Type "echo hi', "/5 0", "jj j", "G"])
    await expectWarnings(`${paged} Type "${keys}" Enter`, []);
});

testNeeding("bash", "vim")("Vim's command line is no pager", async () => {
  const tape = 'Type "vim --clean -n" Enter Sleep 1s Type ":a" Ctrl+U Type "set number" Enter';
  await expectWarnings(tape, []);
});

testNeeding("bash", LINUX)("typing onto a hidden line that was not entered is warned of", async () => {
  await expectWarnings('Hide Type "cd ." Type "/usr" Show Type "echo hi" Enter', ["add Enter before Show"]);
  await expectWarnings('Hide Type "cd $(pwd)" Show Type "ls" Enter', ["add Enter before Show"]);
  await expectWarnings('Hide Type "echo " Show Type "hi" Enter', []);
  await expectWarnings('Hide Type "echo hi" Show Type " there" Enter', []);
  await expectWarnings('Hide Type "echo hi" Show Enter Type "echo ho" Enter', []);
  await expectWarnings('Type "echo h" Hide Type "el" Show Type "lo" Enter', []);
});

testNeeding("bash", LINUX)("timing work on a virtual clock that nobody named is warned of", async () => {
  for (const line of ["cd . && time ls", "(time ls)"])
    await expectWarnings(`Type "${line}" Enter`, ["the figures of time are wrong"]);
  for (const tape of [
    'Set Clock virtual Type "time ls" Enter',
    'Set Clock watched Type "time ls" Enter',
    'Type "time sleep 0.5" Enter',
    'Type "time -p sleep 0.5" Enter',
    'Type "echo time flies" Enter',
    `Type "echo 'done; time to go' # now; time to rest" Enter`,
    'Type "read a" Enter Type "time for tea" Enter',
  ])
    await expectWarnings(tape, []);
});
