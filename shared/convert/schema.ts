import { discardPromise } from "../errors/built-ins.js";
import { stepFor } from "../errors/describe-value.js";
import { invalidDefinition } from "../errors/error.js";
import type { Type } from "../types/type.js";
import { type Converter, refuse } from "./fault.js";
import { expectedByIssue } from "./schema-issues.js";

/** A Standard Schema decides for itself, in every mode. */
export function schemaConverter(type: Extract<Type, { kind: "schema" }>): Converter {
  return (value) => {
    const result = type.schema["~standard"].validate(value);
    if (discardPromise(result)) throw invalidDefinition("a synchronous schema", result);
    if (!result.issues) return result.value;
    const [issue] = result.issues;
    const path = Array.from(issue?.path ?? [], (step) => stepFor(typeof step === "object" ? step.key : step));
    const part = path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], value);
    return refuse(expectedByIssue(issue), part, issue?.message, path);
  };
}
