import { tryConvert } from "../convert/convert.js";
import { t } from "../convert/t.js";
import { CallsightError } from "../errors/error.js";
import { hasKind, membersOf, requireType, type Type, type TypeLike } from "../types/type.js";
import { type Form, formOf, type Key, partAt } from "./parts.js";
import { indexOf } from "./path.js";

export type ObjectType = Extract<Type, { kind: "object" }>;

/** For the functions that take a type or a value: the type, where the subject is one or is a Standard Schema. */
export function typeIn(subject: unknown): Type | undefined {
  const isSchema = typeof (subject as TypeLike | undefined)?.["~standard"]?.validate === "function";
  return isSchema ? requireType(subject) : undefined;
}

export function isSameSchema(a: Type, b: Type): boolean {
  return a.kind === "schema" && b.kind === "schema" && a.schema === b.schema;
}

/** The members of a type without the literals `null` and `undefined`, which are how a union says that a value may be missing. */
export function presentMembersOf(type: Type): Type[] {
  return membersOf(type).filter((each) => each.kind !== "literal" || each.value != null);
}

/** The object type that a type is, where it can be no other. */
export function objectTypeOf(type: Type): ObjectType | undefined {
  const [only, other] = presentMembersOf(type);
  return only?.kind === "object" && !other ? only : undefined;
}

const forms: Partial<Record<Type["kind"], Form>> = {
  array: "array",
  tuple: "array",
  rest: "array",
  set: "set",
  map: "map",
  record: "object",
  object: "object",
  date: "date",
  bytes: "binary",
};

/** The member of a type that describes a value, also a value that is not yet complete. */
export function memberFor(type: Type | undefined, value: unknown): Type | undefined {
  if (!type) return undefined;
  const form = formOf(value);
  const members = membersOf(type).filter((each) =>
    each.kind === "instance" ? value instanceof each.class : (forms[each.kind] ?? "scalar") === form,
  );
  if (members.length < 2) return members[0];
  const results = members.map((each) => checkStrictly(value, each));
  return (
    members[results.findIndex((result) => result && result.value === value)] ??
    members[results.findIndex(Boolean)] ??
    members.reduce((best, each) => (likeness(each, value) > likeness(best, value) ? each : best))
  );
}

/** A validator that is named in options which are not at hand cannot run. That leaves the choice to `likeness`. */
function checkStrictly(value: unknown, type: Type): { readonly value: unknown } | undefined {
  try {
    const result = tryConvert(value, type, { mode: "strict" });
    return result.ok ? result : undefined;
  } catch (error) {
    if (error instanceof CallsightError && error.code === "invalid-definition") return undefined;
    throw error;
  }
}

/** How many of a type's fields a value has. Where it contradicts a field of literals, it is not of that type at all. */
function likeness(member: Type, value: unknown): number {
  let count = 0;
  for (const [key, field] of member.kind === "object" ? member.fields : []) {
    const part = partAt(value, key);
    if (!part) continue;
    if (spelledOut(field).every((each) => each.kind === "literal" && each.value !== part.value)) return -1;
    count++;
  }
  return count;
}

/** The type of the part under `key` in a value of `member`. Where the type has no such part, nothing. */
export function partType(member: Type, key: Key): Type | undefined {
  switch (member.kind) {
    case "object":
      return member.fields.get(String(key));
    case "map":
    case "record":
      return member.value;
    case "array":
    case "set":
    case "rest":
      return member.element;
    case "bytes":
      return t.uint8;
    case "tuple": {
      const last = member.elements.at(-1);
      const element = member.elements[indexOf(key) ?? -1] ?? (last?.kind === "rest" ? last : undefined);
      return element?.kind === "rest" ? element.element : element;
    }
    default:
      return t.unknown;
  }
}

/** The members of a type, with a literal for each value of an enum, and for the `null` or `undefined` of a modifier. */
export function spelledOut(type: Type): Type[] {
  return [
    ...membersOf(type).flatMap((each): Type[] =>
      each.kind === "enum" ? each.values.map((value) => t.literal(value)) : [each],
    ),
    ...(hasKind(type, "nullable") ? [t.literal(null)] : []),
    ...(hasKind(type, "optional") && !hasKind(type, "default") ? [t.literal(undefined)] : []),
  ];
}

/** Whether a member's kind, class and parts say all about it, as those of a foreign schema do not. */
export function isTransparent({ kind }: Type): boolean {
  return Object.hasOwn(t, kind);
}
