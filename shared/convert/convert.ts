import type { CallsightError } from "../errors/error.js";
import type { Infer } from "../types/infer.js";
import type { Type, TypeLike } from "../types/type.js";
import { compile } from "./compile.js";
import { conversionError, FAILED } from "./fault.js";
import { issuesOf } from "./issues.js";
import { type ConvertOptions, settingsFor } from "./settings.js";

export type ConvertResult<Value> =
  { readonly ok: true; readonly value: Value } | { readonly ok: false; readonly error: CallsightError };

/**
 * Converts a value to a type. The input is never changed, and is itself the result where it already has the type.
 *
 * @throws {CallsightError} `argument-type`, with the path to the part that does not convert.
 * @example
 * convert("0x1f", t.uint8); // 31
 */
export function convert<Target extends TypeLike>(
  value: unknown,
  type: Target,
  options?: ConvertOptions,
): Infer<Target> {
  const converted = compile(type as Type, settingsFor(options))(value);
  if (converted === FAILED) throw errorFor(value, type, options);
  return converted;
}

/** Like {@link convert}, but a value that does not convert gives a result. A bad type or option still throws. */
export function tryConvert<Target extends TypeLike>(
  value: unknown,
  type: Target,
  options?: ConvertOptions,
): ConvertResult<Infer<Target>> {
  const converted = compile(type as Type, settingsFor(options))(value);
  return converted === FAILED ? { ok: false, error: errorFor(value, type, options) } : { ok: true, value: converted };
}

/** The error for a value that has just been refused. */
export function errorFor(value: unknown, type: TypeLike, options?: ConvertOptions): CallsightError {
  return conversionError((first) => issuesOf(value, type as Type, settingsFor(options), [first]));
}
