import { expect, test } from "vitest";
import { warningsOf } from "../runner/running.js";
import { scratchFolder } from "../support/scratch-folder.js";

test.each([
  [
    String.raw`Type "echo \"x\""`,
    `a backslash does not escape a quote, so this string ends at the next "; write 'echo "x"'`,
  ],
  [String.raw`Type "it's \"a b\" c" Enter`, 'write `it\'s "a b" c`'],
  ['Type "echo "x""', `these quotes are not typed, but split the text; write 'echo "x"'`],
  ['Type git commit -m "a b"', `write 'git commit -m "a b"'`],
  ['Type "ls" Entr', 'Entr is no command, so it is taken as more text; did you mean "Enter"?'],
  ["Type echo issue #12 Enter", "# starts a comment"],
  ["Type ls Entr", 'did you mean "Enter"?'],
  ['Type "ls" Return', 'did you mean "Enter"?'],
  ['Type "ls" Ctrl-C', 'did you mean "Ctrl+C"?'],
  ['Type "ls" Sleep2', 'did you mean "Sleep"?'],
  ['Copy "ls" -l', "put it in the quotes"],
  [String.raw`Type "ls\n"`, "write Enter after the string"],
  ['Keys "Ctrl+C"', "letter by letter"],
  ['Keys "i hello world ESC"', 'no space in "hello world"'],
  ['Type "C-x C-s"', 'write Keys "C-x C-s"'],
  [String.raw`Caption "It's done:\nship it"`, "shown as two characters"],
  ["Output $HOME/a.gif", "does not expand $HOME"],
  ['Screenshot "shots/${NAME}.png"', "does not expand ${NAME}"],
  ['Mask "MY_TOKEN" "***"', "does not expand variables"],
  ["Caption off", 'write Caption ""'],
  ["Sleep 500", "500 means 500 seconds; did you mean 500ms? If not, write 500s"],
  ["Sleep 500m", "500m means 500 minutes; did you mean 500ms?"],
  ["Set TypingSpeed 50", "did you mean 50ms?"],
  ["Set LineDelay 40", "did you mean 40ms?"],
  ["Set StepDelay 300", "did you mean 300ms?"],
  ["Set WaitTimeout 5000", "did you mean 5000ms?"],
  ['Type@10 "a"', "did you mean 10ms?"],
  ["Down@100 3", "did you mean 100ms?"],
  ["Wait@2000", "did you mean 2000ms?"],
  ['Env PATH "$PWD:$PATH"', "Env does not expand $PWD; to add a folder to the PATH, write Path ./folder"],
  ['Env TOKEN "$MY_TOKEN"', "Env does not expand $MY_TOKEN"],
  ['Env T "$(cat token)"', "Env does not expand $(cat token)"],
  ['Env H "Bearer $TOKEN"', "Env does not expand $TOKEN"],
  ['Env HOME "~/a"', "Env does not expand ~"],
  ['Env CONFIG "${HOME}/a"', "Env does not expand ${HOME}"],
  ["Screenshot a.png Screenshot a.png", "replaces the screenshot of line 1"],
  ['Mask "/ghp_.+/" "x"', "between slashes, without quotes"],
  ['Expect+Not "/error/"', "between slashes, without quotes"],
  ['Expect+Not "error|warning"', "between slashes, without quotes"],
  ['Expect+Not "^error"', "between slashes, without quotes"],
  ['Expect+Not "[Ee]rror"', "between slashes, without quotes"],
  ['Wait+Gone "load.*"', "between slashes, without quotes"],
  ["Expect /[done]/", 'matches any one of those letters; to find the brackets too, write "[done]"'],
  ['Expect+Not "{{message}}"', "no Var above declares {{message}}"],
  ['Mask /ghp_*/ "x"', "a * repeats only the character before it"],
  ['Mask "$TOKEN" "x"', "does not expand variables"],
  ['Mask /(a=)b/ "$1***"', "groups are not filled in"],
  ["Output a.gif Output a.gif --fit", "replaces the output of line 1"],
  ["Output a.gif Output ./a.gif --fit", "replaces the output of line 1"],
  ["Output a.png Screenshot a.png", "replaces the output of line 1"],
  ["Output a.gif,b.txt", "give each output a line of its own"],
  ['Keys "ohello<Esc>:wq<CR>"', "types <Esc> letter by letter"],
  ["Paste", 'put Copy "text" before it'],
  ['Set Shell zsh Launch "cat"', "Set Shell does not apply to it"],
  ['Launch "cat" Set Prompt "$ "', "Set Prompt does not apply to it"],
  [String.raw`Set Prompt "\u@\h:\w$ "`, String.raw`so \u is shown as it stands`],
  ['Set Prompt "%~ %# "', "so %~ is shown as it stands"],
  ['Setup "mkdir a && cd a"', "its cd does not reach the program; type it in a hidden step"],
  [`Setup 'export A="b; c"'`, "its export does not reach the program; use Env"],
  ['Setup ". ./env.sh"', "its source does not reach the program"],
  ['Setup "A=7 B=$(date +%s)"', "its variable does not reach the program; use Env"],
  ['Type "ls\\n" Sleep 1s', "is typed as two characters"],
  ['Setup ". venv/bin/activate"', "its source does not reach the program"],
  ["Output a.gif Set Theme nord Output b.gif Set Theme dracula", "put a flag on its Output line"],
  ["Output a.gif Set Columns 40 Output b.gif Set Columns 60", "write a tape for each"],
  [
    "Set Theme nord\nSet Theme dracula Set Rows 9 Set Rows 9",
    "1: this has no effect, as line 2 sets Theme again",
  ],
  ['Env PS1 "$ " Set Shell zsh', "use Set Prompt"],
  ["Set FontSize 9 Output a.gif Set FontSize 20 Output b.gif", "this FontSize replaces the one above"],
  ["Hide Enter", "no Show follows this Hide"],
  ["Enter Hide Enter Sleep 2s", "last steps and Sleep are not filmed"],
  ['Enter Hide Enter Caption "a" Enter', "with their captions, highlights and markers"],
  ["Hide Hide Enter Show Enter Show", "Hide does not nest"],
  ["Hide Enter Hide Enter Show Enter Show", "Hide does not nest"],
  ["Hide Enter\nEnter Hide Enter Show Enter", "2: no Show has followed the Hide of line 1"],
  ['Hide Set TypingSpeed 0ms Enter Show\nType "a" Type "b"', "1: this speed stays on after Show"],
  ['Env A "1" Enter Env A "2"', "applies from the start"],
  ['Type "{{v}}" Var v "1"', "{{v}} is used above"],
  ['Mask "{{v}}" "*" Var v "1"', "the variable v is used above"],
  ['Var v "1" Mask "{{v}}" "*" Var v "2" Mask "{{v}}" "*" Var v "3"', "repeat it after this"],
  ['Var v "1" Type "{{ v }}"', "did you mean {{v}}?"],
  ['Snapshot "a" Enter Snapshot "a"', "line 1 has a snapshot of this name"],
])("%s gets one warning, with the likely fix", async (tape, advice) => {
  expect(await warningsOf(tape)).toEqual([expect.stringContaining(advice)]);
});

