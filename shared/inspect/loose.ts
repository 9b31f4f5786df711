import { convertOr } from "../convert/fallback.js";
import { t } from "../convert/t.js";
import { isInstance } from "../errors/built-ins.js";

/** A number, or a bigint where it is one or where a double would lose digits of it. */
export function numberOf(value: unknown): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  const number = convertOr(value, t.number, undefined);
  const isLarge = number === undefined || Math.abs(number) > Number.MAX_SAFE_INTEGER;
  const hasExponent = typeof value === "string" && /^[^x]*e/i.test(value);
  return (isLarge && !hasExponent ? convertOr(value, t.bigint, undefined) : undefined) ?? number;
}

/** Whether two values of different types mean the same. Two texts are never read as anything else. */
export function meanTheSame(a: unknown, b: unknown): boolean {
  if (a == null || b == null) return a == null && b == null;
  const either = (test: (value: unknown) => boolean): boolean => test(a) || test(b);
  const agree = (read: (value: unknown) => unknown): boolean => {
    const first = read(a);
    return first !== undefined && first === read(b);
  };
  if (either((value) => isInstance(value, Date)))
    return agree((value) => convertOr(value, t.date, undefined)?.getTime());
  if (typeof a === typeof b) return false;
  if (either((value) => typeof value === "string")) {
    if (either((value) => typeof value === "boolean")) return agree((value) => convertOr(value, t.boolean, undefined));
    if (either((value) => isInstance(value, Uint8Array)))
      return agree((value) => convertOr(value, t.string, undefined));
  }
  const [left, right] = [numberOf(a), numberOf(b)];
  return left !== undefined && right !== undefined && left <= right && left >= right;
}
