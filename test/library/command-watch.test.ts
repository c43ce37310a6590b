import { expect } from "vitest";
import { launch } from "../../src/index.js";
import { runTape } from "../runner/running.js";
import { LINUX, testNeeding } from "../support/needs.js";

const warningsOfRun = async (tape) => {
  const { warnings, error } = await runTape(`Set TypingSpeed 0 ${tape}`);
  if (error) throw error;
  return warnings;
};

for (const shell of ["bash", "zsh", "fish"]) {
  testNeeding(shell, LINUX)(`a hidden command that fails in ${shell} is named by its line`, async () => {
    const tape = `Set Shell ${shell} Hide Type "sleep 1" Enter
      Type "cd /no/such/folder" Enter
      Type "clear" Enter Show Type "false" Enter Hide Enter Show`;
    expect(await warningsOfRun(tape)).toEqual([
      expect.stringMatching(/^3: a hidden command failed with status 1;/),
    ]);
  });

  testNeeding(shell, LINUX)(
    `what ${shell} cannot find is named, though its hidden line goes on to clear`,
    async () => {
      const warningsAfter = (line) =>
        warningsOfRun(
          `Set Shell ${shell} Hide Type "true; true" Enter\nType "${line}; clear" Enter Show Enter`,
        );
      for (const line of ["cd nosuch", "source nosuch.env", "no-such-tool"])
        expect(await warningsAfter(line)).toEqual([expect.stringMatching(/^3: a hidden command failed;/)]);
      for (const line of ["cd nosuch || true", "echo x: not found", "echo refresh: not found", "false; true"])
        expect(await warningsAfter(line)).toEqual([]);
    },
  );

  testNeeding(shell)(`a command that ${shell} cannot find is named by its line`, async () => {
    expect(
      await warningsOfRun(`Set Shell ${shell} Type "true" Enter\nType "no-such-tool add" Enter Wait+Prompt`),
    ).toEqual([expect.stringMatching(/^3: the shell did not find this command/)]);
  });
}

testNeeding("bash")("each command that is not found is named once", async () => {
  const tape = ["ehco a", "deploi up", "deploi down"].map((line) => `Type "${line}" Enter Wait+Prompt`);
  expect(await warningsOfRun(tape.join("\n"))).toEqual([
    expect.stringMatching(/^2: the shell did not find/),
    expect.stringMatching(/^3: the shell did not find/),
  ]);
});

testNeeding("fish")("a comment or a blank line is not blamed for the command before it", async () => {
  const lines = ["nosuch", "# a note", " "].map((line) => `Type "${line}" Enter Wait+Prompt`);
  expect(await warningsOfRun(`Set Shell fish ${lines.join("\n")}`)).toEqual([
    expect.stringMatching(/^2: the shell did not find/),
  ]);
});

testNeeding("bash")("a failure that is expected, filmed or caused by Ctrl+C gets no warning", async () => {
  const tape = `Hide Type "false" Enter Expect+Exit 1 Type "sleep 9" Enter Ctrl+C Wait+Prompt Type "clear" Enter Show
    Type "false" Enter Type "no-such-tool" Enter Expect+Exit 127`;
  expect(await warningsOfRun(tape)).toEqual([]);
});

for (const [command, count] of [
  ["git -C nosuch status", 1],
  ["git status --nosuch", 1],
  ["sh -c 'exit 255'", 1],
  ["sh -c 'kill -KILL $$'", 1],
  ["sh -c 'kill -PIPE $$'", 0],
  ["sh -c 'kill $$'", 0],
]) {
  testNeeding(
    "bash",
    "git",
    LINUX,
  )(`the hidden ${command} gets ${count} warnings`, async () => {
    for (const rest of ['" Enter Type "clear', "; clear"])
      expect(await warningsOfRun(`Hide Type "${command}${rest}" Enter Show Enter`)).toEqual(
        Array(count).fill(expect.stringMatching(/^2: a hidden command failed/)),
      );
  });
}

testNeeding("bash", LINUX)("a hidden program that answers Ctrl+C with 255 has not failed", async () => {
  for (const rest of ["", "; clear"]) {
    const tape = `Hide Type "(trap 'exit 255' INT; read)${rest}" Enter Ctrl+C Wait+Prompt Show Enter`;
    expect(await warningsOfRun(tape)).toEqual([]);
  }
});

