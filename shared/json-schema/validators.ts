import { builtInOf, readPattern } from "../convert/validators.js";
import { coreOf, type Type, type Validator } from "../types/type.js";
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

const formats: Readonly<Record<string, string>> = { email: "email", url: "uri", uuid: "uuid" };

function constraintsOf({ rule, args = [] }: Pick<Validator, "rule" | "args">, core: Type): JsonSchema {
  const [argument, flags] = args;
  const unit = counted[core.kind];
  switch (rule) {
    case "notEmpty":
      return unit ? { [`min${unit}`]: 1 } : {};
    case "minLength":
    case "maxLength":
      return unit ? { [rule.slice(0, 3) + unit]: argument } : {};
    case "ip":
      return { anyOf: [{ format: "ipv4" }, { format: "ipv6" }] };
    case "hexColor":
      return { pattern: "^#?(?:[0-9A-Fa-f]{3,4}|[0-9A-Fa-f]{6}|[0-9A-Fa-f]{8})$" };
    case "hexDigest":
      return { pattern: argument === undefined ? "^(?:[0-9A-Fa-f]{2})+$" : `^[0-9A-Fa-f]{${argument}}$` };
    case "min":
    case "max":
      return { [`${rule}imum`]: Number(argument) };
    case "pattern":
      // JSON Schema has no flags, and reads a pattern as the flag `u` does.
      return /^[dgu]*$/.test(`${flags}`) && readPattern(`${argument}`) ? { pattern: argument } : {};
    case "email":
    case "url":
    case "uuid":
      return { format: formats[rule] };
    default:
      return {};
  }
}

/** Adds the keywords of the built-in validators. */
export function withValidators(schema: JsonSchema, type: Extract<Type, { kind: "validated" }>): JsonSchema {
  const core = coreOf(type);
  return type.validators.reduce(
    (result, validator) => constrain(result, constraintsOf(builtInOf(validator) ?? {}, core)),
    schema,
  );
}
