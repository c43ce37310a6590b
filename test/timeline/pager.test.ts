import { expect } from "vitest";
import { launchShell } from "../../src/index.js";
import { screenText } from "../../src/model/screen.js";
import { testNeeding } from "../support/needs.js";
import { scratchFolder } from "../support/scratch-folder.js";

const BODY = "9fK2mQ7xZp41LbT8vWc3Rn5Yh6Jd0AsE2uGi";
const TRIPLES = Array.from(BODY.slice(2), (_, at) => BODY.slice(at, at + 3));

for (const above of ["", "A=1\n", "\nA=1\n"]) {
  testNeeding("bash", "less")(`less -S shows no part of a token under ${JSON.stringify(above)}`, async () => {
    for (const [cols, indent] of [
      [40, 13],
      [40, 4],
      [60, 25],
      [80, 45],
      [80, 6],
    ]) {
      const { dir } = scratchFolder({ env: `${above}${"TOKEN=".padStart(indent, ".")}ghp_${BODY}\nB=2\n` });
      await using shell = await launchShell({ cwd: dir, cols, rows: 8, typingSpeedMs: 0 });
      shell.mask(/ghp_\w+/, "X");
      await shell.type("less -S env\n");
      await shell.expect("B=2");
      await shell.keys("<right> <right> <right> <left> <left>", { delayMs: 100 });
      const texts = shell.frames.map(({ screen }) => screenText(screen)).join("\n");
      expect(texts).toContain("=X");
      expect(
        TRIPLES.filter((triple) => texts.includes(triple)),
        `${cols} columns, at ${indent}`,
      ).toEqual([]);
    }
  });
}
