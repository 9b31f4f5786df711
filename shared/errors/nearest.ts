/** Whether at most `edits` insertions, deletions, replacements and swaps turn `a` from `i` into `b` from `j`. */
export function within(a: string, i: number, b: string, j: number, edits: number): boolean {
  if (Math.abs(a.length - i - (b.length - j)) > edits) return false;
  while (i < a.length && a[i] === b[j]) {
    i++;
    j++;
  }
  if (i >= a.length || j >= b.length) return true;
  return (
    edits > 0 &&
    (within(a, i + 1, b, j + 1, edits - 1) ||
      within(a, i + 1, b, j, edits - 1) ||
      within(a, i, b, j + 1, edits - 1) ||
      (a[i] === b[j + 1] && a[i + 1] === b[j] && within(a, i + 2, b, j + 2, edits - 1)))
  );
}

/** The first of the candidates that `name` is the smallest typo of. Case is free, and longer names allow more edits. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let best: string | undefined;
  let budget = 3;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > budget) continue;
    const length = Math.max(name.length, candidate.length);
    const folded = candidate.toLowerCase();
    let edits = Math.min(budget, length < 3 ? 0 : 1 + (length >> 3));
    while (within(wanted, 0, folded, 0, edits)) {
      best = candidate;
      budget = --edits;
    }
  }
  return best;
}
