import { requireType, type Type, type TypeLike } from "../types/type.js";
import { bytesOf, formOf, ownEntries, partAt } from "./parts.js";
import { memberFor, partType } from "./structure.js";

/** For anything but an object with fields. */
function isZeroLeaf(value: unknown): boolean {
  switch (formOf(value)) {
    case "array":
      return (value as unknown[]).length === 0;
    case "map":
    case "set":
      return (value as Set<unknown>).size === 0;
    case "date":
      return (value as Date).getTime() === 0;
    case "binary":
      return bytesOf(value).length === 0;
    default:
      return !value && !Number.isNaN(value);
  }
}

/** Whether a value is missing, `0`, `""`, `false`, the start of 1970, empty, or an object of nothing but these. */
export function isZero(value: unknown): boolean {
  const found = new Set([value]);
  for (const each of found) {
    if (formOf(each) === "object") for (const [, item] of ownEntries(each as object)) found.add(item);
    else if (!isZeroLeaf(each)) return false;
  }
  return true;
}

/** Whether any field of an object, or of the objects in its fields, is zero. With a type, a missing field counts. */
export function hasZero(value: unknown, type?: TypeLike): boolean {
  const pending: [unknown, Type | undefined][] = [[value, type && requireType(type)]];
  const seen = new Map<Type | undefined, Set<unknown>>();
  for (const [holder, declared] of pending) {
    if (formOf(holder) !== "object") {
      if (isZeroLeaf(holder)) return true;
      continue;
    }
    const member = memberFor(declared, holder);
    if (seen.get(member)?.has(holder)) continue;
    seen.set(member, (seen.get(member) ?? new Set()).add(holder));
    const keys =
      member?.kind === "object" ? [...member.fields.keys()] : ownEntries(holder as object).map(([key]) => key);
    if (!keys.length && holder !== value) return true;
    for (const key of keys) pending.push([partAt(holder, key)?.value, member && partType(member, key)]);
  }
  return false;
}
