import { TEST_TIMEOUT_MS } from "../../model/defaults.js";
import { locate } from "../../model/errors.js";
import { expandHome } from "../../model/home.js";
import { parseDurationMs } from "../../model/quantities.js";
import type { TestOptions } from "../../jobs/test.js";
import { startClock } from "../clock.js";
import { type AddCommand, addFlags, clockFlags, flag, read, varFlag, withExamples } from "../flags.js";
import { isFolder, scriptPath } from "../operands.js";
import { EXIT, print, printable } from "../report.js";

type Flags = TestOptions & { reporter: "list" | "junit" | "json"; timeout?: number };

/** A folder stands for itself, even beside a tape of its name. */
function testPath(name: string): string {
  const path = expandHome(name);
  return isFolder(path) ? path : scriptPath(path);
}

/** `stopmo test`. */
export const addTest: AddCommand = (program, reporter) => {
  const command = program
    .command("test")
    .description("Run scripts as end-to-end tests, each with a home of its own.")
    .argument("[path...]", "scripts, or folders to look in (default: the working directory)");
  addFlags(command, [
    flag("-j, --jobs <count>", "how many run at once (default: one for each core)", read.count),
    flag("--grep <pattern>", "run only the scripts whose path matches", (text) => new RegExp(text)),
    flag("-u, --update", "rewrite snapshots that differ"),
    flag(
      "--timeout <time>",
      `real time for each script (default: ${TEST_TIMEOUT_MS / 1000}s)`,
      parseDurationMs,
    ),
    flag("--reporter <name>", "how results go to standard output")
      .choices(["list", "junit", "json"])
      .default("list"),
    varFlag(),
    ...clockFlags(),
  ]);
  withExamples(command, "stopmo test examples --reporter junit > results.xml").action(
    async (paths: string[], flags: Flags) => {
      await startClock(flags, flags.jobs === 1);
      const [{ test }, formats] = await Promise.all([
        import("../../jobs/test.js"),
        import("../test-reports.js"),
      ]);
      const results = await test(paths.length ? paths.map(testPath) : ["."], {
        ...flags,
        ...reporter.control,
        timeoutMs: flags.timeout,
        onLog: (value, at) => reporter.note(locate(printable(value), at)),
        // If the list cannot be written, nor can its last line, which then says so.
        onResult: (result) =>
          flags.reporter === "list" && void print(formats.listEntry(result)).catch(() => undefined),
      });
      await print(
        { list: formats.summary, junit: formats.junit, json: formats.json }[flags.reporter](results),
      );
      if (results.some(({ status }) => status === "failed")) process.exitCode = EXIT.failed;
    },
  );
};
