import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** These depend on real time, and mostly wait for it, so they run when the others are done. */
const TIMED = ["test/session/clocks/{clock,pace}.test.ts", "test/jobs/{check,record}.test.ts"];
/** These change or count what a process holds, so each has a new one. The rest share theirs, and load the source once. */
const ISOLATED = [
  "test/{session,system,web}/**/*.test.ts",
  "test/index.test.ts",
  "test/render/{fonts,glyph-cache}.test.ts",
  "test/script/output-flags.test.ts",
];
const BUILT = "test/animated/built";

/** The pages' tests take longest, so they must not be left until last. */
class PagesFirst extends BaseSequencer {
  async sort(files) {
    const isPages = ({ moduleId }) => Number(moduleId.endsWith("/web/pages.test.ts"));
    return (await super.sort(files)).toSorted((a, b) => isPages(b) - isPages(a));
  }
}

export default defineConfig({
  test: {
    // Tests must not write to the user's cache.
    env: { STOPMO_CACHE_DIR: "" },
    setupFiles: ["test/support/each-file.ts"],
    sequence: { sequencer: PagesFirst },
    maxConcurrency: 4,
    testTimeout: 120_000,
    expect: { requireAssertions: true },
    projects: [
      { extends: true, test: { name: "isolated", include: ISOLATED, exclude: TIMED, maxWorkers: 3 } },
      {
        extends: true,
        test: {
          name: "shared",
          include: ["test/**/*.test.ts"],
          exclude: [BUILT, ...TIMED, ...ISOLATED],
          isolate: false,
          maxWorkers: 3,
        },
      },
      {
        extends: true,
        test: { name: "timed", include: TIMED, maxWorkers: 3, sequence: { groupOrder: 1 } },
      },
    ],
  },
});
