import type { Definitions } from "./definitions.js";
import type { JsonSchema } from "./schema.js";

interface Offering {
  readonly "~standard": { readonly jsonSchema?: { input(options: { target: string }): JsonSchema } };
}

const HOLDS_DATA = new Set(["const", "default", "enum", "examples"]);
const HOLDS_NAMES = new Set(["properties", "patternProperties", "dependentSchemas", "$defs", "definitions"]);

/** A schema as it reads once its root stands at `pointer`. */
function moved(schema: unknown, pointer: string, keysAreNames?: boolean): unknown {
  if (Array.isArray(schema)) return schema.map((each) => moved(each, pointer));
  if (typeof schema !== "object" || schema === null) return schema;
  const entries = Object.entries(schema).map(([key, value]) => {
    if (keysAreNames) return [key, moved(value, pointer)];
    if (key === "$ref" && /^#(?:\/|$)/.test(value)) return [key, pointer + value.slice(1)];
    return [key, HOLDS_DATA.has(key) ? value : moved(value, pointer, HOLDS_NAMES.has(key))];
  });
  return Object.fromEntries(entries);
}

/** What a Standard Schema says of its own input. Where it says nothing, any value may do. */
export function foreignSchema(source: object, definitions: Definitions): JsonSchema {
  let offered: JsonSchema | undefined;
  try {
    offered = (source as Offering)["~standard"].jsonSchema?.input({ target: "draft-2020-12" });
  } catch {
    // The standard has a library throw for a type that JSON Schema cannot express.
  }
  const { $schema: _draft, $id: _id, ...schema } = offered ?? {};
  if (!JSON.stringify(schema).includes('"$ref":"#')) return schema;
  return definitions.refer(source, "Schema", (pointer) => moved(schema, pointer) as JsonSchema);
}