test("what is meant as it stands gets no warning", async () => {
  const tape = String.raw`Set TypingSpeed 0.1 Set TypingSpeed 1 Set WaitTimeout 120 Sleep 10 Sleep 500s Sleep 2m
    Type "a \" Enter Type "b" Type "a" "b" Type echo Hello World Enter Type 'C:\' Enter
    Type ls # lists
    Type "ls" #lists
    Type ls
    #Enter
    Type "printf a\n" Sleep 500 ms # a pause
    Enter Type "printf a\n" Enter Keys "C-c RET <Esc> 2*<up> <b>x" Env PS1 "$ " Env PASSWORD "pa$word" Mask "a.b" "$1" Mask /a\w*/ "x"
    Keys "M-x find-file RET ciw word ESC jjjj llll yiwj viwp" Caption "Open src\new.txt" Type "C-style casts" Caption "Open C:\new" Caption "Print 'a\nb'"
    Setup "cd a && make" Setup "echo 'a; cd b'" Setup ". ./fill.sh" Setup ". ./make-venv-src" Expect+Not "^C [ok] a | b" Expect /[yYnN]/ Expect /[Dd]one/ Copy "a" Paste Hide Enter`;
  expect(await warningsOf(tape)).toEqual([]);
});

test.each([
  ["Set Cols 80", 'did you mean "Columns"?'],
  ["Return", 'did you mean "Enter"?'],
  ['Mask /home/alice "~"', "put a path in quotes"],
  ['Mask /a/\nType "b"', "the text to show in its place"],
  ['Type "a" Enter "return 1"', "write Type before it"],
  ['Type "l" Tab foo', "a key takes only a count, so to type this, write Type before it"],
  ["Enter 2s", "write Sleep 2s"],
  ["FontSize 20", 'did you mean "Set FontSize"?'],
  ["Launch vim --clean", 'the one before is written Launch "vim --clean a.py"'],
  ["Wait+Screen hi", "a text to wait for needs quotes"],
  ["Wait Screen /x/", "the one before is written Wait[+Line|+Screen"],
  ["Set FontFamily Fira Mono", "a value with spaces needs quotes"],
  ["Enter Slep 1", 'did you mean "Sleep"?'],
  ["Set Shadow\nEnter", "expected true or false here"],
  ["Set Output a.gif", "it is a command, so leave out Set"],
])("%s is refused with a suggestion", async (tape, advice) => {
  await expect(warningsOf(tape)).rejects.toThrow(advice);
});

