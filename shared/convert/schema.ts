import { discardPromise } from "../errors/built-ins.js";
import { stepFor } from "../errors/describe-value.js";
import { invalidDefinition } from "../errors/error.js";
import { MAX_ISSUES } from "../errors/limits.js";
import { expectedByIssue, runSchema, type StandardIssue } from "../types/standard-schema.js";
import { define, type Type } from "../types/type.js";
import { type Converter, type Fault, refuseAll, UNQUOTED } from "./fault.js";
import type { Settings } from "./settings.js";

/** A Standard Schema decides for itself, in every mode. */
export function schemaConverter(type: Extract<Type, { kind: "schema" }>, settings: Settings): Converter {
  return (value) => {
    const result = runSchema(type.schema, value);
    // Zod also answers with a promise where a synchronous refinement throws.
    if (discardPromise(result)) throw invalidDefinition("a synchronous schema that does not throw", result);
    if (!result.issues) return result.value;
    const [first, ...others] = result.issues.slice(0, settings["~faults"] ? MAX_ISSUES : 1);
    return refuseAll([first, ...others].map((issue) => faultOf(issue, value)));
  };
}

function faultOf(issue: StandardIssue | undefined, value: unknown): Fault {
  const path = Array.from(issue?.path ?? [], (step) => stepFor(typeof step === "object" ? step.key : step));
  const received = path.reduce((holder, key) => (holder as Record<string, unknown> | undefined)?.[key], value);
  const label = expectedByIssue(issue) ?? `a valid ${(issue as { origin?: string } | undefined)?.origin ?? "value"}`;
  const reason = (got: string): string => {
    const sentence = `the schema refuses ${got}: ${issue?.message}`;
    // Valibot and ArkType end their own messages with the value.
    return got === UNQUOTED ? sentence.replace(/(: Received | but received | \(was ).*/s, "") : sentence;
  };
  return { type: define({ kind: "opaque", label }), received, reason, path };
}
