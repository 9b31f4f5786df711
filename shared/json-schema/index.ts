import { keysOf, type Signature } from "../call/signature.js";
import { type CallsightError, inFunction, invalidDefinition, isBadDefinition } from "../errors/error.js";
import type { Registry } from "../registry/interface.js";
import { requireType, type TypeLike } from "../types/type.js";
import { createDefinitions } from "./definitions.js";
import { objectParameterSchema } from "./object-parameter.js";
import type { JsonSchema, ObjectSchema } from "./schema.js";
import { objectSchema, schemaOf } from "./types.js";

export type { JsonSchema, ObjectSchema };

/** An entry of a tool or RPC listing. */
export interface Tool {
  readonly name: string;
  readonly description?: string;
  readonly inputSchema: JsonSchema;
}

export interface ListingOptions {
  /** Describe a function whose only parameter is an object by that object's keys, instead of the parameter's name. */
  readonly flatten?: boolean | undefined;
  /**
   * Told by `listTools` of a bad definition, and of a name that the Model Context Protocol forbids. By default each is
   * written once to `console.warn`.
   */
  readonly onProblem?: ((error: CallsightError) => void) | undefined;
}

/** The JSON Schema (draft 2020-12) of the JSON form of a type. It is what the mode `json` takes. */
export function toJsonSchema(type: TypeLike): JsonSchema {
  const definitions = createDefinitions();
  return definitions.complete(schemaOf(requireType(type), definitions));
}

/** The JSON Schema of the arguments by name, as `callJson` takes them. Injected parameters are left out. */
export function parametersSchema(callable: Pick<Signature, "parameters">, options?: ListingOptions): JsonSchema {
  const parameters = callable?.parameters;
  if (!parameters) throw invalidDefinition("a callable made by reflect, or a signature", callable);
  // In `({ text, limit }) => …`, the parameter has no name to be listed by.
  const flat = (options?.flatten ?? !parameters[0]?.name) && objectParameterSchema(parameters);
  if (flat) return flat;
  const definitions = createDefinitions();
  const keys = keysOf(parameters);
  const schema = objectSchema(
    parameters.map(({ type, optional, rest }, index) => [
      keys[index] as string,
      schemaOf(type, definitions),
      !optional && !rest,
    ]),
  );
  return definitions.complete({ ...schema, additionalProperties: false });
}

/** The names that the Model Context Protocol allows. */
const TOOL_NAME = /^[\w.-]{1,128}$/;

const warned = new Set<string>();

/** A server lists its tools for each client, and one warning is enough. */
function warnOnce({ message }: CallsightError): void {
  if (!warned.has(message)) console.warn(`listTools: ${message}`);
  warned.add(message);
}

/**
 * Describes each function of a registry, under the registry's options, or each of some signatures. One with a bad
 * definition is left out.
 */
export function listTools(
  source: Pick<Registry, "list"> | readonly Signature[],
  options?: ListingOptions,
): (Tool & { readonly inputSchema: ObjectSchema })[] {
  const signatures = Array.isArray(source) ? source : (source as Registry | undefined)?.list?.();
  if (!signatures) throw invalidDefinition("a registry or an array of signatures", source);
  const report = options?.onProblem ?? warnOnce;
  return signatures.flatMap((signature: Signature) => {
    const { name, doc } = signature;
    let inputSchema: ObjectSchema;
    try {
      inputSchema = parametersSchema(signature, options) as ObjectSchema;
    } catch (error) {
      if (!isBadDefinition(error)) throw error;
      if (!error.message.startsWith(`${name}: `)) inFunction(name, error);
      report(error);
      return [];
    }
    if (!TOOL_NAME.test(name)) {
      report(invalidDefinition('a tool name of at most 128 letters, digits, "_", "-" and ".", as MCP demands', name));
    }
    return { name, ...(doc ? { description: doc } : {}), inputSchema };
  });
}
