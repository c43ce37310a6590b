const MOST_LINES = 20;

/** The lines that are left when each of the others has taken away one that is the same. */
function surplus(lines: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const line of others) counts.set(line, (counts.get(line) ?? 0) + 1);
  return lines.filter((line) => {
    const count = counts.get(line) ?? 0;
    counts.set(line, count - 1);
    return count <= 0;
  });
}

/** The lines that only one of two texts has, marked as in a diff. */
export function differingLines(expected: string, actual: string): string {
  const before = expected.split("\n");
  const after = actual.split("\n");
  const sameLength = before.length === after.length;
  const only = (mark: string, lines: string[], others: string[]): string[] =>
    (sameLength ? lines.filter((line, index) => others[index] !== line) : surplus(lines, others))
      .slice(0, MOST_LINES)
      .map((line) => `${mark} ${line}`);
  return [...only("-", before, after), ...only("+", after, before)].join("\n");
}
