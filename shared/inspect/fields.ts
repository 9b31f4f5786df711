import { t } from "../convert/t.js";
import { badValue, invalidDefinition, type Path, requireChoice } from "../errors/error.js";
import { annotationsOf } from "../types/annotations.js";
import { isOptional, requireType, type Type, type TypeLike } from "../types/type.js";
import { chainOf, formOf, type Key, ownEntries, partAt } from "./parts.js";
import { memberFor, type ObjectType, objectTypeOf, partType, typeIn } from "./structure.js";
import { isEmbedded, tagsOf } from "./tags.js";

export interface Field {
  readonly name: string;
  /** The keys that lead to it from the subject, which `getPath` and `setPath` take. */
  readonly path: readonly (string | number)[];
  /** As declared; `t.unknown` where no type says. */
  readonly type: Type;
  /** `undefined` where the subject is a type. */
  readonly value: unknown;
  readonly optional: boolean;
  readonly doc: string | undefined;
  readonly aliases: readonly string[];
  readonly tags: Readonly<Record<string, string>>;
  /** Whether it has the tag `embedded`, which makes its fields count as those of the object around it. */
  readonly embedded: boolean;
  /** Whether it comes from a prototype or from an embedded field. */
  readonly inherited: boolean;
  /** Whether a nearer field has the same name. */
  readonly shadowed: boolean;
}

export interface FieldsOptions {
  /** The type of a subject that is a value. Its fields are listed then, with their tags. */
  readonly type?: TypeLike | undefined;
  /**
   * - `"own"`, the default: the fields as they are declared, or the object's own.
   * - `"flattened"`: the inherited ones too, without those that are embedded or shadowed.
   * - `"all"`: every one of these.
   */
  readonly view?: "own" | "flattened" | "all" | undefined;
}

type Unshadowed = Omit<Field, "shadowed">;

export function fieldAt(path: Path, type: Type, value: unknown, inherited: boolean = false): Field {
  const { doc, aliases } = annotationsOf(type);
  const [name, optional, tags, embedded] = [String(path.at(-1)), isOptional(type), tagsOf(type), isEmbedded(type)];
  return { name, path, type, value, optional, doc, aliases, tags, embedded, inherited, shadowed: false };
}

/**
 * The fields of an object type, or of an object.
 *
 * @example
 * fieldsOf(typeOf<User>()).map((field) => field.name);
 */
export function fieldsOf(subject: object, { type, view = "own" }: FieldsOptions = {}): Field[] {
  requireChoice("view", view, ["own", "flattened", "all"]);
  const given = typeIn(subject);
  const member = given ? objectTypeOf(given) : memberFor(type && requireType(type), subject);
  if (given && !member) throw invalidDefinition("an object type", given.kind);
  if (!given && formOf(subject) !== "object") throw badValue([], "an object or an object type", subject);
  const value = given ? undefined : subject;
  const deep = view !== "own";
  const fields =
    member?.kind === "object"
      ? declaredFields(member, value, [], deep ? [] : undefined)
      : heldFields(subject, member, deep);
  const nearest = new Map<string, Unshadowed>();
  for (const field of fields) {
    if (field.path.length < (nearest.get(field.name)?.path.length ?? Infinity)) nearest.set(field.name, field);
  }
  const all = fields.map((field) => ({ ...field, shadowed: nearest.get(field.name) !== field }));
  return view === "flattened" ? all.filter(({ embedded, shadowed }) => !embedded && !shadowed) : all;
}

/** `around` holds the types that embed this one, and is absent where embedded fields are not to be opened. */
function declaredFields(type: ObjectType, value: unknown, path: Path, around?: readonly Type[]): Unshadowed[] {
  return [...type.fields].flatMap(([name, declared]) => {
    const field = fieldAt([...path, name], declared, partAt(value, name)?.value, path.length > 0);
    const inner = around && field.embedded ? objectTypeOf(declared) : undefined;
    if (!around || !inner || inner === type || around.includes(inner)) return [field];
    return [field, ...declaredFields(inner, field.value, field.path, [...around, type])];
  });
}

function heldFields(value: object, member: Type | undefined, withInherited: boolean): Unshadowed[] {
  const typeAt = (key: Key): Type => (member && partType(member, key)) ?? t.unknown;
  const own = ownEntries(value).map(([name, item]) => fieldAt([name], typeAt(name), item));
  const inherited = (withInherited ? chainOf(value).slice(1) : []).flatMap((prototype) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([name, { get, enumerable, value: item }]) => {
        return !(name in Object.prototype) && (get || (enumerable && typeof item !== "function"));
      })
      .map(([name]) => fieldAt([name], typeAt(name), Reflect.get(prototype, name, value), true)),
  );
  return [...own, ...inherited];
}
