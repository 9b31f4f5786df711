/** A JSON Schema of draft 2020-12, as plain data. */
export type JsonSchema = { [keyword: string]: unknown };

/** What no value satisfies. */
export function nothing(): JsonSchema {
  return { not: {} };
}

export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] ?? nothing());
}

/** Adds constraints, beside those of the same keyword that the schema already has. */
export function constrain(schema: JsonSchema, constraints: JsonSchema): JsonSchema {
  if (!Object.keys(constraints).some((keyword) => keyword in schema)) return { ...schema, ...constraints };
  return { ...schema, allOf: [...((schema.allOf as JsonSchema[] | undefined) ?? []), constraints] };
}
