import { describeChoices, describeValue } from "./describe-value.js";
import { located, mismatch } from "./messages.js";

/** What went wrong. All but `invalid-definition`, which is a misuse of the API, are also codes of diagnostics. */
export type ErrorCode =
  | "unknown-name"
  | "duplicate-name"
  | "argument-count"
  | "argument-type"
  | "unknown-argument"
  | "invalid-option"
  | "result-type"
  | "unreflectable-type"
  | "invalid-definition";

export type Path = readonly (string | number)[];

/** An error of the engine's own. What a called function throws is never wrapped in one. */
export class CallsightError extends Error {
  override readonly name: string = "CallsightError";
  readonly code: ErrorCode;
  /** The keys and positions that lead to the bad value. In a call, the first is the argument's, counted from 0. */
  readonly path: Path = [];
  /** What was wanted, in words. */
  declare readonly expected?: string;
  /** The bad value itself; for `argument-count`, the number of arguments. */
  declare readonly received?: unknown;
  /** The known name nearest to an unknown one. */
  declare readonly suggestion?: string;

  constructor(
    code: ErrorCode,
    message: string,
    details?: Partial<Pick<CallsightError, "path" | "expected" | "received" | "suggestion">>,
  ) {
    super(message);
    this.code = code;
    Object.assign(this, details);
  }
}

export function invalidDefinition(expected: string, received: unknown): CallsightError {
  return new CallsightError("invalid-definition", mismatch(expected, describeValue(received)), { expected, received });
}

/** The error for a value that is wrong for another reason than its type's refusal. */
export function badValue(path: Path, expected: string, received: unknown, reason?: string): CallsightError {
  const message = located("", path, mismatch(expected, describeValue(received), reason));
  return new CallsightError("argument-type", message, { path, expected, received });
}

export function requireFunction(fn: unknown): asserts fn is (...args: never) => unknown {
  if (typeof fn !== "function") throw invalidDefinition("a function", fn);
}

export function invalidOption(name: string, expected: string, received: unknown): CallsightError {
  return invalidDefinition(`${expected} for the option "${name}"`, received);
}

/** Refuses a value of the option `name` that is neither `undefined` nor one of the choices. */
export function requireChoice(name: string, value: unknown, choices: readonly unknown[]): void {
  if (value !== undefined && !choices.includes(value)) throw invalidOption(name, describeChoices(choices), value);
}
