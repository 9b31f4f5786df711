import { isInstance, tagOf } from "../errors/built-ins.js";
import { isPlainObject, stepFor } from "../errors/describe-value.js";
import type { Path } from "../errors/error.js";
import { MAX_DEPTH } from "../errors/limits.js";
import { alternativesOf, isOptional, type Type } from "../types/type.js";
import { compile } from "./compile.js";
import { convertAt, errorAt } from "./convert-at.js";
import { convertersFor, isSettled } from "./custom.js";
import { FAILED, refuse } from "./fault.js";
import { entriesOf, type Keyed, keyedOf, refuseKey, sameKeyReason } from "./keyed.js";
import { fieldMatcher, hasKey, missingKeyReason, unknownKeyReason } from "./objects.js";
import { readsAsAbsent, readsAsZero, type Settings, settingsFor } from "./settings.js";
import { t } from "./t.js";
import { validatedConverter } from "./validated.js";
import { type Step, writeKey } from "./writes.js";

type KeyedType = Extract<Type, { kind: "object" | "record" | "map" }>;

/** The writes that an assignment is to make. None is made until the whole source has been converted. */
export interface MergePlan {
  readonly settings: Settings;
  readonly steps: Step[];
  /** The parts of the source that are being merged, which reveal a cycle. */
  readonly ancestors: Set<unknown>;
}

/** Their content is not in their keys, so writing keys would not change it. */
const UNKEYED = /^(?:Array|Set|Date|RegExp|Promise|ArrayBuffer|WeakMap|WeakSet|URLSearchParams|FormData|Headers)$/;

/** Whether keys can be written to a value, be it through its setters. */
export function isKeyed(value: unknown): value is Keyed {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value) && !UNKEYED.test(tagOf(value));
}

function pathTo(path: Path, key: unknown): Path {
  return [...path, stepFor(key)];
}

export function planWrite(holder: object, key: unknown, value: unknown, path: Path, { steps }: MergePlan): void {
  if (isInstance(holder, Map)) steps.push(writeKey(holder, key, value, path));
  else if (String(key) !== "__proto__") steps.push(writeKey(holder, String(key), value, pathTo(path, key)));
}

/** The one member of a type that the source's keys can be meant for. A source that has to be seen whole has none. */
function memberToMerge(source: unknown, type: Type, settings: Settings): KeyedType | undefined {
  const alternatives = alternativesOf(type);
  const takers = ["object", "record", "map", "unknown", "opaque", "schema", typeof source === "string" && "string"];
  const [member, other] = alternatives.filter((each) =>
    each.kind === "instance" ? source instanceof each.class : takers.includes(each.kind),
  );
  if (other || (member?.kind !== "object" && member?.kind !== "record" && member?.kind !== "map")) return undefined;
  return alternatives.some((each) => isClaimed(source, each, settings)) ? undefined : member;
}

/** Whether a custom converter has an answer, be it a result or a refusal. */
function isClaimed(source: unknown, type: Type, settings: Settings): boolean {
  const links = convertersFor(type, settings);
  if (!links.length || isSettled(source, type, compile(type, settingsFor(settings, { mode: "strict" })))) return false;
  try {
    return links.some((link) => link["~run"](source, type) !== undefined);
  } catch {
    return true;
  }
}

/** Whether a part of the target is of the member's form, and the source is no finished instance to take its place. */
function canTakeKeys(part: object, source: unknown, member: KeyedType): boolean {
  if (member.kind === "object" && member.class)
    return part instanceof member.class && !(source instanceof member.class);
  return (member.kind === "map") === isInstance(part, Map);
}

/** Plans to put the source's keys into `holder`, unless the source can only be converted whole. */
export function planMerge(holder: object, source: unknown, type: Type, path: Path, plan: MergePlan): boolean {
  const member = memberToMerge(source, type, plan.settings);
  const match = member?.kind === "object" ? fieldMatcher(member.fields, plan.settings) : undefined;
  const keyed = member && !readsAsZero(source, plan.settings) && keyedOf(source, member, plan.settings, match);
  if (!keyed || (path.length && !canTakeKeys(holder, source, member))) return false;
  if (plan.ancestors.has(keyed)) throw errorAt(path, refuse(member, source, "a cycle"));
  if (path.length >= MAX_DEPTH)
    throw errorAt(path, refuse(member, source, `nested more than ${MAX_DEPTH} levels deep`));
  plan.ancestors.add(keyed);
  if (member.kind === "object") planFields(holder, keyed, member, path, plan);
  else planEntries(holder, keyed, member, path, plan);
  plan.ancestors.delete(keyed);
  // A validator of the whole has to see the old keys beside the new, so it runs after the writes.
  for (const each of alternativesOf(type).reverse()) {
    if (each.kind !== "validated" || !alternativesOf(each).includes(member)) continue;
    const validate = validatedConverter(each, plan.settings, (value) => value);
    plan.steps.push(() => {
      if (validate(holder) === FAILED) throw errorAt(path, FAILED);
    });
  }
  return true;
}

