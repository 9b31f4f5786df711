import type { Definitions } from "./definitions.js";
import type { JsonSchema } from "./schema.js";

interface Offering {
  readonly "~standard": {
    readonly vendor: string;
    readonly jsonSchema?: { input(options: { target: string; libraryOptions?: object | undefined }): JsonSchema };
  };
}

interface ZodPart {
  readonly zodSchema: { readonly _zod: { readonly def: { readonly type: string; readonly coerce?: boolean } } };
  readonly jsonSchema: JsonSchema;
}

/** A library throws for a whole schema where JSON Schema cannot express one part. These options leave that part open. */
const lenientOptions: ReadonlyMap<string, object> = new Map([
  ["zod", { unrepresentable: "any", override: describeZodDate }],
  ["valibot", { errorMode: "ignore" }],
  ["arktype", { fallback: ({ base }: { base: JsonSchema }) => base }],
]);

/** `z.coerce.date()` takes text. `z.date()` takes nothing that JSON can hold. */
function describeZodDate({ zodSchema, jsonSchema }: ZodPart): void {
  const { type, coerce } = zodSchema._zod.def;
  if (type === "date" && coerce) Object.assign(jsonSchema, { type: "string", format: "date-time" });
}

function offeredBy({ "~standard": { vendor, jsonSchema } }: Offering): JsonSchema | undefined {
  for (const libraryOptions of [undefined, lenientOptions.get(vendor)]) {
    try {
      return jsonSchema?.input({ target: "draft-2020-12", libraryOptions });
    } catch {
      // The standard has a library throw for a type that JSON Schema cannot express.
    }
  }
  return undefined;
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
  const { $schema: _draft, $id: _id, ...schema } = offeredBy(source as Offering) ?? {};
  if (!JSON.stringify(schema).includes('"$ref":"#')) return schema;
  return definitions.refer(source, "Schema", (pointer) => moved(schema, pointer) as JsonSchema);
}
