import { existsSync } from "node:fs";
import { expect } from "vitest";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

const withEmacs = testNeeding("emacs");
const note = (text) =>
  `(write-region ${text} nil (expand-file-name "notes" command-line-default-directory) t 'silent)`;
const script = (steps, more = "") =>
  `(director-run :version 1 :delay-between-steps 0.2 ${more}\n :steps '(${steps.join("\n")}))`;

withEmacs("every kind of step, the hooks and the log work, from the script's own folder", async () => {
  const hook = (name) => `:${name} (lambda () ${note(`"${name} "`)})`;
  const { stopmoOrThrow, readText, framesOfFile } = scratchFolder({
    "in/lisp/mine.el": '(defun mine (name) (interactive "sName: ") (insert name))\n(provide \'mine)',
    "in/.dir-locals.el": '((nil . ((eval . (error "must not be read")))))',
    "in/t.el": `(require 'director)\n(director-bootstrap :user-dir "~/u" :load-path '("lisp") :packages '(director seq))\n(require 'mine)\n${script(
      [
        '(:eval (find-file "f.txt"))',
        "(:call mine)",
        '(:type "é!\\r")',
        '(:type "\\M-xupcase-word")',
        "(:type [home end return left])",
        "(:wait 3)",
        "(:log (point))",
        '(:eval (director-capture-screen "shots/%d.txt"))',
        "(:eval (run-with-timer 1 nil #'director-resume))",
        "(:suspend)",
        '(:assert (equal (buffer-string) "é!"))',
      ],
      `:typing-style 'human :log-target '(file . "log") ${["before-start", "before-step", "after-step", "after-end"].map(hook).join(" ")}`,
    )}`,
  });
  await stopmoOrThrow("run in/t.el -o out.cast");
  expect(readText("in/notes")).toBe(`before-start ${"before-step after-step ".repeat(11)}after-end `);
  expect(readText("in/log")).toMatch(/^\d{6} 001 STEP \(:eval[^]*\n\d{6} 007 LOG 2\n[^]*011 END\n$/);
  expect(readText("in/shots/8.txt")).toContain("\né!\n");
  expect((await framesOfFile("out.cast")).some(({ duration }) => duration > 3)).toBe(true);
});

const FAILURES = {
  "(:assert (= 1 2))": ["failure", "the assertion (:assert (= 1 2)) failed"],
  "(:eval (car 1))": ["wrong-type-argument", "Wrong type argument"],
  "(:log (nonesuch))": ["void-function", "nonesuch"],
  "(:call nonesuch)": ["error", "not a command"],
  "(:type 5)": ["error", "Unrecognized step"],
  '(:wait "long")': ["error", "Unrecognized step"],
  "(:suspend)": ["error", "Suspend needs a terminal"],
};

for (const [step, [hook, message]] of Object.entries(FAILURES)) {
  withEmacs(`${step} exits 1 and names its line, though the hook exits 0`, async () => {
    const hooks = `:on-failure (lambda () ${note('"failure"')} (kill-emacs 0)) :on-error (lambda (err) ${note("(symbol-name (car err))")} (kill-emacs 0))`;
    const { stopmo, readText } = scratchFolder({
      "t.el": script(["(:wait 0)", step, `(:eval ${note('"too far"')})`], hooks),
    });
    const { status, stderr } = await stopmo("t.el");
    expect([status, readText("notes")]).toEqual([1, hook]);
    expect(stderr.split("\n")[0]).toMatch(/^t.el:3:1: /);
    expect(stderr).toContain(message);
  });
}

withEmacs(":on-error may take no argument, and the log may go to a buffer", async () => {
  const hooks = `:log-target '(buffer . "log") :on-error (lambda () (with-current-buffer "log" ${note("(buffer-string)")}))`;
  const { stopmo, readText } = scratchFolder({ "t.el": script(["(:call forward-char)"], hooks) });
  expect((await stopmo("t.el")).status).toBe(1);
  expect(readText("notes")).toContain("ERROR (end-of-buffer)");
});

withEmacs("a script that exits with a status, has the wrong version or does not parse fails", async () => {
  const { stopmo, pathOf } = scratchFolder({
    "status.el": script(["(:wait 0)"], ":after-end (lambda () (kill-emacs 3))"),
    "version.el": "(director-run :version 2 :steps '((:wait 1)))",
    "open.el": "\n(director-run :version 1",
    "none.el": "(setq a 1)",
  });
  expect(await stopmo("status.el")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("exited with status 3"),
  });
  expect(await stopmo("version.el")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("needs :version 1"),
  });
  expect(await stopmo("open.el")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^open.el:2:1: .*never closed/),
  });
  expect(await stopmo("none.el")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("never calls director-run"),
  });
  expect(existsSync(pathOf("status.gif"))).toBe(false);
});

withEmacs("a question mark is a character only where it starts a word", async () => {
  const { stopmo } = scratchFolder({ "ask.el": `(defun ready? () ?\\()\n${script(["(:assert (ready?))"])}` });
  expect(await stopmo("ask.el", "-o", "ask.cast")).toMatchObject({ status: 0 });
});

withEmacs("steps that are left when Emacs quits are told of", async () => {
  const { stopmoOrThrow } = scratchFolder({ "t.el": script(["(:call kill-emacs)", "(:assert (= 1 2))"]) });
  expect((await stopmoOrThrow("t.el")).stderr).toMatch(/^t.el:3:1: warning: Emacs has quit/m);
});
