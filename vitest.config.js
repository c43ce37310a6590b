import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** These depend on real time, and mostly wait for it, so they run when the others are done. */
const TIMED = ["test/session/clocks/{clock,pace}.test.ts", "test/jobs/{check,record}.test.ts"];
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
    setupFiles: ["test/support/seed.ts"],
    sequence: { sequencer: PagesFirst },
    maxConcurrency: 4,
    testTimeout: 120_000,
    expect: { requireAssertions: true },
    projects: [
      {
        extends: true,
        test: { name: "most", include: ["test/**/*.test.ts"], exclude: [BUILT, ...TIMED], maxWorkers: 3 },
      },
      {
        extends: true,
        test: { name: "timed", include: TIMED, maxWorkers: 3, sequence: { groupOrder: 1 } },
      },
    ],
  },
});
