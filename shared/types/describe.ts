import { describeKey, describeValue, shorten } from "../errors/describe-value.js";
import { ranges } from "./ranges.js";
import { isOptional, type Type } from "./type.js";

/** A type as TypeScript would write it, such as `{ a: int; b?: string[] }`. */
export function describeType(type: Type): string {
  return describe(type, false);
}

/** The members of the union that a type is written as, or that type alone. */
function members(type: Type, recursing: boolean): string[] {
  const inner = (part: Type): string => describe(part, recursing);
  switch (type.kind) {
    case "literal":
      return [describeValue(type.value)];
    case "enum":
      return type.values.map((value) => describeValue(value));
    case "array":
    case "rest": {
      const element = members(type.element, recursing);
      return [`${type.kind === "rest" ? "..." : ""}${element.length > 1 ? `(${element.join(" | ")})` : element}[]`];
    }
    case "set":
      return [`Set<${inner(type.element)}>`];
    case "tuple":
      return [`[${type.elements.map((each) => inner(whenPresent(each)) + optionalMark(each)).join(", ")}]`];
    case "map":
      return [`Map<${inner(type.key)}, ${inner(type.value)}>`];
    case "record":
      return [`Record<string, ${inner(type.value)}>`];
    case "object": {
      if (type.class) return [type.class.name];
      const fields = [...type.fields].map(
        ([key, each]) => `${describeKey(key)}${optionalMark(each)}: ${inner(whenPresent(each))}`,
      );
      return [fields.length ? `{ ${fields.join("; ")} }` : "{}"];
    }
    case "union":
      return type.members.flatMap((member) => members(member, recursing));
    case "lazy":
      return recursing ? ["…"] : members(type.resolve(), true);
    case "instance":
      return [type.class.name];
    case "optional":
      return [...members(type.inner, recursing), "undefined"];
    case "nullable":
      return [...members(type.inner, recursing), "null"];
    case "annotated":
      return type.annotations.name ? [type.annotations.name] : members(type.inner, recursing);
    case "validated":
    case "default":
      return members(type.inner, recursing);
    case "schema":
    case "opaque":
      return [type.label];
    default:
      return [type.kind];
  }
}

function describe(type: Type, recursing: boolean): string {
  // The build step keeps the compiler's order, with `null` and `undefined` first. People write them last.
  const rank = (member: string): number => ["null", "undefined"].indexOf(member);
  return [...new Set(members(type, recursing))].sort((a, b) => rank(a) - rank(b)).join(" | ") || "never";
}

/** The type of a parameter or field where it is not left out. */
export function whenPresent(type: Type): Type {
  const isShown = type.kind === "nullable" || (type.kind === "annotated" && type.annotations.name);
  return "inner" in type && !isShown ? whenPresent(type.inner) : type;
}

/** The question mark of a parameter or field that is known to be optional. */
export function optionalMark(type: Type): string {
  return type.kind !== "opaque" && isOptional(type) ? "?" : "";
}

/** The words for the types that are written as one of these names. */
const nouns: Partial<Record<Type["kind"], string>> = {
  int: "an integer",
  bigint: "an integer",
  number: "a number",
  float32: "a 32-bit float",
  string: "a string",
  boolean: "a boolean",
  date: "a date",
  duration: "a duration",
  object: "an object",
  unknown: "a value",
};

/** What a message says after "expected". That a value may be left out is no help to one who gave a wrong one. */
export function describeExpected(type: Type): string {
  if ("inner" in type) return describeExpected(type.inner);
  const text = describeType(type).replace(/ \| undefined$/, "") as keyof typeof ranges;
  const range = ranges[text];
  return nouns[text] ?? (range ? `an integer from ${range.join(" to ")}` : shorten(text, 160));
}
