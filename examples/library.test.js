// stopmo inside an ordinary test runner. Run it with: node --test examples/library.test.js
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { launch } from "stopmo";

test("Vim saves what was typed", async (t) => {
  const vim = await launch("vim", ["--clean", "a.py"], { sandbox: true, signal: t.signal });
  t.after(() => vim.close());

  await vim.type("iprint('hi')");
  await vim.keys("ESC :w RET");
  await vim.expect(/written/);

  assert.equal(await vim.query("&filetype"), "python");
  assert.equal(readFileSync(join(vim.cwd, "a.py"), "utf8"), "print('hi')\n");
});
