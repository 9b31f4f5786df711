import { invalidDefinition } from "../errors/error.js";
import { annotationsOf } from "../types/annotations.js";
import type { Type } from "../types/type.js";
import { type ObjectType, objectTypeOf } from "./structure.js";

export interface TagOptions {
  /** The tag that gives each field's key, as in `.tag("json", "user_name,omitempty")`. `"-"` leaves a field out. */
  readonly tag?: string | undefined;
  /** Leaves out the fields that lack the tag, which otherwise keep their names. */
  readonly taggedOnly?: boolean | undefined;
}

/** Has no prototype, so that any name can be looked up in it. */
export function tagsOf(type: Type): Readonly<Record<string, string>> {
  return Object.assign(Object.create(null), annotationsOf(type).tags);
}

export function isEmbedded(type: Type): boolean {
  return "embedded" in tagsOf(type) && objectTypeOf(type) !== undefined;
}

/** A field as it appears in plain data. */
export interface KeyedField {
  /** The names of the embedded fields around it, then its own. */
  readonly path: readonly string[];
  readonly type: Type;
  readonly omitEmpty: boolean;
}

/** The fields by their keys. Those of an embedded field that the tag does not name stand in its place. */
export function keyedFields(root: ObjectType, { tag, taggedOnly }: TagOptions): Map<string, KeyedField> {
  const keyed = new Map<string, KeyedField>();
  const collect = (object: ObjectType, path: readonly string[], around: readonly Type[]): void => {
    for (const [name, type] of object.fields) {
      const text = tag === undefined ? undefined : tagsOf(type)[tag];
      const [written, ...flags] = (text ?? "").split(",").map((part) => part.trim());
      const key = written || name;
      if (text === "-" || key === "__proto__") continue;
      const inner = !written && isEmbedded(type) ? objectTypeOf(type) : undefined;
      const rivalDepth = keyed.get(key)?.path.length ?? Infinity;
      if (inner && !around.includes(inner)) collect(inner, [...path, name], [...around, inner]);
      else if (taggedOnly && text === undefined) continue;
      else if (rivalDepth === 1 && !path.length) throw invalidDefinition("one field for each key", key);
      else if (rivalDepth > path.length + 1) {
        keyed.set(key, { path: [...path, name], type, omitEmpty: flags.includes("omitempty") });
      }
    }
  };
  collect(root, [], [root]);
  return keyed;
}
