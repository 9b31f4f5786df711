/** A JSON Schema of draft 2020-12, as plain data. */
export type JsonSchema = { [keyword: string]: unknown };

/** The schema of a JSON object, as the Model Context Protocol asks for a tool's input. */
export type ObjectSchema = JsonSchema & {
  type: "object";
  properties?: Record<string, JsonSchema>;
  required?: string[];
};

/** What no value satisfies. */
export function nothing(): JsonSchema {
  return { not: {} };
}

export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] ?? nothing());
}

/** Adds constraints, beside those of the same keyword that the schema already has. */
export function constrain(schema: JsonSchema, constraints: JsonSchema): JsonSchema {
  // An integer always has a range, which a limit narrows.
  const { minimum, maximum } = constraints;
  if (typeof minimum === "number") return { ...schema, minimum: Math.max(minimum, Number(schema.minimum ?? minimum)) };
  if (typeof maximum === "number") return { ...schema, maximum: Math.min(maximum, Number(schema.maximum ?? maximum)) };
  if (!Object.keys(constraints).some((keyword) => keyword in schema)) return { ...schema, ...constraints };
  return { ...schema, allOf: [...((schema.allOf as JsonSchema[] | undefined) ?? []), constraints] };
}
