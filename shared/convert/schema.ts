import { discardPromise } from "../errors/built-ins.js";
import { stepFor } from "../errors/describe-value.js";
import { invalidDefinition } from "../errors/error.js";
import { expectedByIssue } from "../types/standard-schema.js";
import { define, type Type } from "../types/type.js";
import { type Converter, refuse } from "./fault.js";

/** A Standard Schema decides for itself, in every mode. */
export function schemaConverter(type: Extract<Type, { kind: "schema" }>): Converter {
  return (value) => {
    const result = type.schema["~standard"].validate(value);
    // Zod also answers with a promise where a synchronous refinement throws.
    if (discardPromise(result)) throw invalidDefinition("a synchronous schema that does not throw", result);
    if (!result.issues) return result.value;
    const [issue] = result.issues;
    const path = Array.from(issue?.path ?? [], (step) => stepFor(typeof step === "object" ? step.key : step));
    const part = path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], value);
    const label = expectedByIssue(issue) ?? `a valid ${(issue as { origin?: string } | undefined)?.origin ?? "value"}`;
    return refuse(
      define({ kind: "opaque", label }),
      part,
      (got) => `the schema refuses ${got}: ${issue?.message}`,
      path,
    );
  };
}
