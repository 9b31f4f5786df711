import { describeValue } from "./describe-value.js";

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
  const message = `expected ${expected}, got ${describeValue(received)}`;
  return new CallsightError("invalid-definition", message, { expected, received });
}
