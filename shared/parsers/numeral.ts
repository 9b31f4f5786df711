import { foldText } from "./typed-text.js";

/** Bounds the cost of making a bigint, which grows faster than the length of its text. */
const MAX_DIGITS = 10_000;

export const NOT_A_NUMERAL = "write it as in 1234";

const RADIX = /^([+-]?)(0x[\da-f]+|0o[0-7]+|0b[01]+)$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/;

/** A number as it was written, with nothing lost to rounding. */
export interface Numeral {
  /** The nearest double, which is infinite where the text overflows. */
  readonly value: number;
  /** The part before the point; `undefined` past 10,000 digits. */
  readonly whole: bigint | undefined;
  readonly hasFraction: boolean;
  readonly hasExponent: boolean;
}

/** The numeral; else the reason for refusing, which is empty where the text has no digit and so is no number at all. */
export function readNumeral(written: string, radix?: "any" | "decimal"): Numeral | string {
  const trimmed = foldText(written);
  const text = trimmed.replace(/^[+-]?0x/.test(trimmed) ? /([\da-f])_(?=[\da-f])/g : /(\d)_(?=\d)/g, "$1");
  const prefixed = radix !== "decimal" && RADIX.exec(text);
  if (prefixed) {
    const [, sign, digits = ""] = prefixed;
    const whole = digits.length > MAX_DIGITS ? undefined : BigInt(digits) * (sign === "-" ? -1n : 1n);
    return { value: Number(whole ?? Infinity), whole, hasFraction: false, hasExponent: false };
  }
  const decimal = DECIMAL.exec(text);
  if (!decimal) return /\d/.test(text) ? NOT_A_NUMERAL : "";
  const [, sign = "", before = "", after = "", exponent] = decimal;
  const digits = (before + after).replace(/^0+/, "");
  const point = digits ? Math.max(0, digits.length - after.length + Number(exponent ?? 0)) : 0;
  return {
    value: Number(text),
    whole: point > MAX_DIGITS ? undefined : BigInt(`${sign}0${digits.slice(0, point).padEnd(point, "0")}`),
    hasFraction: /[1-9]/.test(digits.slice(point)),
    hasExponent: exponent !== undefined,
  };
}

/** Whether a double holds this integer exactly. */
export function fitsDouble(whole: bigint): boolean {
  const value = Number(whole);
  return Number.isFinite(value) && BigInt(value) === whole;
}
