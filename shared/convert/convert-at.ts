import type { CallsightError, Path } from "../errors/error.js";
import type { Type, TypeLike } from "../types/type.js";
import { compile } from "./compile.js";
import { conversionError, FAILED, type Failed, latestFault } from "./fault.js";
import type { Settings } from "./settings.js";

/** The error for a refusal of the part at `path`. It takes the refusal, so that no caller can forget to make one. */
export function errorAt(path: Path, _refusal: Failed): CallsightError {
  latestFault.path = [...path, ...latestFault.path];
  return conversionError();
}

/** Like `convert`, for a part of something larger: an error's path starts with `path`. */
export function convertAt(path: Path, value: unknown, type: TypeLike, settings: Settings): unknown {
  const converted = compile(type as Type, settings)(value);
  if (converted === FAILED) throw errorAt(path, FAILED);
  return converted;
}
