import { describe, expect } from "vitest";
import { run } from "../../../src/index.js";
import { PROGRAM_TAPES } from "../../programs.js";
import { LINUX, testNeeding } from "../../support/needs.js";
import { scratchFolder } from "../../support/scratch-folder.js";

// .ci/run repeats these, and the animated programs, on a loaded machine too.
describe("the same bytes on every run, from the command and from the library", () => {
  for (const [program, tape] of Object.entries(PROGRAM_TAPES)) {
    testNeeding(program, LINUX)(program, async () => {
      const { stopmoOrThrow, hashOfFile, pathOf } = scratchFolder({ "t.tape": tape });
      await Promise.all([
        stopmoOrThrow("t.tape -o a.gif -o a.cast"),
        run(pathOf("t.tape"), { outputs: ["b.gif", "b.cast"].map(pathOf) }),
      ]);
      expect(["b.gif", "b.cast"].map(hashOfFile)).toEqual(["a.gif", "a.cast"].map(hashOfFile));
    });
  }
});
