import { describeValue } from "../errors/describe-value.js";
import { CallsightError } from "../errors/error.js";
import { located, mismatch } from "../errors/messages.js";
import { describeExpected } from "../types/describe.js";
import type { Type } from "../types/type.js";

/** What a converter returns for a value that it refuses, having said why in `latestFault`. */
export const FAILED: unique symbol = /* @__PURE__ */ Symbol();
export type Failed = typeof FAILED;

/** Gives the converted value or `FAILED`. A value that already has the type is returned itself. */
export type Converter = (value: unknown) => unknown;

/** A path from the outside in, built from the inside out as a refusal unwinds. */
export interface Trail {
  readonly key: string | number;
  readonly next: Trail | undefined;
  readonly length: number;
}

export interface Fault {
  type: Type;
  received: unknown;
  reason: string | undefined;
  trail: Trail | undefined;
}

/**
 * Why the last `FAILED` was returned. One record serves all conversions, so that a union can try its members without
 * building errors. That is safe since conversion is synchronous and runs no user code between a refusal and its reading.
 */
export const latestFault = {} as Fault;

export function refuse(type: Type, received: unknown, reason?: string, trail?: Trail): Failed {
  latestFault.type = type;
  latestFault.received = received;
  latestFault.reason = reason;
  latestFault.trail = trail;
  return FAILED;
}

export function refuseAgain({ type, received, reason, trail }: Fault): Failed {
  return refuse(type, received, reason, trail);
}

/** A new trail that starts at `key`. A key that is neither text nor a number is described in words. */
export function prependKey(key: unknown, next: Trail | undefined): Trail {
  const step = typeof key === "string" || typeof key === "number" ? key : describeValue(key);
  return { key: step, next, length: (next?.length ?? 0) + 1 };
}

/** Puts `key` in front of the latest fault's path. A container calls this when its part under `key` is refused. */
export function prependFaultPath(key: unknown): void {
  latestFault.trail = prependKey(key, latestFault.trail);
}

export function pathOf(trail: Trail | undefined): (string | number)[] {
  const path: (string | number)[] = [];
  for (let step = trail; step; step = step.next) path.push(step.key);
  return path;
}

/** The error for the latest refusal. `subject` names the argument, whose position then starts the trail. */
export function conversionError(subject: string = ""): CallsightError {
  const { type, received, reason, trail } = latestFault;
  latestFault.received = undefined;
  const path = pathOf(trail);
  const expected = describeExpected(type);
  const message = located(subject, subject ? path.slice(1) : path, mismatch(expected, describeValue(received), reason));
  return new CallsightError("argument-type", message, { path, expected, received });
}
