import { isPlainObject } from "../errors/describe-value.js";
import { readJson } from "../parsers/json.js";
import type { Type } from "../types/type.js";
import { type Converter, FAILED, latestFault, prependFaultPath, refuse } from "./fault.js";
import { readsAsZero, type Settings } from "./settings.js";

export type Keyed = Record<string, unknown> | Map<unknown, unknown>;

export const SAME_KEY = "another key means the same";

/** Their content is not in their keys, so reading them as objects would lose it. */
const unkeyed = [Set, Date, RegExp, Promise, ArrayBuffer, WeakMap, WeakSet];

/** The object or `Map` that a value offers to an object, record or map, if it offers one. */
export function keyedOf(value: unknown, { kind }: Type, settings: Settings): Keyed | undefined {
  const strict = settings.mode === "strict";
  if (strict && (kind === "map") !== value instanceof Map) return undefined;
  if (isPlainObject(value)) return value;
  if (typeof value === "object" && value !== null) {
    const refused = Array.isArray(value) || ArrayBuffer.isView(value) || unkeyed.some((each) => value instanceof each);
    return refused ? undefined : (value as Keyed);
  }
  if (readsAsZero(value, settings)) return {};
  return typeof value === "string" && !strict ? (readJson(value, "{") as Keyed | undefined) : undefined;
}

export function entriesOf(source: Keyed): Iterable<readonly [unknown, unknown]> {
  return source instanceof Map ? source : Object.entries(source);
}

/** Converts to a map or a record. */
export function dictionaryConverter(
  type: Type,
  settings: Settings,
  convertKey: Converter,
  convertValue: Converter,
): Converter {
  const toMap = type.kind === "map";
  return (value) => {
    const source = keyedOf(value, type, settings);
    if (!source) return refuse(type, value);
    const result = new Map<unknown, unknown>();
    let same = toMap ? value instanceof Map : isPlainObject(value);
    for (const [key, item] of entriesOf(source)) {
      const newKey = convertKey(key);
      if (newKey === FAILED) {
        latestFault.reason ||= "as a key";
        prependFaultPath(key);
        return FAILED;
      }
      if (!toMap && newKey === "__proto__") {
        same = false;
        continue;
      }
      const newItem = result.has(newKey) ? refuse(type, value, SAME_KEY) : convertValue(item);
      if (newItem === FAILED) {
        prependFaultPath(key);
        return FAILED;
      }
      same &&= Object.is(newKey, key) && Object.is(newItem, item);
      result.set(newKey, newItem);
    }
    return same ? value : toMap ? result : Object.fromEntries(result);
  };
}
