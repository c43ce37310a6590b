import { readdirSync, statSync } from "node:fs";
import { describe, expect } from "vitest";
import { launch } from "../../src/index.js";
import { screenText } from "../../src/model/screen.js";
import { runTape } from "../runner/running.js";
import { LINUX, testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

const EMACS = {
  program: "emacs",
  launch: "emacs -Q a.txt",
  plugin: [
    "ask.el",
    `;;; ask.el --- Asks -*- lexical-binding: t -*-\n;; Version: 1\n(defvar answer nil)\n;;;###autoload\n(defun ask () (interactive) (setq answer (read-string "Say: ")))\n(provide 'ask)\n;;; ask.el ends here\n`,
  ],
  passing: [
    'Call ask Expect /Say:/ Keys "hello SPC" Eval (insert "world") Expect /Say: hello world/ Keys "RET" Assert (equal answer "hello world")',
    'Eval (insert (read-string "More: ")) Type "typed" Enter Assert (equal (buffer-string) "typed")',
    'Eval (run-with-idle-timer 500 nil #\'insert "B") Eval (run-with-idle-timer 400 nil #\'insert "A") Idle 300s Expect+Not /typedA/ Idle 201s Expect /typedAB/',
    'Eval (local-set-key (kbd "s-a") (lambda () (interactive) (insert "super"))) Keys "s-a" Expect /super/',
    'Eval (local-set-key (kbd "C-<return>") (lambda () (interactive) (insert "chord"))) Ctrl+Enter Expect /chord/',
    `Eval (setq c (read-multiple-choice "Save?" '((?y "yes") (?n "no")))) Type "n" Assert (eq (car c) ?n)`,
    'Eval (setq c (read-key)) Type "k" Assert (eq c ?k)',
    "Assert (progn (sit-for 0.1) (sleep-for 0.1) t)",
    "Log (* 6 7)",
  ],
  failing: {
    "Call nonesuch": "nonesuch is not a command",
    "Call backward-char": "Beginning of buffer",
    "Eval (car 1)": "Wrong type argument",
    "Assert (= 1 2)": "gave nil",
    'Log (error "é%d" 1)': "é1",
    'Eval (run-with-idle-timer 5 nil (lambda () (error "boom"))) Idle 9s': "Error running timer.*boom",
    'Eval (defun f () (interactive) (sleep-for 1) (error "late")) Call f Sleep 2s': "late",
  },
  doubtful: {
    'Eval (local-set-key "Q" (lambda () (interactive) (car 1))) Type "Q"':
      "met an error.*Wrong type argument",
    'Eval (run-at-time 1 nil (lambda () (error "boom"))) Sleep 2s': "met an error.*boom",
    'Eval (defun f () (interactive) (sleep-for 1) (error "late")) Call f': "has not returned",
    'Eval (local-set-key "Q" (lambda () (interactive) (car 1))) Type "Q" Expect /Wrong type/': "",
    'Eval (add-hook \'text-mode-hook (lambda () (error "broke"))) Keys "C-x C-f b.txt RET"':
      "met an error.*broke",
    'Call "goto-line 2"': "only the command's name",
    'Eval (erase-buffer) Keys "C-u 3" Call newline Assert (= (buffer-size) 3) Type "a" Assert (= (buffer-size) 4)':
      "",
    "Left Ctrl+G Call find-file": "",
    "Call describe-key": "",
  },
};

const vimLike = (program, more) => ({
  program,
  launch: `${program} --clean a.txt`,
  plugin: ["ask.vim", "command! Ask let g:answer = input('Say: ')\n"],
  passing: [
    `Call Ask Expect /Say:/ Keys "hello SPC" Eval "feedkeys('world')" Expect /Say: hello world/ Enter Assert "g:answer ==# 'hello world'"`,
    `Eval "call setline(1, input('More: '))" Type "typed" Enter Expect /^typed$/`,
    `Eval "autocmd CursorHold * call setline(1, 'held')" Idle 1s Expect+Not /held/ Idle 5s Expect /^held/`,
    `Eval "nnoremap <D-a> Asuper<Esc>" Keys "s-a" Expect /heldsuper/`,
    `Call "normal! A!" Assert "getline(1) ==# 'heldsuper!'"`,
    'Eval `let g:c = confirm("Save?", "&Yes\\n&No")` Type "n" Assert "g:c == 2"',
    'Eval "let g:c = getchar()" Type "k" Assert "g:c == 107"',
    `Assert "execute('sleep 100m') . system('sleep 0.1; echo slept') =~# 'slept'"`,
    'Assert "1 == 1 "',
    ...more,
    'Log "6 * 7"',
  ],
  failing: {
    "Call Nonesuch": "E492",
    'Eval "nonesuch()"': "E117",
    'Assert "1 == 2"': "gave 0",
    'Log "g:nonesuch"': "E121",
    "Eval \"autocmd CursorHold * throw 'oops'\" Idle 5s": "oops",
    'Assert "echo 1 == 2"': "gave 0",
    'Type ":q" Enter Assert "1"': "(exited|gave nothing)",
    'Call "sleep 1 | call Late()" Sleep 2s': "E117",
  },
  doubtful: {
    'Call "nnoremap Q :call Nonesuch()<CR>" Type "Q"': "met an error.*E117",
    'Call "sleep 1 | call Late()"': "has not returned",
    'Assert "assert_equal(1, 1) + 1"': "give 0 when they hold",
    'Assert "set modified?"': "cannot fail; assert &modified",
    'Call "call assert_equal(1, 2)"': "met an error.*Expected 1 but got 2",
    'Eval "au VimLeavePre * call Nonesuch()" Type ":q" Enter Expect+Exit 0': "met an error.*Nonesuch$",
    'Type "ifunction" Escape Expect "function" Type ":call Nonesuch()" Enter': "met an error.*E117",
    'Type ":Nonesuch" Enter Expect /E492/': "",
    'Type "iE501: too long" Escape Call version': "",
    "Call `call input('Say: ')`": "",
  },
});

describe.each([
  EMACS,
  vimLike("vim", []),
  vimLike("nvim", [
    'Assert "lua =1 == 1"',
    "Assert \"vim.api.nvim_get_current_line() == 'heldsuper!'\"",
    `Eval "vim.ui.select({'a', 'b'}, {}, function(c) vim.g.c = c end)" Type "2" Enter Assert "g:c == 'b'"`,
  ]),
])("$program", (editor) => {
  const opening = `${SMALL_LOOK}Set Sandbox true\nLaunch "${editor.launch}"\n`;

  for (const settle of ["auto", "quiet"]) {
    testNeeding(editor.program)(
      `every step works with a local plugin and --settle ${settle}, and the real home is not written`,
      async () => {
        const [file, code] = editor.plugin;
        const { stopmoOrThrow, pathOf } = scratchFolder({
          "t.tape": `${opening}Plugin ${file}\n${editor.passing.join("\n")}`,
          [file]: code,
          "home/.keep": "",
        });
        const { stderr } = await stopmoOrThrow(`t.tape --settle ${settle}`, {
          env: { HOME: pathOf("home") },
        });
        expect(stderr).toMatch(/t.tape:\d+:1: 42\n/);
        expect(readdirSync(pathOf("home"))).toEqual([".keep"]);
      },
    );
  }

  for (const [step, message] of Object.entries(editor.failing)) {
    testNeeding(editor.program)(`${step} fails with the editor's message`, async () => {
      const { status, stderr } = await scratchFolder({ "t.tape": opening + step }).stopmo("t.tape");
      expect([status, stderr.split("\n")[0]]).toEqual([1, expect.stringMatching(`^t.tape:7:.*${message}`)]);
    });
  }

  for (const [steps, warning] of Object.entries(editor.doubtful)) {
    testNeeding(editor.program, LINUX)(`${steps} passes with ${warning ? "a" : "no"} warning`, async () => {
      const { error, warnings } = await runTape(`Set Sandbox true Launch "${editor.launch}"\n${steps}`);
      expect([error, warnings]).toEqual([undefined, warning ? [expect.stringMatching(warning)] : []]);
    });
  }

  testNeeding(editor.program)("the bridge is invisible, and only this user can reach it", async () => {
    const { pathOf } = scratchFolder({ "tmp/.keep": "" });
    const [file, ...args] = editor.launch.split(" ");
    // In real time, whether Vim keeps its message about the file depends on how soon the terminal answers it.
    if (file !== "emacs") args.unshift("--cmd", "set shortmess+=F");
    const outer = process.env.TMPDIR;
    process.env.TMPDIR = pathOf("tmp");
    await using bridged = await launch(file, args, { sandbox: true }).finally(() =>
      outer ? (process.env.TMPDIR = outer) : delete process.env.TMPDIR,
    );
    await using bare = await launch("env", [file, ...(file === "emacs" ? ["-nw"] : []), ...args], {
      sandbox: true,
      env: { EMACS_INHIBIT_AUTOMATIC_NATIVE_COMPILATION: "t" },
    });
    await bare.sleep(300);
    expect(bridged.text).toBe(bare.text);
    const channel = readdirSync(pathOf("tmp")).find((name) => name.includes("bridge"));
    expect(statSync(pathOf(`tmp/${channel}`)).mode & 0o777).toBe(0o700);
  });
});

testNeeding("emacs", LINUX)("Emacs's timers follow script time", async () => {
  await using emacs = await launch("emacs", ["-Q", "a.txt"], { sandbox: true });
  await emacs.eval(
    '(progn (setq auto-save-timeout nil) (run-with-idle-timer 600 t #\'insert "idle ") (run-at-time 1000 1000 #\'insert "tick "))',
  );
  await emacs.sleep(2_000_000);
  const changes = emacs.frames
    .slice(1)
    .map(({ screen, durationMs }) => [screenText(screen).split("\n")[1], durationMs]);
  expect(changes.slice(0, 2)).toEqual([
    ["idle", 400_050],
    ["idle tick", 1_000_000],
  ]);
  expect(emacs.text).toContain("idle tick tick");
});

testNeeding("emacs")("code that sleeps is waited for, up to the timeout", async () => {
  await using emacs = await launch("emacs", ["-Q"], { sandbox: true });
  expect(await emacs.eval('(progn (sleep-for 0.6) (shell-command-to-string "sleep 0.4; echo slept"))')).toBe(
    "slept\n",
  );
  emacs.configure({ waitTimeoutMs: 300 });
  await expect(emacs.eval("(sleep-for 60)")).rejects.toThrow("did not answer within 0.3 s");
});

testNeeding("bash")("an editor step without an editor is a clear error", async () => {
  const { stopmo } = scratchFolder({ "t.tape": "Eval (+ 1 1)" });
  expect((await stopmo("t.tape")).stderr).toContain(
    "needs a launched Emacs, Vim or Neovim, and the program is bash",
  );
});

testNeeding("nvim")(
  "Neovim loads all of a plugin's folder without its own plugins, and tells of one that fails",
  async () => {
    const files = {
      "good/plugin/a.vim": "let g:a = 1",
      "good/plugin/deep/b.lua": "vim.g.b = 2",
      "good/after/plugin/c.vim": "let g:c = g:a + 3",
      "bad/plugin/a.vim": "call Nonesuch()",
    };
    const good = await runTape(
      'Set Sandbox true Plugin good Launch "nvim -u NONE" Assert "g:a + g:b + g:c == 7"',
      { files },
    );
    expect([good.error, good.warnings]).toEqual([undefined, []]);
    const bad = await runTape('Set Sandbox true Plugin bad Launch "nvim --clean" Sleep 1s', { files });
    expect(bad.warnings).toEqual([expect.stringContaining("E117")]);
  },
);