testNeeding("bash")("a status that is expected before any command gets a warning", async () => {
  expect(await warningsOfRun("Expect+Exit 0")).toEqual([
    expect.stringContaining("no command has been entered"),
  ]);
});

testNeeding("bash", LINUX)("a search that finds only an earlier command's output says so", async () => {
  const tape = `Type 'job() { sleep 1; test -z "$1" && echo DONE; }; clear' Enter
    Type "job" Enter Wait+Screen /DONE/
    Type "job " Enter Wait+Screen /DONE/
    Wait+Prompt Expect /DONE/
    Type "job fail" Enter Wait+Prompt Expect /DONE/
    Type "echo one" Enter Type "echo two" Enter Expect /^one/`;
  expect(await warningsOfRun(tape)).toEqual(
    [4, 6].map((line) => expect.stringMatching(`^${line}: /DONE/ matches only what was there before`)),
  );
});

for (const [tape, count] of [
  ['Launch "sleep 1; echo done"', 1],
  ['Launch "echo start; sleep 1; echo done"', 1],
  ['Launch "sleep 3; echo done" Sleep 1s', 1],
  ['Type "sleep 3; echo done" Enter Sleep 1s', 1],
  ['Launch "echo serving; sleep 99" Sleep 1s', 0],
  ['Type "echo serving; sleep 99" Enter Sleep 1s', 0],
  ['Launch "sleep 1; echo done" Wait+Prompt', 0],
  ['Launch "cat" Type "a" Enter', 0],
]) {
  testNeeding("bash", LINUX)(
    `${tape} ${count ? "ends too soon, and says so" : "ends as it is meant to"}`,
    async () => {
      expect(await warningsOfRun(tape)).toEqual(Array(count).fill(expect.stringContaining("still running")));
    },
  );
}

testNeeding("bash")("a session warns of a program that failed, unless its status was expected", async () => {
  const warnings = [];
  for (const wait of [(session) => session.waitForPrompt(), (session) => session.expectExit(3)]) {
    await using session = await launch("bash", ["-c", "exit 3"], {
      onWarning: (text) => warnings.push(text),
    });
    await wait(session);
  }
  expect(warnings).toEqual(["the program exited with status 3"]);
});

testNeeding("bash", LINUX)(
  "text that comes after it was found absent gets a warning, unless it is then expected",
  async () => {
    const start = 'Type "echo start; sleep 1; echo err | tr a-z A-Z" Enter\nExpect+Not /ERR/\n';
    expect(await warningsOfRun(`${start}Expect+Exit 0`)).toEqual([
      expect.stringMatching(/^3: \/ERR\/ came on the screen/),
    ]);
    expect(await warningsOfRun(`${start}Sleep 2s Expect /ERR/ Expect+Exit 0`)).toEqual([]);
  },
);

testNeeding("bash", LINUX)(
  "a filmed command that fails while hidden, or is entered by Ctrl+J, gets no warning",
  async () => {
    const tape =
      'Type "sleep 1; false" Ctrl+J Hide Wait+Prompt Type "clear" Enter Show Type "false" Ctrl+J Expect+Exit 1';
    expect(await warningsOfRun(tape)).toEqual([]);
  },
);

testNeeding("bash")("a search that finds only what was typed at a program's own prompt says so", async () => {
  const tape = `Launch 'bash -c "read -p in: a; read -p in: b; echo got \\$b; read"' Type "x = 42" Enter
    Expect /42/
    Type "milk" Enter Expect /milk/`;
  expect(await warningsOfRun(tape)).toEqual([expect.stringMatching(/^3: .42. matches only the typed line/)]);
});

testNeeding("bash", LINUX)(
  "a forgotten Enter, and a command that outlasts lines typed ahead, get warnings",
  async () => {
    for (const [tape, advice] of [
      ['Type "todo add milk" Expect "milk"', "did you leave out Enter?"],
      ['Hide Type "export TOKEN=abcdef" Show Sleep 1s', "sets a variable is still on the screen"],
      ['Type "sleep 4" Enter Sleep 1s Type "echo next" Enter Sleep 1s', "this line is never read"],
      ['Type "echo up; sleep 4" Enter Sleep 1s Type "echo next" Enter Sleep 1s', "this line is never read"],
    ])
      expect(await warningsOfRun(tape)).toEqual([expect.stringContaining(advice)]);
    for (const tape of ['Type "echo milk" Expect "milk" Enter', 'Type "echo milk" Expect "echo milk"'])
      expect(await warningsOfRun(tape)).toEqual([]);
  },
);

