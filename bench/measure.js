import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const inRepository = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const STOPMO = [process.execPath, inRepository("bin/stopmo.cjs")];

/** Runs a command to its end, and gives its output. */
export function run([file, ...args], options = {}) {
  const result = spawnSync(file, args, { encoding: "utf8", maxBuffer: 1 << 30, ...options });
  if (result.status !== 0)
    throw new Error(`${file} ${args.slice(0, 8).join(" ")} failed: ${result.error ?? result.stderr}`);
  return result;
}

/** The wall time and peak resident memory of one run of a command, by GNU time. */
export function measure(command, options) {
  const startMs = performance.now();
  const { stderr } = run(["time", "-f", "%M", ...command], options);
  return {
    seconds: (performance.now() - startMs) / 1000,
    megabytes: (Number(stderr.trim().split("\n").at(-1)) * 1024) / 1e6,
  };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Prints rows, given as objects, as a Markdown table. */
export function printTable(title, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  const names = Object.keys(rows[0]);
  const format = (value = "") =>
    typeof value !== "number" || Number.isInteger(value)
      ? value
      : value.toFixed(value < 2 ? 2 : value < 100 ? 1 : 0);
  console.log(
    `\n## ${title}\n\n${[names, names.map(() => "---"), ...rows.map((row) => names.map((name) => format(row[name])))].map(line).join("\n")}`,
  );
}
