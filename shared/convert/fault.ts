import { describeValue, stepFor } from "../errors/describe-value.js";
import { CallsightError, type Path } from "../errors/error.js";
import { located, mismatch } from "../errors/messages.js";
import { describeExpected } from "../types/describe.js";
import type { Type } from "../types/type.js";

/** What a converter returns for a value that it refuses, having said why in `latestFault`. */
export const FAILED: unique symbol = /* @__PURE__ */ Symbol();
export type Failed = typeof FAILED;

/** Gives the converted value or `FAILED`. A value that already has the type is returned itself. */
export type Converter = (value: unknown) => unknown;

export interface Fault {
  type: Type;
  received: unknown;
  reason: string | undefined;
  /** Leads to the refused part. It grows at its front as the refusal unwinds, each time as a new array. */
  path: Path;
}

/**
 * Why the last `FAILED` was returned. One record serves all conversions, so that a union can try its members without
 * building errors. That is safe since conversion is synchronous and runs no user code between a refusal and its reading.
 */
export const latestFault = {} as Fault;

export function refuse(type: Type, received: unknown, reason?: string, path: Path = []): Failed {
  latestFault.type = type;
  latestFault.received = received;
  latestFault.reason = reason;
  latestFault.path = path;
  return FAILED;
}

export function refuseAgain({ type, received, reason, path }: Fault): Failed {
  return refuse(type, received, reason, path);
}

/** Puts `key` in front of the latest fault's path. A container calls this when its part under `key` is refused. */
export function prependFaultPath(key: unknown): void {
  latestFault.path = [stepFor(key), ...latestFault.path];
}

/** The error for the latest refusal. `subject` names the argument, whose position then starts the path. */
export function conversionError(subject: string = ""): CallsightError {
  const { type, received, reason, path } = latestFault;
  latestFault.received = undefined;
  const expected = describeExpected(type);
  const message = located(subject, subject ? path.slice(1) : path, mismatch(expected, describeValue(received), reason));
  return new CallsightError("argument-type", message, { path, expected, received });
}
