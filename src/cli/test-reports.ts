import { StepError } from "../model/errors.js";
import { formatDuration } from "../model/quantities.js";
import { screenText } from "../model/screen.js";
import { escapeXml } from "../model/xml.js";
import type { TestResult } from "../jobs/test.js";
import { describeError } from "./report.js";

const count = (results: readonly TestResult[], status: TestResult["status"]): number =>
  results.filter((result) => result.status === status).length;
const seconds = (ms: number): number => Math.round(ms) / 1000;

/** One script's entry in the list. */
export function listEntry({ file, status, durationMs, note, error }: TestResult): string {
  const mark = { passed: "pass", failed: "FAIL", skipped: "skip" }[status];
  const remarks = [status !== "skipped" && formatDuration(durationMs), note].filter(Boolean).join("; ");
  return `${mark}  ${file}${remarks && ` (${remarks})`}\n${error ? `${describeError(error)}\n` : ""}`;
}

/** The line that ends the list. */
export function summary(results: readonly TestResult[]): string {
  return `\n${count(results, "passed")} passed, ${count(results, "failed")} failed, ${count(results, "skipped")} skipped\n`;
}

/** The results as JUnit XML. */
export function junit(results: readonly TestResult[]): string {
  const cases = results.map(({ file, status, durationMs, note = "", error, warnings }) => {
    const failure =
      error &&
      `<failure message="${escapeXml(error.message.split("\n")[0]!)}">${escapeXml(describeError(error))}</failure>`;
    const inside = status === "skipped" ? `<skipped message="${escapeXml(note)}"/>` : (failure ?? "");
    const said = warnings.length ? `<system-err>${escapeXml(warnings.join("\n"))}</system-err>` : "";
    return `    <testcase name="${escapeXml(file)}" classname="stopmo" file="${escapeXml(file)}" time="${seconds(durationMs)}">${inside}${said}</testcase>\n`;
  });
  const time = seconds(results.reduce((sum, { durationMs }) => sum + durationMs, 0));
  const totals = `name="stopmo" tests="${results.length}" failures="${count(results, "failed")}" errors="0" skipped="${count(results, "skipped")}" time="${time}"`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${totals}>\n  <testsuite ${totals}>\n${cases.join("")}  </testsuite>\n</testsuites>\n`;
}

/** The results as JSON. */
export function json(results: readonly TestResult[]): string {
  const tests = results.map(({ file, status, durationMs, note, error, warnings }) => {
    const { screen, recordingPath, pagePath } =
      error instanceof StepError ? error : ({} as Partial<StepError>);
    const failure = error && {
      message: error.message,
      ...error.at,
      screen: screen && screenText(screen),
      recording: recordingPath,
      page: pagePath,
    };
    return { file, status, duration: seconds(durationMs), note, failure, warnings };
  });
  return `${JSON.stringify({ passed: count(results, "passed"), failed: count(results, "failed"), skipped: count(results, "skipped"), tests }, null, 2)}\n`;
}