testNeeding("bash")("a message shows that a pattern ignores case", async () => {
  expect(await warningsOfRun('Type "true milk" Expect /MILK/i')).toEqual([
    expect.stringContaining("/MILK/i "),
  ]);
});

testNeeding("bash")("a hidden line that bash refuses to run gets a warning", async () => {
  for (const line of ['export PW="s3cret!pw"', "cp a (1).txt b"])
    expect(await warningsOfRun(`Hide Type '${line}' Enter Type "clear" Enter Show Enter`)).toEqual([
      expect.stringMatching(/^2: a hidden command failed/),
    ]);
});

testNeeding("bash", LINUX)("a still that is taken before its command prints gets a warning", async () => {
  const tape = (steps) => `Type "sleep 1; echo a" Enter ${steps} Sleep 2s`;
  for (const still of ["Snapshot out", 'Screenshot "DIR/a.png"']) {
    const warningsWith = async (steps) =>
      (await runTape(tape(steps), { updateSnapshots: "all" })).warnings.filter(
        (text) => !/new snapshot/.test(text),
      );
    expect(await warningsWith(still)).toEqual([expect.stringContaining("holds none of its output")]);
    expect(await warningsWith(`Wait+Prompt ${still}`)).toEqual([]);
  }
});

testNeeding("bash", LINUX)(
  "a hidden command of bash that fails just before a clear gets a warning",
  async () => {
    const warningsAfter = (line) => warningsOfRun(`Type "false" Enter Hide Type "${line}" Enter Show Enter`);
    for (const line of ["false; clear", "false && cd /; clear"])
      expect(await warningsAfter(line)).toEqual([expect.stringContaining("a hidden command failed")]);
    for (const line of [
      "clear; true; clear",
      "false || clear",
      "if type nosuch; then :; fi; clear",
      "[ -f x ] && . x; clear",
      "ls x 2>/dev/null; clear",
    ])
      expect(await warningsAfter(line)).toEqual([]);
  },
);

testNeeding("bash")("a line that bash refuses for its ! has ended, with the status 1", async () => {
  expect(
    await warningsOfRun(`Type 'echo "hi!there"' Enter Expect+Exit 1 Type "true" Enter Expect+Exit 0`),
  ).toEqual([]);
  expect(await warningsOfRun(`Hide Type 'export PW=abc!def; clear' Enter Show Enter`)).toEqual(
    ["a hidden command failed", "the hidden clear has not run"].map((text) => expect.stringContaining(text)),
  );
});

testNeeding("bash", LINUX)("a still is early only until something has been waited for", async () => {
  const tape = (steps) => `Hide Type "serve() { echo Starting serve; sleep 9; }; clear" Enter Show
    Type "serve" Enter ${steps} Screenshot "DIR/a.png" Sleep 1s`;
  expect(await warningsOfRun(tape(""))).toEqual([expect.stringContaining("only the start of its output")]);
  for (const steps of ["Wait+Screen /Starting/", "Sleep 1s"])
    expect(await warningsOfRun(tape(steps))).toEqual([]);
});

testNeeding("bash")("text that is absent only as it has scrolled off gets a warning", async () => {
  const start = 'Type "echo error | tr e E; seq 40" Enter Wait+Prompt';
  expect(await warningsOfRun(`${start} Expect+Not /Error/`)).toEqual([
    expect.stringContaining("scrolled off"),
  ]);
  expect(
    await warningsOfRun(`${start} Expect+Not /error/ Type "seq 50" Enter Wait+Prompt Expect+Not /Error/`),
  ).toEqual([]);
});

testNeeding("bash")(
  "an earlier command's output is not taken for that of an edited or cleared line",
  async () => {
    const tape = `Type "echo ERROR; seq 40" Enter Type "echo fie" Left Type "n" Enter Wait+Prompt Expect+Not "ERROR"
    Ctrl+L Expect+Not "ERROR"`;
    expect(await warningsOfRun(tape)).toEqual([]);
  },
);

testNeeding("bash")("the word of a failure before a clear goes into no file", async () => {
  const { readText } = await runTape('Type@0 "{ false; clear; } > DIR/out" Enter Wait+Prompt');
  expect(readText("out")).not.toContain("133");
});

