import { coreOf, type Type } from "../types/type.js";
import { constrain, type JsonSchema } from "./schema.js";

/** What follows `min` and `max` in the keywords that count the parts of each kind. */
const counted: Partial<Record<Type["kind"], string>> = {
  string: "Length",
  array: "Items",
  set: "Items",
  tuple: "Items",
  bytes: "Items",
  map: "Properties",
  record: "Properties",
};

function constraintsOf(rule: string | undefined, length: unknown, core: Type): JsonSchema {
  const unit = counted[core.kind];
  switch (rule) {
    case "notEmpty":
      return unit ? { [`min${unit}`]: 1 } : {};
    case "minLength":
    case "maxLength":
      return unit ? { [rule.slice(0, 3) + unit]: length } : {};
    case "ip":
      return { anyOf: [{ format: "ipv4" }, { format: "ipv6" }] };
    case "hexColor":
      return { pattern: "^#?(?:[0-9A-Fa-f]{3,4}|[0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})$" };
    case "hexDigest":
      return { pattern: length === undefined ? "^(?:[0-9A-Fa-f]{2})+$" : `^[0-9A-Fa-f]{${length}}$` };
    default:
      return {};
  }
}

/** Adds the keywords of the built-in validators. */
export function withValidators(schema: JsonSchema, type: Extract<Type, { kind: "validated" }>): JsonSchema {
  const core = coreOf(type);
  return type.validators.reduce(
    (result, { rule, args }) => constrain(result, constraintsOf(rule, args?.[0], core)),
    schema,
  );
}
