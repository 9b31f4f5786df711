import { discardPromise } from "../errors/built-ins.js";
import { invalidDefinition } from "../errors/error.js";
import type { Type } from "../types/type.js";
import { type Converter, prependKey, refuse, type Trail } from "./fault.js";
import { expectedByIssue } from "./schema-issues.js";

/** A Standard Schema decides for itself, in every mode. */
export function schemaConverter(type: Extract<Type, { kind: "schema" }>): Converter {
  return (value) => {
    const result = type.schema["~standard"].validate(value);
    if (discardPromise(result)) throw invalidDefinition("a synchronous schema", result);
    if (!result.issues) return result.value;
    const [issue] = result.issues;
    const trail = issue?.path?.reduceRight<Trail | undefined>(
      (next, step) => prependKey(typeof step === "object" ? step.key : step, next),
      undefined,
    );
    let part = value;
    for (let step = trail; step; step = step.next) part = (part as Record<string, unknown> | undefined)?.[step.key];
    return refuse(expectedByIssue(issue), part, issue?.message, trail);
  };
}
