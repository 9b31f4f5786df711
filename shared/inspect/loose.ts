import { tryConvert } from "../convert/convert.js";
import { t } from "../convert/t.js";
import { isInstance } from "../errors/built-ins.js";
import { invalidDefinition } from "../errors/error.js";
import type { Type } from "../types/type.js";
import { badValue } from "./faults.js";

function convertedOrNot<Value>(value: unknown, type: Type<Value>): Value | undefined {
  const result = tryConvert(value, type);
  return result.ok ? (result.value as Value) : undefined;
}

/** A number, or a bigint where it is one or where a double would lose digits of it. */
function numberOf(value: unknown): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  const number = convertedOrNot(value, t.number);
  const isLarge = number === undefined || Math.abs(number) > Number.MAX_SAFE_INTEGER;
  const hasExponent = typeof value === "string" && /^[^x]*e/i.test(value);
  return (isLarge && !hasExponent ? convertedOrNot(value, t.bigint) : undefined) ?? number;
}

/** Whether two values of different types mean the same. Two texts are never read as anything else. */
export function meanTheSame(a: unknown, b: unknown): boolean {
  if (a == null || b == null) return a == null && b == null;
  const either = (test: (value: unknown) => boolean): boolean => test(a) || test(b);
  const agree = (read: (value: unknown) => unknown): boolean => {
    const first = read(a);
    return first !== undefined && first === read(b);
  };
  if (either((value) => isInstance(value, Date))) return agree((value) => convertedOrNot(value, t.date)?.getTime());
  if (typeof a === typeof b) return false;
  if (either((value) => typeof value === "string")) {
    if (either((value) => typeof value === "boolean")) return agree((value) => convertedOrNot(value, t.boolean));
    if (either((value) => isInstance(value, Uint8Array))) return agree((value) => convertedOrNot(value, t.string));
  }
  const [left, right] = [numberOf(a), numberOf(b)];
  return left !== undefined && right !== undefined && left <= right && left >= right;
}

export type Operator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^";

interface Operation {
  /** Gives nothing where the result is not whole. */
  readonly whole: (a: bigint, b: bigint) => bigint | undefined;
  readonly float?: (a: number, b: number) => number;
}

const operations: Readonly<Record<Operator, Operation>> = {
  "+": { whole: (a, b) => a + b, float: (a, b) => a + b },
  "-": { whole: (a, b) => a - b, float: (a, b) => a - b },
  "*": { whole: (a, b) => a * b, float: (a, b) => a * b },
  "/": { whole: (a, b) => (a % b ? undefined : a / b), float: (a, b) => a / b },
  "%": { whole: (a, b) => a % b, float: (a, b) => a % b },
  "&": { whole: (a, b) => a & b },
  "|": { whole: (a, b) => a | b },
  "^": { whole: (a, b) => a ^ b },
};

/**
 * Arithmetic on anything that converts to a number. Integers stay exact: the result is a bigint where an operand is
 * one, or where a double could not hold it safely.
 *
 * @throws {CallsightError} `argument-type` for an operand that is no finite number, a zero divisor, or overflow.
 * @example
 * calculate(40, "+", "2"); // 42
 */
export function calculate(a: unknown, operator: Operator, b: unknown): number | bigint {
  if (!Object.hasOwn(operations, operator))
    throw invalidDefinition(`one of ${Object.keys(operations).join(" ")}`, operator);
  const { whole, float } = operations[operator];
  const [left, right] = [operand(a, 0, !float), operand(b, 2, !float)];
  if ((operator === "/" || operator === "%") && !right) throw badValue([2], "a divisor other than zero", b);
  const exact = isWhole(left) && isWhole(right) ? whole(BigInt(left), BigInt(right)) : undefined;
  if (exact !== undefined) {
    const staysNumber = typeof a !== "bigint" && typeof b !== "bigint" && Number.isSafeInteger(Number(exact));
    return staysNumber ? Number(exact) : exact;
  }
  const result = float?.(Number(left), Number(right)) ?? NaN;
  if (!Number.isFinite(result)) throw badValue([], "a finite result", result, "out of range");
  return result;
}

function isWhole(value: number | bigint): boolean {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

function operand(value: unknown, position: number, mustBeWhole: boolean): number | bigint {
  const number = numberOf(value);
  if (number !== undefined && (isWhole(number) || (!mustBeWhole && Number.isFinite(number)))) return number;
  throw badValue([position], mustBeWhole ? "an integer" : "a finite number", value);
}
