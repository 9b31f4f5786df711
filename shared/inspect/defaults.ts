import { copy } from "../convert/copy.js";
import { stepFor } from "../errors/describe-value.js";
import { badValue, type Path } from "../errors/error.js";
import { defaultOf } from "../types/default.js";
import { requireType, type Type } from "../types/type.js";
import { equal } from "./diff.js";
import { inside, requireShallow } from "./faults.js";
import { isZero } from "./is-zero.js";
import { formOf, isShared, partAt, partsOf } from "./parts.js";
import { memberFor, type ObjectType, partType } from "./structure.js";
import { tagsOf } from "./tags.js";
import { commit, type Write } from "./writes.js";

function requireObjectType(value: unknown, type: Type): ObjectType {
  const member = memberFor(requireType(type), value);
  if (member?.kind !== "object") throw badValue([], "an object, and a type that has fields for it", value);
  return member;
}

/**
 * Gives each field that is `undefined` its default, in place and at any depth, and returns the target. With
 * `replaceZero`, it does so for each field that is zero. After an error, the target is unchanged.
 */
export function fillDefaults<Value>(
  target: object,
  type: Type<Value>,
  options: { readonly replaceZero?: boolean | undefined } = {},
): Value {
  const writes: Write[] = [];
  const seen = new Map<Type, Set<unknown>>();

  function collect(holder: unknown, member: Type | undefined, path: Path): void {
    if (!member || formOf(holder) === "scalar" || seen.get(member)?.has(holder)) return;
    seen.set(member, (seen.get(member) ?? new Set()).add(holder));
    requireShallow(path, holder);
    if (member.kind !== "object") {
      for (const [key, item] of partsOf(holder)) {
        collect(item, memberFor(partType(member, stepFor(key)), item), [...path, stepFor(key)]);
      }
      return;
    }
    for (const [key, field] of member.fields) {
      const item = partAt(holder, key)?.value;
      const preset = defaultOf(field);
      const isUnset = item === undefined || (options.replaceZero && isZero(item));
      if (preset && isUnset) writes.push({ holder, key, value: copy(preset.value), path: [...path, key] });
      else if (!isShared(holder, key)) collect(item, memberFor(field, item), [...path, key]);
    }
  }

  collect(target, requireObjectType(target, type), []);
  commit(writes);
  return target as Value;
}

/**
 * The fields that are worth saving: those that differ from their default or, having none, are not zero. Of a nested
 * object without a default of its own, only such fields are kept. A field whose `tag` is `"-"` is left out.
 */
export function nonDefaultFields(
  value: object,
  type: Type,
  { tag }: { readonly tag?: string | undefined } = {},
): Record<string, unknown> {
  const ancestors = new Set<unknown>();

  function changed(holder: unknown, member: ObjectType, path: Path): Record<string, unknown> {
    const result: Record<string, unknown> = {};
    for (const [key, field] of member.fields) {
      const item = partAt(holder, key)?.value;
      const preset = defaultOf(field);
      if (item === undefined || (tag !== undefined && tagsOf(field)[tag] === "-")) continue;
      if (preset && equal(item, preset.value)) continue;
      const inner = preset ? undefined : memberFor(field, item);
      if (inner?.kind === "object") {
        const at = [...path, key];
        const nested = inside(ancestors, item, at, () => changed(item, inner, at));
        if (Object.keys(nested).length) result[key] = nested;
      } else if (preset || !isZero(item)) result[key] = item;
    }
    return result;
  }

  return changed(value, requireObjectType(value, type), []);
}
