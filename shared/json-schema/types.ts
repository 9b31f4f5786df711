import { arityOf, slotsOf, valueType } from "../convert/binder.js";
import { annotationsOf } from "../types/annotations.js";
import { ranges } from "../types/ranges.js";
import { coreOf, isOptional, type Literal, type Type } from "../types/type.js";
import type { Definitions } from "./definitions.js";
import { foreignSchema } from "./foreign.js";
import { jsonValue } from "./json-value.js";
import { keySchema } from "./keys.js";
import { anyOf, type JsonSchema, nothing, type ObjectSchema } from "./schema.js";
import { withValidators } from "./validators.js";

const MAX_FLOAT32 = 3.4028234663852886e38;

/** The schema of the JSON form of a type. */
export function schemaOf(type: Type, definitions: Definitions): JsonSchema {
  const part = (inner: Type): JsonSchema => schemaOf(inner, definitions);
  switch (type.kind) {
    case "unknown":
    case "opaque":
      return {};
    case "string":
    case "boolean":
    case "number":
      return { type: type.kind };
    case "float32":
      return { type: "number", minimum: -MAX_FLOAT32, maximum: MAX_FLOAT32 };
    // The limits of these two are no doubles, and JSON would round them outwards. The nearest doubles inside serve.
    case "int64":
      return { type: "integer", minimum: 1024 - 2 ** 63, maximum: 2 ** 63 - 1024 };
    case "uint64":
      return { type: "integer", minimum: 0, maximum: 2 ** 64 - 2048 };
    case "bigint":
      return { type: "integer" };
    case "date":
      return { type: "string", format: "date-time" };
    case "duration":
      return { type: "number", description: "Milliseconds." };
    case "bytes":
      return { type: "array", items: { type: "integer", minimum: 0, maximum: 255 } };
    case "literal":
      return choiceSchema([type.value]);
    case "enum":
      return withKeywords(choiceSchema(type.values), { description: legendOf(type) });
    case "array":
    case "rest":
      return { type: "array", items: part(type.element) };
    case "set":
      return { type: "array", items: part(type.element), uniqueItems: true };
    case "tuple": {
      const { min, max } = arityOf(slotsOf(type.elements));
      const prefixItems = type.elements.map((element) => part(valueType(element)));
      const end = max === Infinity ? { items: prefixItems.pop() } : { maxItems: max };
      return { type: "array", ...(prefixItems.length ? { prefixItems } : {}), minItems: min, ...end };
    }
    case "map": {
      const keys = type.key.kind === "string" ? {} : { propertyNames: keySchema(type.key, part) };
      return { type: "object", ...keys, additionalProperties: part(type.value) };
    }
    case "record":
      return { type: "object", additionalProperties: part(type.value) };
    case "object":
      return objectSchema(Array.from(type.fields, ([key, field]) => [key, part(field), !isOptional(field)]));
    case "union":
      return anyOf(type.members.map(part));
    case "lazy": {
      const target = type.resolve();
      return definitions.refer(target, annotationsOf(target).name, () => part(target));
    }
    case "instance":
      return type.class === globalThis.URL ? { type: "string", format: "uri" } : nothing();
    case "context":
      return nothing();
    case "optional":
      return part(type.inner);
    case "nullable": {
      const { description, default: fallback, ...inner } = part(type.inner);
      return withKeywords(anyOf([inner, { type: "null" }]), { description, default: fallback });
    }
    case "default":
      return withKeywords(part(type.inner), { default: jsonValue(type.value) });
    case "annotated": {
      const { name, doc } = annotationsOf(type);
      const legend = legendOf(coreOf(type));
      return withKeywords(part(type.inner), { title: name, description: doc && legend ? `${doc}\n\n${legend}` : doc });
    }
    case "validated":
      return withValidators(part(type.inner), type);
    case "schema":
      return foreignSchema(type.schema, definitions);
    default: {
      const [minimum, maximum] = ranges[type.kind].map(Number);
      return { type: "integer", minimum, maximum };
    }
  }
}

export function objectSchema(
  members: readonly (readonly [key: string, JsonSchema, required: boolean])[],
): ObjectSchema {
  const required = members.flatMap(([key, , isRequired]) => (isRequired ? key : []));
  return { type: "object", properties: Object.fromEntries(members), ...(required.length ? { required } : {}) };
}

function withKeywords(schema: JsonSchema, keywords: JsonSchema): JsonSchema {
  return { ...schema, ...Object.fromEntries(Object.entries(keywords).filter(([, value]) => value !== undefined)) };
}

/** What the numbers of an enum mean, as in `0 = Low, 1 = High`. */
function legendOf(type: Type): string | undefined {
  const members = Object.entries((type.kind === "enum" && type.members) || {});
  const numbered = members.filter(([, value]) => typeof value === "number");
  return numbered.map(([name, value]) => `${value} = ${name}`).join(", ") || undefined;
}

function choiceSchema(choices: readonly Literal[]): JsonSchema {
  const values = [...new Set(choices.map((choice) => jsonValue(choice)))].filter((value) => value !== undefined);
  if (!values.length) return nothing();
  const kinds = new Set(values.map((value) => (value === null ? "null" : typeof value)));
  return {
    ...(kinds.size === 1 ? { type: [...kinds][0] } : {}),
    ...(values.length > 1 ? { enum: values } : { const: values[0] }),
  };
}