testNeeding("bash", LINUX)("a hidden clean-up that fails or is cut short gets a warning", async () => {
  const warningsAfter = (ending, start = "true") => warningsOfRun(`Type "${start}" Enter Hide\n${ending}`);
  const cutShort = [expect.stringMatching(/^3: this hidden command is cut short/)];
  expect(await warningsAfter('Type "sleep 1; true" Enter')).toEqual(cutShort);
  expect(await warningsAfter('Type "read" Enter')).toEqual(cutShort);
  expect(await warningsAfter('Type "true" Enter', "sleep 9")).toEqual(cutShort);
  expect(await warningsAfter('Type "false" Enter')).toEqual([
    expect.stringMatching(/^3: a hidden command failed with status 1/),
  ]);
  for (const [ending, start] of [
    ['Type "sleep 1" Enter Wait+Prompt'],
    ['Type "exit" Enter'],
    ['Type "echo up; sleep 9" Enter Expect /^up/'],
    ["Ctrl+C", "sleep 9"],
    ["Sleep 1s", "sleep 9"],
    ['Type "bye" Enter', "cat"],
  ])
    expect(await warningsAfter(ending, start)).toEqual([]);
});

testNeeding("bash")("text that is absent because Enter was left out gets a warning", async () => {
  expect(await warningsOfRun('Type "ls /nope"\nExpect+Not /No such/ Sleep 1s')).toEqual([
    expect.stringMatching(/^3: .*did you leave out Enter/),
  ]);
  for (const tape of ['Type "true" Expect+Not /No such/ Enter', 'Type@50ms "abc" Backspace Expect+Not /abc/'])
    expect(await warningsOfRun(tape)).toEqual([]);
});

for (const shell of ["bash", "zsh", "fish"])
  testNeeding(shell, LINUX)(
    `a command typed over another in ${shell} gets a warning, and an answer none`,
    async () => {
      const after = (first, steps) =>
        warningsOfRun(`Set Shell ${shell} Type "${first}" Enter\n${steps} Sleep 3s`);
      const early = [expect.stringMatching(/^3: this is typed while the last command still runs/)];
      expect(await after("sleep 1", 'Type "echo next" Enter')).toEqual(early);
      expect(await after("sleep 1", 'Type@300ms "echo next" Enter')).toEqual(early);
      expect(await after("sleep 1", 'Wait+Prompt Type "echo next" Enter')).toEqual([]);
      expect(await after("head -1", 'Type "yes" Enter Type "echo next" Enter')).toEqual([]);
      expect(await after("head -1", 'Type "yes" Enter Wait+Prompt Type "oops" Ctrl+C')).toEqual([]);
      expect(await after("cat", 'Type "abc" Ctrl+C Wait+Prompt Copy "true" Paste Enter')).toEqual([]);
    },
  );

for (const shell of ["bash", "zsh", "fish"])
  testNeeding(shell, LINUX)(`a quote that ${shell} never sees closed is named by its line`, async () => {
    const start = `Set Shell ${shell} Type "true" Enter\nType "echo don't" Enter\n`;
    const open = [expect.stringMatching(/^3: the shell waits for the rest of a command/)];
    expect(await warningsOfRun(`${start}Type "ls" Enter Sleep 1s`)).toEqual(open);
    expect(await warningsOfRun(`Hide ${start}Type "clear" Enter Show Sleep 1s`)).toEqual(open);
    expect(await warningsOfRun(`${start}Type "'" Enter Sleep 1s`)).toEqual([]);
    await expect(warningsOfRun(`${start}Wait+Prompt@1s`)).rejects.toThrow("close its quote");
  });

testNeeding("bash", LINUX)(
  "output that a hidden clear wipes before it has had any time gets a warning",
  async () => {
    const around = (pause, hidden) =>
      warningsOfRun(`Type "echo $((6*7))" Enter ${pause}\nHide Type "${hidden}" Enter Show`);
    expect(await around("", "clear")).toEqual([expect.stringMatching(/^3: .*only for an instant/)]);
    expect(await around("Sleep 1s", "clear")).toEqual([]);
    expect(await around("", "true")).toEqual([]);
  },
);

