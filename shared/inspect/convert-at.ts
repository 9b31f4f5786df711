import { compile } from "../convert/compile.js";
import { conversionError, FAILED, prependFaultPath } from "../convert/fault.js";
import { type ConvertOptions, settingsFor } from "../convert/settings.js";
import type { Path } from "../errors/error.js";
import { requireType, type TypeLike } from "../types/type.js";

/** Like `convert`, for a part of something larger: an error's path starts with `path`. */
export function convertAt(path: Path, value: unknown, type: TypeLike, options: ConvertOptions | undefined): unknown {
  const converted = compile(requireType(type), settingsFor(options))(value);
  if (converted !== FAILED) return converted;
  for (const key of path.toReversed()) prependFaultPath(key);
  throw conversionError();
}
