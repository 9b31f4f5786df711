import { keysOf, type Parameter } from "../call/signature.js";
import { coreOf } from "../types/type.js";
import { createDefinitions } from "./definitions.js";
import type { JsonSchema, ObjectSchema } from "./schema.js";
import { schemaOf } from "./types.js";

const SCALAR_TYPES: readonly unknown[] = ["string", "number", "integer", "boolean"];

/** The schema of a function's only parameter, where that is an object which `callJson` takes by its own keys. */
export function objectParameterSchema(parameters: readonly Parameter[]): ObjectSchema | undefined {
  const [parameter, second] = parameters;
  if (!parameter || second) return undefined;
  const core = coreOf(parameter.type);
  if (core.kind !== "object" && core.kind !== "schema") return undefined;

  const definitions = createDefinitions();
  const root = definitions.complete(schemaOf(core, definitions));
  // A listing needs `type: "object"` at its root, where a recursive Standard Schema has only a reference.
  const { $ref, ...beside } = root;
  const defined = Object.entries(root.$defs ?? {}).find(([name]) => $ref === `#/$defs/${name}`)?.[1];
  const schema: JsonSchema = defined ? { ...defined, ...beside } : root;
  if (schema.type !== "object" || !schema.properties) return undefined;

  // An object under the parameter's own name is read as the whole argument, so such a field cannot be listed flat.
  const [key] = keysOf(parameters);
  const namesake = Object.entries(schema.properties).find(([name]) => name === key)?.[1] as JsonSchema | undefined;
  if (namesake && !SCALAR_TYPES.includes(namesake.type)) return undefined;
  return { ...schema, type: "object", ...(core.kind === "object" && { additionalProperties: false }) };
}
