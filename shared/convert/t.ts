import { createBuilders, type TypeBuilders } from "../types/builders.js";
import type { StandardResult } from "../types/standard-schema.js";
import { modifiers, type Type } from "../types/type.js";
import { tryConvert } from "./convert.js";

function standardOf(this: Type): Type["~standard"] {
  const validate = (value: unknown): StandardResult<unknown> => {
    const result = tryConvert(value, this);
    return result.ok
      ? { value: result.value }
      : { issues: [{ message: result.error.message, path: result.error.path }] };
  };
  return { version: 1, vendor: "callsight", validate };
}

/** Every type is a Standard Schema that validates by converting, which `types/` cannot do by itself. */
function createStandardBuilders(): TypeBuilders {
  Object.defineProperty(modifiers, "~standard", { get: standardOf });
  return createBuilders();
}

/**
 * Builds types that exist at run time.
 *
 * @example
 * const user = t.object({ name: t.string, age: t.uint8.optional(), tags: t.array(t.string).default([]) });
 */
export const t: TypeBuilders = /* @__PURE__ */ createStandardBuilders();
