const MOST_LINES = 20;

/** The lines that only one of two texts has, marked as in a diff. */
export function differingLines(expected: string, actual: string): string {
  const before = expected.split("\n");
  const after = actual.split("\n");
  const sameLength = before.length === after.length;
  const only = (mark: string, lines: string[], others: string[]): string[] =>
    lines
      .flatMap((line, index) =>
        (sameLength ? others[index] === line : others.includes(line)) ? [] : [`${mark} ${line}`],
      )
      .slice(0, MOST_LINES);
  const marked = [...only("-", before, after), ...only("+", after, before)].join("\n");
  return marked || `the same lines, but ${after.length} of them in place of ${before.length}`;
}
