import { bytesOf, formOf, partsOf, textOf } from "./parts.js";

/** Looking no deeper than this ends cycles. */
const LEVELS = 6;

function mix(hash: number, unit: number): number {
  const product = Math.imul(hash ^ unit, 0x5bd1e995);
  return product ^ (product >>> 15);
}

function hashText(text: string): number {
  let hash = 1;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** Gives each value a number that equal values share, so that few need to be compared. The order of keys is ignored. */
export function createFingerprints(): (value: unknown) => number {
  const known = Array.from({ length: LEVELS }, () => new Map<unknown, number>());

  function fingerprint(value: unknown, level: number): number {
    if (formOf(value) === "scalar") return typeof value === "function" ? 0 : hashText(String(value));
    const hashes = known[level];
    if (!hashes) return 0;
    if (!hashes.has(value)) hashes.set(value, hashContent(value, level));
    return hashes.get(value) as number;
  }

  function hashContent(value: unknown, level: number): number {
    const form = formOf(value);
    if (form === "date") return hashText(String((value as Date).getTime()));
    if (form === "binary") return bytesOf(value).reduce(mix, 1);
    if (form === "builtin") return hashText(textOf(value) ?? "");
    let sum = 0;
    for (const [key, part] of partsOf(value)) {
      sum = (sum + mix(mix(1, form === "set" ? 0 : fingerprint(key, level + 1)), fingerprint(part, level + 1))) | 0;
    }
    return sum;
  }

  return (value) => fingerprint(value, 0);
}