for (const shell of ["bash", "zsh", "fish"])
  testNeeding(shell, LINUX)(`a line that ${shell} has not read by the end gets a warning`, async () => {
    const after = (first, steps = "") =>
      warningsOfRun(`Set Shell ${shell} Type "${first}" Enter\nType "echo next" Enter ${steps} Sleep 1s`);
    expect(await after("echo building; sleep 9")).toEqual([
      expect.stringMatching(/^3: this line is never read/),
    ]);
    expect(await after("echo building; sleep 9", "Ctrl+C")).toEqual([]);
    expect(await after("cat")).toEqual([]);
  });

testNeeding("sh", LINUX)(
  "a line that a launched program has not read by the end gets a warning",
  async () => {
    expect(await warningsOfRun('Launch "echo busy; sleep 9; read a"\nType "yes" Enter Sleep 1s')).toEqual([
      expect.stringMatching(/^3: this line is never read/),
    ]);
  },
);

testNeeding("bash", LINUX)("keys that wait after a line that was read get no warning", async () => {
  for (const keys of ["Enter 2", "Down 2 Enter"]) {
    const tape = `Type "read a; echo got; sleep 9" Enter Type "y" Enter ${keys} Sleep 1s`;
    expect(await warningsOfRun(tape)).toEqual([]);
  }
});

testNeeding("sh")("text that a launched program has only scrolled off gets a warning", async () => {
  const after = (steps) => warningsOfRun(`Launch "echo Error; read a; seq 40" ${steps}`);
  expect(await after("Enter Expect+Exit 0 Expect+Not /Error/")).toEqual([
    expect.stringContaining("is in the program's output, and has only scrolled off"),
  ]);
  expect(await after("Expect /Error/ Enter Expect+Exit 0 Expect+Not /Error/")).toEqual([]);
  expect(await after("Expect /Err/ Enter Expect+Exit 0 Expect+Not /ror/")).toEqual([]);
  expect(await after("Enter Expect+Exit 0 Expect+Not /Panic/")).toEqual([]);
});

testNeeding("bash")(
  "a row that an earlier command's search has found gets a warning under another pattern",
  async () => {
    const after = (steps) => warningsOfRun(`Type "echo Added milk" Enter ${steps}`);
    expect(await after('Expect /^Added milk/ Type "false" Enter Expect /^Added/')).toEqual([
      expect.stringContaining("only what was there before"),
    ]);
    expect(await after('Expect /^Added milk/ Type "echo Added eggs" Enter Expect /^Added/')).toEqual([]);
    expect(await after('Type "echo two" Enter Expect /^two/ Expect /^Added/')).toEqual([]);
  },
);

testNeeding("bash")("a pattern that misses a row for its \\A is not told to add a flag", async () => {
  expect(await warningsOfRun(String.raw`Type "echo error" Enter Expect+Not /\Aerror/`)).toEqual([
    expect.stringContaining("add ^ and $ in place of"),
  ]);
});

testNeeding("bash", LINUX)(
  "text that is typed over a command gets its warning though it is never entered",
  async () => {
    const early = [expect.stringContaining("typed while the last command still runs")];
    expect(await warningsOfRun('Type "sleep 1" Enter Type "false" Expect+Exit 0')).toEqual(early);
    expect(await warningsOfRun('Type "sleep 1" Enter Type "echo next" Sleep 3s')).toEqual(early);
    expect(await warningsOfRun('Type "cat" Enter Type "text" Ctrl+D 2 Sleep 1s')).toEqual([]);
  },
);

for (const shell of ["bash", "zsh"]) {
  testNeeding(shell, LINUX)(
    `in ${shell}, what a hidden substitution or job cannot find gets a warning`,
    async () => {
      const after = (line) =>
        warningsOfRun(`Set Shell ${shell}\nHide Type '${line}' Enter\nType "clear" Enter Show Sleep 1s`);
      for (const line of [
        'eval "$(nosuch init)"',
        "export T=`./nosuch`",
        "export T=$(cat nosuch)",
        "source <(nosuch)",
        "./nosuch &",
        "cd . && nosuch --port 1 &",
        "./nosuch & sleep 1",
      ])
        expect(await after(line), line).toEqual([expect.stringMatching(/^3: a hidden command failed/)]);
      for (const line of ["export T=$(nosuch || echo a)", "export T=$(cat nosuch 2>/dev/null)", "sleep 0 &"])
        expect(await after(line), line).toEqual([]);
    },
  );
}
