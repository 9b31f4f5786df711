import { keyOf, type Signature } from "../call/signature.js";
import { invalidDefinition } from "../errors/error.js";
import type { Registry } from "../registry/interface.js";
import { requireType, type TypeLike } from "../types/type.js";
import { createDefinitions } from "./definitions.js";
import { objectParameterSchema } from "./object-parameter.js";
import type { JsonSchema } from "./schema.js";
import { objectSchema, schemaOf } from "./types.js";

export type { JsonSchema };

/** An entry of a tool or RPC listing. */
export interface Tool {
  readonly name: string;
  readonly description?: string;
  readonly inputSchema: JsonSchema;
}

export interface ListingOptions {
  /** Describe a function whose only parameter is an object by that object's keys, instead of the parameter's name. */
  readonly flatten?: boolean | undefined;
}

/** The JSON Schema (draft 2020-12) of the JSON form of a type. Conversion accepts more, such as `"1"` for an integer. */
export function toJsonSchema(type: TypeLike): JsonSchema {
  const definitions = createDefinitions();
  return definitions.complete(schemaOf(requireType(type), definitions));
}

/** The JSON Schema of the arguments by name, as `callJson` takes them. Injected parameters are left out. */
export function parametersSchema(callable: Pick<Signature, "parameters">, options?: ListingOptions): JsonSchema {
  const parameters = callable?.parameters;
  if (!parameters) throw invalidDefinition("a callable made by reflect, or a signature", callable);
  const flat = options?.flatten && objectParameterSchema(parameters);
  if (flat) return flat;
  const definitions = createDefinitions();
  const schema = objectSchema(
    parameters.map((parameter, index) => [
      keyOf(parameter, index),
      schemaOf(parameter.type, definitions),
      !parameter.optional && !parameter.rest,
    ]),
  );
  return definitions.complete({ ...schema, additionalProperties: false });
}

/** Describes each function of a registry, under the registry's options, or each of some signatures. */
export function listTools(source: Pick<Registry, "list"> | readonly Signature[], options?: ListingOptions): Tool[] {
  const signatures = Array.isArray(source) ? source : (source as Registry | undefined)?.list?.();
  if (!signatures) throw invalidDefinition("a registry or an array of signatures", source);
  return signatures.map((signature: Signature) => ({
    name: signature.name,
    ...(signature.doc ? { description: signature.doc } : {}),
    inputSchema: parametersSchema(signature, options),
  }));
}
