/** A number with its noun, as in "1 name" and "2 names". */
export function countText(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function durationText(milliseconds: number): string {
  if (milliseconds >= 999.5) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds < 10 ? Number(milliseconds.toFixed(1)) : Math.round(milliseconds)} ms`;
}

/** What follows the name in a signature. */
export function parametersText(name: string, signature: string | undefined): string {
  return signature?.slice(name.length) ?? "";
}
