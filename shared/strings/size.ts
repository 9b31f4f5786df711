import { badValue, requireChoice } from "../errors/error.js";

export interface SizeOptions {
  /** 1024, the default, gives KiB, MiB and so on; 1000 gives kB and MB. */
  readonly base?: 1000 | 1024 | undefined;
}

const PREFIXES = "KMGTPE";

/** A number of bytes for people to read, with up to two decimals: `1536` is `"1.5 KiB"`. */
export function formatSize(bytes: number | bigint, { base = 1024 }: SizeOptions = {}): string {
  requireChoice("base", base, [1000, 1024]);
  let amount = typeof bytes === "bigint" ? Number(bytes) : bytes;
  if (!Number.isFinite(amount)) throw badValue([], "a finite number", bytes);
  const rounded = (): number => Number(amount.toFixed(2));
  let unit = "B";
  for (const prefix of PREFIXES) {
    // Rounding comes first, so that just under a mebibyte is "1 MiB" and not "1024 KiB".
    if (Math.abs(rounded()) < base) break;
    amount /= base;
    unit = base === 1024 ? `${prefix}iB` : `${prefix.replace("K", "k")}B`;
  }
  return `${rounded()} ${unit}`;
}
