import { keysOf, type Parameter } from "../call/signature.js";
import { valueType } from "../convert/binder.js";
import { t } from "../convert/t.js";
import { type JsonSchema, toJsonSchema } from "../json-schema/index.js";
import { aliasesOf } from "../types/annotations.js";
import { coreOf, hasKind, isOptional, type Type } from "../types/type.js";

/** What a command line can set by name: a parameter, or a field of an object parameter. */
export interface Flag {
  /** The parameter's key among arguments by name. */
  readonly key: string;
  readonly field?: string;
  /** As help shows them, the main one first: `--max-rows`, `-n`. */
  readonly spellings: readonly string[];
  /** For a Standard Schema, the nearest type of the engine's own. */
  readonly type: Type;
  /** A Standard Schema reads no text as a number or a boolean, so that is done for it. */
  readonly isForeign: boolean;
  readonly optional: boolean;
  readonly rest: boolean;
}

/** `--max-rows`, `--max_rows` and `--maxRows` are one flag. The case of a single letter counts, as in `-v` and `-V`. */
function foldFlag(spelling: string): string {
  const name = spelling.replace(/[_-]/g, "");
  return name.length > 1 ? name.toLowerCase() : name;
}

function spell(name: string): string {
  if (name.length === 1) return `-${name}`;
  return `--${name.replace(/(?<=[a-z\d])(?=[A-Z])|_/g, "-").toLowerCase()}`;
}

/** As much of a JSON Schema as decides how text is read, and what help says. */
function typeLike(schema: JsonSchema): Type {
  const types = new Map<unknown, () => Type>([
    ["string", () => t.string],
    ["number", () => t.number],
    ["integer", () => t.int],
    ["boolean", () => t.boolean],
    ["array", () => t.array(typeLike(Object(schema.items)))],
    ["object", () => t.record(t.unknown)],
  ]);
  const type = Array.isArray(schema.enum)
    ? t.enum(schema.enum)
    : Array.isArray(schema.anyOf)
      ? t.union(schema.anyOf.map(typeLike))
      : schema.type === "null"
        ? t.literal(null)
        : (types.get(schema.type)?.() ?? t.unknown);
  return typeof schema.description === "string" ? type.doc(schema.description) : type;
}

function flagFor(name: string, declared: Type): Pick<Flag, "spellings" | "type" | "isForeign"> {
  const isForeign = coreOf(valueType(declared)).kind === "schema";
  const spellings = [name, ...aliasesOf(valueType(declared))].map(spell);
  return { spellings, type: isForeign ? typeLike(toJsonSchema(declared)) : declared, isForeign };
}

function fieldFlags(key: string, { type, optional }: Parameter): Flag[] {
  const core = coreOf(type);
  if (core.kind === "object") {
    return Array.from(core.fields, ([field, type]) => ({
      ...flagFor(field, type),
      ...{ key, field, optional: optional || isOptional(type), rest: false },
    }));
  }
  const { properties = {}, required = [] } = core.kind === "schema" ? toJsonSchema(core) : {};
  return Object.entries(properties as Record<string, JsonSchema>).map(([field, schema]) => ({
    ...{ key, field, spellings: [spell(field)], type: typeLike(schema), isForeign: true },
    ...{ optional: optional || !(required as string[]).includes(field), rest: false },
  }));
}

/** A flag for each parameter, in order, and then one for each field whose name no earlier flag has. */
export function flagsOf(parameters: readonly Parameter[]): Flag[] {
  const keys = keysOf(parameters);
  const flags: Flag[] = parameters.map(({ type, optional, rest }, index) => {
    const key = keys[index] as string;
    return { ...flagFor(/^\d/.test(key) ? `arg${index + 1}` : key, type), key, optional: optional || rest, rest };
  });
  for (const field of parameters.flatMap((parameter, index) => fieldFlags(keys[index] as string, parameter))) {
    const rival = findFlag(flags, field.spellings[0] as string);
    // In `find(query: { query: string })`, the flag is the field's, and the whole object can still go by position.
    if (rival && !rival.field && rival.key === field.key) flags[flags.indexOf(rival)] = { ...rival, spellings: [] };
    else if (rival) continue;
    flags.push(field);
  }
  return flags;
}

export function findFlag(flags: readonly Flag[], spelling: string): Flag | undefined {
  const wanted = foldFlag(spelling);
  return flags.find(({ spellings }) => spellings.some((each) => foldFlag(each) === wanted));
}

/** Whether the flag stands alone, as `--force` does. */
export function isSwitch({ type }: Flag): boolean {
  return coreOf(type).kind === "boolean";
}

/** Whether the flag may be given again and again. */
export function isList({ type }: Flag): boolean {
  return hasKind(type, "rest", "array", "set");
}
