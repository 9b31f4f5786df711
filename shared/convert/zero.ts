import { invalidDefinition } from "../errors/error.js";
import { MAX_DEPTH } from "../errors/limits.js";
import { describeType } from "../types/describe.js";
import type { Infer } from "../types/infer.js";
import { isOptional, requireType, type Type, targetOf } from "../types/type.js";
import { compile } from "./compile.js";
import { copy } from "./copy.js";
import { FAILED } from "./fault.js";
import { settingsFor } from "./settings.js";

/** The value of a type with nothing filled in: its default, else `0`, `""`, an empty list, the first choice, and so on. */
export function zeroOf<Target extends Type>(type: Target): Infer<Target> {
  const value = zero(requireType(type), []);
  if (value === FAILED) throw invalidDefinition("a type that has a zero", describeType(type));
  return value;
}

function zero(type: Type, ancestors: readonly Type[]): unknown {
  if (ancestors.includes(type) || ancestors.length > MAX_DEPTH) return FAILED;
  const part = (inner: Type): unknown => zero(inner, [...ancestors, type]);
  switch (type.kind) {
    case "default":
      return copy(type.value);
    case "optional":
      return isOptional(type.inner) ? part(type.inner) : undefined;
    case "nullable":
      return isOptional(type.inner) ? (part(type.inner) ?? null) : null;
    case "annotated":
    case "validated":
      return part(type.inner);
    case "lazy":
      return part(targetOf(type));
    case "unknown":
      return undefined;
    case "literal":
      return type.value;
    case "enum":
      return type.values.length ? type.values[0] : FAILED;
    case "union":
      return type.members.reduce<unknown>((found, member) => (found === FAILED ? part(member) : found), FAILED);
    case "tuple": {
      const elements = type.elements.filter(({ kind }) => kind !== "rest").map(part);
      elements.length =
        elements.findLastIndex((each, at) => each !== undefined || !isOptional(type.elements[at] as Type)) + 1;
      return elements.includes(FAILED) ? FAILED : elements;
    }
    case "object": {
      const result: Record<string, unknown> = type.class ? Object.create(type.class.prototype) : {};
      for (const [key, field] of type.fields) {
        const value = part(field);
        if (value === FAILED) return FAILED;
        if (value !== undefined || !isOptional(field)) result[key] = value;
      }
      return result;
    }
    case "instance":
    case "context":
      return FAILED;
    default:
      return compile(type, settingsFor({ mode: "loose" }))(type.kind === "schema" ? undefined : null);
  }
}
