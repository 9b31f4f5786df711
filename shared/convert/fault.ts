import { describeValue, stepFor } from "../errors/describe-value.js";
import { CallsightError, explained, type Issue, type Path } from "../errors/error.js";
import { MAX_ISSUES } from "../errors/limits.js";
import { located, mismatch } from "../errors/messages.js";
import { describeExpected } from "../types/describe.js";
import type { Type } from "../types/type.js";
import type { Settings } from "./settings.js";

/** What a converter returns for a value that it refuses, having said why in `latestFault`. */
export const FAILED: unique symbol = /* @__PURE__ */ Symbol();
export type Failed = typeof FAILED;

/** Gives the converted value or `FAILED`. A value that already has the type is returned itself. */
export type Converter = (value: unknown) => unknown;

/**
 * Why a value is refused. Text is a remark that follows "expected …, got …". A function writes the whole sentence in
 * place of that. It runs only when the message is shown, which most refusals inside a union never are.
 */
export type Reason = string | ((got: string, expected: string) => string) | undefined;

/** What a reason is given in place of the refused value, where that must not be shown. */
export const UNQUOTED = "the value";

/** What a message says of a refusal. The run time and the checker share it, so that they use the same words. */
export function refusalSentence(expected: string, got: string, reason: Reason): string {
  return typeof reason === "function" ? reason(got, expected) : mismatch(expected, got, reason);
}

export interface Fault {
  type: Type;
  received: unknown;
  reason: Reason;
  /** Leads to the refused part. It grows at its front as the refusal unwinds, each time as a new array. */
  path: Path;
  /** Where the settings ask for all faults, and there may be several: this one and the others. */
  all?: readonly Fault[] | undefined;
}

/**
 * Why the last `FAILED` was returned. One record serves all conversions, so that a union can try its members without
 * building errors. That is safe since conversion is synchronous and runs no user code between a refusal and its reading.
 */
export const latestFault = {} as Fault;

export function refuse(type: Type, received: unknown, reason?: Reason, path: Path = [], all?: Fault["all"]): Failed {
  latestFault.type = type;
  latestFault.received = received;
  latestFault.reason = reason;
  latestFault.path = path;
  latestFault.all = all;
  return FAILED;
}

/** Refuses a value for which a function of the user's threw, with the error's message as the reason. */
export function refuseForError(type: Type, received: unknown, error: unknown): Failed {
  return refuse(type, received, error instanceof Error ? error.message : String(error));
}

/** Makes a fault that was put aside the latest one again. */
export function refuseAgain({ type, received, reason, path, all }: Fault): Failed {
  return refuse(type, received, reason, path, all);
}

/** Refuses a value for several faults, of which the first stands for them all. */
export function refuseAll(all: readonly Fault[]): Failed {
  return refuseAgain({ ...(all[0] as Fault), all });
}

/** Puts `key` in front of the latest fault's path. A container calls this when its part under `key` is refused. */
export function prependFaultPath(key: unknown): void {
  latestFault.path = [stepFor(key), ...latestFault.path];
}

/**
 * Like `prependFaultPath`, for a container that can go on to its other parts. It gives the faults so far where the
 * settings ask for all of them, and else nothing, on which the container is to stop.
 */
export function gatherFault(key: unknown, settings: Settings | undefined, earlier: Fault[] = []): Fault[] | undefined {
  if (!settings?.["~faults"]) return void prependFaultPath(key);
  for (const fault of latestFault.all ?? [latestFault]) {
    if (earlier.length < MAX_ISSUES) earlier.push({ ...fault, path: [stepFor(key), ...fault.path] });
  }
  return earlier;
}

/** Lets go of the refused value, which the record would otherwise keep alive. */
export function releaseFault(): void {
  latestFault.received = latestFault.reason = latestFault.all = undefined;
}

/** A fault in words that leave out the refused value. */
export function issueOf({ type, reason, path }: Fault): Issue {
  const message = refusalSentence(describeExpected(type), UNQUOTED, reason).replace(`, got ${UNQUOTED}`, "");
  return { path, message };
}

/**
 * The error for the latest refusal. `subject` names the argument, whose position then starts the path. `findIssues`
 * is given the issue of that refusal, and gives all that there are.
 */
export function conversionError(
  findIssues: (first: Issue) => Issue[] = (first) => [first],
  subject: string = "",
): CallsightError {
  const fault = { ...latestFault };
  const { type, received, reason, path } = fault;
  releaseFault();
  const expected = describeExpected(type);
  const sentence = refusalSentence(expected, describeValue(received), reason);
  const first = issueOf(fault);
  const message = located(subject, subject ? path.slice(1) : path, sentence);
  const error = new CallsightError("argument-type", message, { path, expected, received });
  return explained(error, () => findIssues(first), [sentence, first.message]);
}
