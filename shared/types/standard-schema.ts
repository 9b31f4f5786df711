import { describeChoices } from "../errors/describe-value.js";

/** The part of Standard Schema, version 1, that the engine uses and offers. */
export interface StandardSchema<Output = unknown> {
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
    readonly types?: { readonly input: unknown; readonly output: Output } | undefined;
  };
}

export type StandardResult<Output> =
  { readonly value: Output; readonly issues?: undefined } | { readonly issues: readonly StandardIssue[] };

export interface StandardIssue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/**
 * The type that a schema wanted where it found an issue. The standard has no field for it, but most libraries add one.
 * Valibot also puts a bound, a key or `never` there, none of which reads as a type. ArkType writes an article first.
 */
export function expectedByIssue(issue: StandardIssue | undefined): string | undefined {
  const { expected, values } = (issue ?? {}) as Record<string, unknown>;
  if (Array.isArray(values)) return describeChoices(values);
  return typeof expected === "string" && /^(?!never)[a-z(]/i.test(expected) ? expected.replace(/^an? /, "") : undefined;
}

interface ZodSchema {
  readonly _zod?: {
    run(payload: { value: unknown; issues: [] }, context: { async: true }): { value: unknown; issues?: unknown[] };
  };
}

/**
 * Validates a value. Zod's `validate` first runs a schema as if it were synchronous, and drops the promise of an async
 * refinement, whose rejection then ends the process. So zod is first asked in the way that hands that promise over.
 */
export function runSchema(schema: StandardSchema, value: unknown): ReturnType<StandardSchema["~standard"]["validate"]> {
  try {
    const result = (schema as ZodSchema)._zod?.run({ value, issues: [] }, { async: true });
    if (result && !result.issues?.length) return result.issues ? { value: result.value } : (result as never);
  } catch {
    // `validate` has its own answer to a refinement that throws, and it words the issues.
  }
  return schema["~standard"].validate(value);
}
