const windowLength = 100;

/**
 * Gives each zero-based line the fingerprint by which GitHub's code scanning follows an alert from commit to commit.
 * GitHub's upload action works out the same value and warns of any other, so the recipe is not ours to choose: a hash of
 * the 100 characters from the start of the line on, without spaces and tabs, then which occurrence of these it is.
 */
export function lineHashes(text: string): (line: number) => string {
  const dense: string = `${text.replace(/\r\n?/g, "\n").replace(/[ \t]/g, "")}\uffff`;
  const occurrences: Map<string, number> = new Map();
  let start: number = 0;
  const lines = dense.split("\n").map((line) => {
    const window: string = dense.slice(start, start + windowLength).padEnd(windowLength, "\0");
    const occurrence: number = (occurrences.get(window) ?? 0) + 1;
    occurrences.set(window, occurrence);
    start += line.length + 1;
    return { window, occurrence };
  });
  return (line) => {
    const { window = "", occurrence = 1 } = lines[line] ?? {};
    const hash: bigint = window
      .split("")
      .reduce((sum, unit) => BigInt.asUintN(64, sum * 37n + BigInt(unit.charCodeAt(0))), 0n);
    return `${hash.toString(16)}:${occurrence}`;
  };
}
