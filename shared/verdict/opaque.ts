import { define, type Type } from "../types/type.js";

/**
 * Stands for a type that could not be read. Every verdict on it is `maybe`; it may be optional, and in the last
 * place it may be a rest.
 */
export function opaqueType(label: string): Type {
  return define({ kind: "opaque", label });
}

/** Stands for a default that is not a constant. Typed `never`, so that the `.default` of every type takes it. */
export const unknownValue: never = Symbol("unknown value") as never;

function partsOf(type: Type): Iterable<Type> {
  switch (type.kind) {
    case "array":
    case "set":
    case "rest":
      return [type.element];
    case "tuple":
      return type.elements;
    case "map":
      return [type.key, type.value];
    case "record":
      return [type.value];
    case "object":
      return type.fields.values();
    case "union":
      return type.members;
    case "lazy":
      return [type.resolve()];
    default:
      return "inner" in type ? [type.inner] : [];
  }
}

/** A lazy type may make new types without end. */
const MAX_PARTS = 5000;
const known = new WeakMap<Type, boolean>();

/** Whether any part of a type is opaque. The converter lets everything through there, which proves nothing. */
export function hasOpaquePart(type: Type): boolean {
  const answer = known.get(type) ?? somePart(type, ({ kind }) => kind === "opaque");
  known.set(type, answer);
  return answer;
}

/** Whether a type or any part of it passes a test. A type too large to look through is taken to. */
export function somePart(type: Type, test: (part: Type) => boolean): boolean {
  const found = new Set([type]);
  for (const each of found) {
    if (test(each) || found.size > MAX_PARTS) return true;
    for (const part of partsOf(each)) found.add(part);
  }
  return false;
}
