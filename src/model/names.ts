/** A name reduced to what matters when looking it up: no case, spaces or punctuation. */
export function nameKey(name: string): string {
  return name
    .toLowerCase()
    .replaceAll("+", "plus")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Edits between two words, where swapping neighbours counts as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(replace, above[j]! + 1, row[j - 1]! + 1, swapped ? older[j - 2]! + 1 : Infinity);
    }
    older = above;
    above = row;
  }
  return above[b.length]!;
}

/** The clause `; did you mean "…"?` for the known name nearest to a wrong one, or its synonym, or nothing. */
export function didYouMean(
  wrong: string,
  known: Iterable<string>,
  synonyms: Readonly<Record<string, string>> = {},
): string {
  const key = nameKey(wrong).slice(0, 64);
  const [, meant] = Object.entries(synonyms).find(([name]) => nameKey(name) === key) ?? [];
  if (meant) return `; did you mean "${meant}"?`;
  let best = "";
  let bestDistance = Math.max(1, Math.floor(key.length / 3)) + 1;
  for (const name of known) {
    const other = nameKey(name);
    const isPart = Math.min(key.length, other.length) >= 4 && (other.includes(key) || key.includes(other));
    const distance = Math.min(
      editDistance(key, other),
      isPart ? 1.5 + Math.abs(other.length - key.length) / 100 : Infinity,
    );
    if (distance >= bestDistance) continue;
    best = name;
    bestDistance = distance;
  }
  return best && `; did you mean "${best}"?`;
}
