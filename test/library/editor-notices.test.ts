import { expect } from "vitest";
import { testNeeding } from "../support/needs.js";
import { scratchFolder, SMALL_LOOK } from "../support/scratch-folder.js";

for (const [editor, command, ready, keys] of [
  ["vim", "vim --clean a.txt", "mine", "i new ESC"],
  ["emacs", "emacs -nw -Q a.txt", "Text", "new M-x do-auto-save RET"],
]) {
  testNeeding("bash", editor)(`a run that finds what ${editor} left unsaved is warned of`, async () => {
    const { stopmo } = scratchFolder({
      "a.txt": "mine\n",
      "t.tape": `${SMALL_LOOK}Set Columns 80 Set Rows 24 Output t.txt Type@0 "${command}" Enter
        Wait+Screen /${ready}|E325|auto save/ Sleep 1.5s Keys "${keys}" Sleep 1s`,
    });
    expect((await stopmo("t.tape")).stderr).not.toContain("swap or auto-save");
    expect((await stopmo("t.tape")).stderr).toMatch(/t.tape:\d+:\d+: warning: the editor has found a swap/);
  });
}