function planFields(
  holder: object,
  source: Keyed,
  type: KeyedType & { kind: "object" },
  path: Path,
  plan: MergePlan,
): void {
  const match = fieldMatcher(type.fields, plan.settings);
  const given = new Set<string>();
  for (const [written, item] of entriesOf(source)) {
    const at = pathTo(path, written);
    const key = typeof written === "string" || typeof written === "number" ? match(String(written)) : undefined;
    if (key === undefined) {
      if (plan.settings.unknownKeys === "error")
        throw errorAt(at, refuse(type, source, unknownKeyReason(written, type.fields)));
      if (plan.settings.unknownKeys === "keep") planWrite(holder, written, item, path, plan);
      continue;
    }
    if (given.has(key)) throw errorAt(at, refuse(type, source, sameKeyReason));
    if (readsAsAbsent(item, plan.settings)) continue;
    given.add(key);
    planWrite(holder, key, nextValue(holder, key, item, type.fields.get(key) as Type, at, plan), path, plan);
  }
  for (const [key, field] of type.fields) {
    if (given.has(key)) continue;
    const at = pathTo(path, key);
    if (!isInstance(source, Map) && hasKey(source, key) && !readsAsAbsent(source[key], plan.settings)) {
      // A getter of the source's class is not among its entries.
      planWrite(holder, key, nextValue(holder, key, source[key], field, at, plan), path, plan);
    } else if (!(isInstance(holder, Map) ? holder.has(key) : hasKey(holder, key))) {
      if (!isOptional(field)) throw errorAt(at, refuse(field, undefined, missingKeyReason(key, source, match)));
      const fallback = convertAt(at, undefined, field, plan.settings);
      if (fallback !== undefined) planWrite(holder, key, fallback, path, plan);
    }
  }
}

function planEntries(
  holder: object,
  source: Keyed,
  type: KeyedType & { kind: "map" | "record" },
  path: Path,
  plan: MergePlan,
): void {
  const given = new Set<unknown>();
  for (const [written, item] of entriesOf(source)) {
    const at = pathTo(path, written);
    const key = compile(type.kind === "map" ? type.key : t.string, plan.settings)(written);
    if (key === FAILED) throw errorAt(path, refuseKey(written));
    if (given.has(key)) throw errorAt(at, refuse(type, source, sameKeyReason));
    given.add(key);
    if (key === "__proto__" && !isInstance(holder, Map)) continue;
    planWrite(holder, key, nextValue(holder, key, item, type.value, at, plan), path, plan);
  }
}

/**
 * What is to stand under a key. A plain object or map there may be shared, with defaults or with an earlier source, so
 * a copy takes the changes. An instance cannot be copied, and takes them itself.
 */
function nextValue(holder: object, key: unknown, item: unknown, type: Type, path: Path, plan: MergePlan): unknown {
  const present = partOf(holder, key);
  if (!isKeyed(present)) return convertAt(path, item, type, plan.settings);
  const next = isPlainObject(present) ? { ...present } : present.constructor === Map ? new Map(present) : present;
  return planMerge(next, item, type, path, plan) ? next : convertAt(path, item, type, plan.settings);
}

/** A value that lies on a prototype is seen by other objects too, so it is not the holder's to change. */
function partOf(holder: object, key: unknown): unknown {
  if (isInstance(holder, Map)) return holder.get(key);
  const name = String(key);
  if (Object.hasOwn(holder, name)) return Reflect.get(holder, name);
  let link: object | null = Object.getPrototypeOf(holder);
  while (link && !Object.hasOwn(link, name)) link = Object.getPrototypeOf(link);
  const isGetter = link && link !== Object.prototype && Object.getOwnPropertyDescriptor(link, name)?.get;
  return isGetter ? Reflect.get(holder, name) : undefined;
}