test("a sourced tape's Hide and Show hold for the tape that sources it", async () => {
  const { pathOf } = scratchFolder({ "both.tape": "Hide Enter Show", "hide.tape": "Hide Enter" });
  expect(await warningsOf(`Hide Source "${pathOf("both.tape")}" Enter Show`)).toEqual([
    expect.stringMatching(/Hide does not nest: all since the Show at .*both.tape:1 is filmed/),
  ]);
  expect(await warningsOf(`Enter Source "${pathOf("hide.tape")}" Enter`)).toEqual([
    expect.stringMatching(/the last steps of .*t.tape are not filmed/),
  ]);
  expect(await warningsOf(`Source "${pathOf("hide.tape")}" Enter`)).toEqual([
    expect.stringContaining("no Show follows this Hide"),
  ]);
});

test("a count after a text, and a colour without quotes, are told for what they are", async () => {
  expect(await warningsOf('Type "x" 3')).toEqual([expect.stringContaining("takes a count")]);
  await expect(warningsOf("Set MarginFill #ff0000\nEnter")).rejects.toThrow('write "#ff0000" in quotes');
});

test("a key's name at the end of a text gets a warning, unless a mapping is typed", async () => {
  expect(await warningsOf('Type "ihello<Esc>"')).toEqual([expect.stringContaining("letter by letter")]);
  expect(await warningsOf('Type ":nmap s :w<CR>" Type "press <Enter>" Expect+Not "1|alice"')).toEqual([]);
});

test("a file that Setup sources gets a warning if it exports a variable", async () => {
  const { pathOf } = scratchFolder({ "a.sh": "export A=1\n", "b.sh": "touch b\n" });
  expect(await warningsOf(`Setup ". ${pathOf("a.sh")}"`)).toEqual([
    expect.stringContaining("does not reach"),
  ]);
  expect(await warningsOf(`Setup ". ${pathOf("b.sh")}"`)).toEqual([]);
});

test("each setting of the shell is named under Launch, and a prompt may be a Windows path", async () => {
  expect(await warningsOf(String.raw`Set Shell zsh Set Prompt "C:\w> " Launch "cat"`)).toEqual([
    expect.stringContaining("Set Shell does not apply"),
    expect.stringContaining("Set Prompt does not apply"),
  ]);
});

test.each([
  'Hide Set TypingSpeed 0 Enter Show Type@9ms "a" Set TypingSpeed 50ms Type "b"',
  'Hide Set TypingSpeed 75ms Hide Enter Show Type "a"',
  'Set TypingSpeed 0 Hide Enter Show Type "a"',
])("%s hides what it means to", async (tape) => {
  expect(await warningsOf(tape)).toEqual([]);
});

test("a setting above a Source that replaces it gets a warning, and one below does not", async () => {
  const source = `Source "${scratchFolder({ "look.tape": "Set FontSize 9" }).pathOf("look.tape")}"`;
  expect(await warningsOf(`Set FontSize 30 ${source}`)).toEqual([
    expect.stringContaining("move it below the Source"),
  ]);
  expect(await warningsOf(`${source} Set FontSize 30`)).toEqual([]);
});
