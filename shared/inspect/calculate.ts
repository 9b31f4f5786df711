import { badValue, invalidDefinition } from "../errors/error.js";
import { numberOf } from "./loose.js";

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
