import type { Infer } from "../types/infer.js";
import type { Type, TypeLike } from "../types/type.js";
import { compile } from "./compile.js";
import { FAILED, releaseFault } from "./fault.js";
import { type ConvertOptions, settingsFor } from "./settings.js";

/**
 * Like `convert`, but a value that does not convert gives `fallback`, as it is. A bad type or option still throws.
 *
 * @example
 * convertOr("many", t.int, 1); // 1
 */
export function convertOr<Target extends TypeLike, Fallback>(
  value: unknown,
  type: Target,
  fallback: Fallback,
  options?: ConvertOptions,
): Infer<Target> | Fallback {
  const converted = compile(type as Type, settingsFor(options))(value);
  if (converted !== FAILED) return converted;
  releaseFault();
  return fallback;
}
