import { assign } from "../convert/assign.js";
import { convert, tryConvert } from "../convert/convert.js";
import { convertTo } from "../convert/custom.js";
import { entriesOf, keyedOf, sameKeyReason } from "../convert/keyed.js";
import { itemsOf } from "../convert/lists.js";
import { fieldMatcher } from "../convert/objects.js";
import { type ConvertOptions, type Settings, settingsFor } from "../convert/settings.js";
import { t } from "../convert/t.js";
import { isInstance } from "../errors/built-ins.js";
import { stepFor } from "../errors/describe-value.js";
import { badValue, type Path } from "../errors/error.js";
import type { Infer } from "../types/infer.js";
import { isOptional, requireType, type Type, type TypeLike } from "../types/type.js";
import { inside } from "./faults.js";
import { formOf, type Key } from "./parts.js";
import { type ObjectType, objectTypeOf, partType, presentMembersOf } from "./structure.js";
import { keyedFields, type TagOptions } from "./tags.js";

export interface FromPlainOptions extends ConvertOptions, TagOptions {
  /** An existing object to take the fields that the data has, as with `assign`. */
  readonly into?: object | undefined;
}

interface Renaming {
  readonly options: FromPlainOptions;
  readonly settings: Settings;
  readonly ancestors: Set<unknown>;
  /** Keeps the members of a recursive union from renaming the same parts over and over. */
  readonly done: Map<Type, Map<unknown, unknown>>;
}

/**
 * The way back from `toPlain`: reads each field under the key that `tag` gives, then converts.
 *
 * @example
 * fromPlain({ user_name: "Ada" }, userType, { tag: "json" }); // { name: "Ada" }
 */
export function fromPlain<Target extends TypeLike>(
  data: unknown,
  type: Target,
  options: FromPlainOptions = {},
): Infer<Target> {
  const state: Renaming = { options, settings: settingsFor(options), ancestors: new Set(), done: new Map() };
  const renamed = rename(data, requireType(type), [], state);
  if (!options.into) return convert(renamed, type, options);
  assign(options.into, renamed, requireType(type), options);
  return options.into;
}

const containers: readonly Type["kind"][] = ["object", "record", "map", "array", "set", "tuple"];

/** The data with the names of fields for its keys. What does not fit the type is left for conversion to refuse. */
function rename(data: unknown, type: Type, path: Path, state: Renaming): unknown {
  const members = presentMembersOf(type);
  const candidates = members.filter(({ kind }) => containers.includes(kind));
  if (data == null || data === "" || !candidates.length) return data;
  if (typeof data === "object" && convertTo in data) return data;
  const attempt = (member: Type): unknown => renameAs(data, member, path, state);
  if (members.length === 1) return attempt(members[0] as Type);
  if (typeof data !== "object" && tryConvert(data, type, { mode: "strict" }).ok) return data;
  const done = state.done.get(type) ?? new Map<unknown, unknown>();
  state.done.set(type, done);
  if (done.has(data)) return done.get(data);
  const attempts = candidates.map(attempt);
  const fitting = attempts.find((each, index) => tryConvert(each, candidates[index] as Type, state.options).ok);
  const renamed = fitting ?? attempts.find((each) => each !== data) ?? data;
  if (typeof data === "object") done.set(data, renamed);
  return renamed;
}

function renameAs(data: unknown, member: Type, path: Path, state: Renaming): unknown {
  const part = (item: unknown, key: Key): unknown =>
    rename(item, partType(member, key) ?? t.unknown, [...path, key], state);
  const visit = (): unknown => {
    if (member.kind !== "object" && member.kind !== "record" && member.kind !== "map") {
      const items = itemsOf(data, member, state.settings);
      if (!items) return data;
      const renamed = Array.from(items, part);
      return isInstance(data, Set) ? new Set(renamed) : renamed;
    }
    if (member.kind === "map" && isPairs(data)) {
      return new Map(
        data.map(([key, item], index) => [rename(key, member.key, [...path, index], state), part(item, index)]),
      );
    }
    const keyed = keyedOf(data, member, state.settings);
    if (!keyed || (member.kind === "object" && member.class && data instanceof member.class)) return data;
    if (member.kind === "object") return renameFields(new Map(entriesOf(keyed)), member, path, state);
    const entries = [...entriesOf(keyed)].map(([key, item]) => [key, part(item, stepFor(key))] as const);
    return isInstance(keyed, Map) ? new Map(entries) : Object.fromEntries(entries);
  };
  // Loose mode wraps a lone value in an array, so the same object may come back without a cycle.
  const isWrapped = formOf(data) === "object" && ["array", "set", "tuple"].includes(member.kind);
  return inside(state.ancestors, typeof data === "object" && !isWrapped ? data : {}, path, visit);
}

function isPairs(data: unknown): data is [unknown, unknown][] {
  return Array.isArray(data) && data.every((pair) => Array.isArray(pair) && pair.length === 2);
}

function renameFields(source: Map<unknown, unknown>, type: ObjectType, path: Path, state: Renaming): unknown {
  const fields = keyedFields(type, state.options);
  const matchKey = fieldMatcher(new Map([...fields].map(([key, field]) => [key, field.type])), state.settings);
  const matchName = fieldMatcher(type.fields, state.settings);
  const result: Record<string, unknown> = {};
  const holderOf = (names: readonly string[]): Record<string, unknown> =>
    names.reduce((holder, name) => {
      if (!Object.hasOwn(holder, name)) holder[name] = {};
      return holder[name] as Record<string, unknown>;
    }, result);
  for (const { path: names } of fields.values()) holderOf(requiredHolders(type, names));
  for (const [written, item] of source) {
    const key = String(stepFor(written));
    const field = fields.get(matchKey(key) as string);
    if (field) {
      const [holder, name] = [holderOf(field.path.slice(0, -1)), field.path.at(-1) as string];
      if (Object.hasOwn(holder, name)) throw badValue([...path, key], "one key for each field", item, sameKeyReason());
      holder[name] = rename(item, field.type, [...path, key], state);
    } else if (key !== "__proto__" && matchName(key) === undefined) {
      // An unknown key is the business of the option `unknownKeys`. One that would reach a field past its tag is not.
      result[key] = item;
    }
  }
  return result;
}

/** The embedded fields around a field, as far as they have to be there even where none of their keys is. */
function requiredHolders(root: ObjectType, names: readonly string[]): readonly string[] {
  let type: ObjectType | undefined = root;
  const end = names.slice(0, -1).findIndex((name) => {
    const field = type?.fields.get(name) as Type;
    type = objectTypeOf(field);
    return isOptional(field);
  });
  return names.slice(0, end);
}
