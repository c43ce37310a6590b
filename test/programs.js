const OPENING = "Set Sandbox true\nSet Columns 60\nSet Rows 12\nSet FontSize 12\nSet Padding 4\n";

const shell = (name) => `Set Shell ${name}
Type "printf '%s\\n' one two three | sort" Enter
Sleep 1s
Type "echo typo" Backspace 4 Type "fixed" Enter
Up Ctrl+A Ctrl+K
Type "seq 20" Enter
Sleep 500ms`;

const vim = (name) => `Launch "${name} --clean notes.txt"
Type "ione two" Enter Type "three (four)" Escape
Sleep 1s
Type "ggyyp" Type "/thr" Enter
Type ":w" Enter
Sleep 500ms`;

/** A short tape for each program whose runs must give the same bytes. The tests and the benchmarks share them. */
export const PROGRAM_TAPES = Object.fromEntries(
  Object.entries({
    bash: shell("bash"),
    zsh: shell("zsh"),
    fish: shell("fish"),
    vim: vim("vim"),
    nvim: vim("nvim"),
    nano: 'Launch "nano notes.txt"\nType "one two" Enter Type "three" Up Ctrl+K Sleep 1s Ctrl+O Enter Sleep 500ms',
    emacs: `Launch "emacs -Q notes.el"
Type "(defun one ()" Enter Type "(list 1 2))" Sleep 1s
Keys "C-p C-a M-f C-x C-s" Sleep 500ms`,
    less: `Setup "seq 200 > numbers"\nLaunch "less numbers"\nDown 3 Space Sleep 1s Type "/150" Enter Type "G" Sleep 500ms`,
  }).map(([program, text]) => [program, OPENING + text]),
);
