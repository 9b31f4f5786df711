import { describeChoices, describeValue } from "./describe-value.js";
import { MAX_ISSUES } from "./limits.js";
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

/** One fault of a call or of a value. */
export interface Issue {
  /** In a call, it starts with the parameter's name. */
  readonly path: Path;
  /** It does not quote the refused value. */
  readonly message: string;
}

/** Runs when `issues` is first read. */
type FindIssues = () => Issue[];

/** The part of a message that quotes the refused value, and what JSON has in its place. */
type Redaction = readonly [quoting: string, plain: string];

/** They are no private fields, which would make the class of `callsight` another type than that of `callsight-runtime`. */
const explanations: WeakMap<CallsightError, readonly [FindIssues, Redaction?]> = /* @__PURE__ */ new WeakMap();

/** Tells an error of its issues, where it may have more than its own message. */
export function explained(error: CallsightError, findIssues: FindIssues, redaction?: Redaction): CallsightError {
  let issues: Issue[] | undefined;
  explanations.set(error, [() => (issues ??= findIssues().slice(0, MAX_ISSUES)), redaction]);
  return error;
}

function redactedMessage(error: CallsightError): string {
  const [quoting, plain] = explanations.get(error)?.[1] ?? [`, got ${describeValue(error.received)}`, ""];
  return error.message.replace(quoting, () => plain);
}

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

  /** Every fault of the call or of the value, where the other fields describe only the first. */
  get issues(): readonly Issue[] {
    return explanations.get(this)?.[0]() ?? [{ path: this.path, message: redactedMessage(this) }];
  }

  /** The error as it may go into a response or a log: with `message` and `issues`, and without the refused value. */
  toJSON(): Pick<CallsightError, "name" | "code" | "message" | "path" | "expected" | "suggestion" | "issues"> {
    const { received: _refused, ...fields } = this;
    return { ...fields, message: redactedMessage(this), issues: this.issues };
  }
}

/** Puts the name of a function before the message of a bad definition, which was found far from where it is written. */
export function inFunction(name: string, error: unknown): unknown {
  if (isBadDefinition(error)) error.message = `${name}: ${error.message}`;
  return error;
}

export function isBadDefinition(error: unknown): error is CallsightError {
  return error instanceof CallsightError && error.code === "invalid-definition";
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
