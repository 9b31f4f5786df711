import { isInstance, isThenable, tagOf } from "../errors/built-ins.js";
import { isPlainObject } from "../errors/describe-value.js";
import { readJson } from "../parsers/json.js";
import { layersOf, type Type } from "../types/type.js";
import {
  type Converter,
  FAILED,
  type Failed,
  type Fault,
  gatherFault,
  latestFault,
  prependFaultPath,
  refuse,
  refuseAll,
} from "./fault.js";
import { itemsOf } from "./lists.js";
import { readsAsAbsent, readsAsZero, type Settings } from "./settings.js";

export type Keyed = Record<string, unknown> | Map<unknown, unknown>;

export function sameKeyReason(): string {
  return "another key means the same";
}

/** Gives the field that a key stands for, if there is one. */
export type FieldMatcher = (key: string) => string | undefined;

/** The object or `Map` that a value offers to an object, record or map, if it offers one. */
export function keyedOf(value: unknown, type: Type, settings: Settings, match?: FieldMatcher): Keyed | undefined {
  const { mode, isExact } = settings;
  if (mode === "strict" && (type.kind === "map") !== isInstance(value, Map)) return undefined;
  if (isPlainObject(value) || isInstance(value, Map)) return value;
  if (typeof value === "object" && value !== null) {
    if (!/^(URLSearchParams|FormData|Headers)$/.test(tagOf(value)))
      return isReadable(value, type) ? (value as Keyed) : undefined;
    return isExact ? undefined : groupEntries(value as Iterable<[string, unknown]>, type, settings, match);
  }
  if (readsAsZero(value, settings)) return {};
  return typeof value === "string" && !isExact ? (readJson(value, "{") as Keyed | undefined) : undefined;
}

/** Whether an instance has its content in its keys. One that hides it, as a blob does, would pass for an empty object. */
function isReadable(value: object, type: Type): boolean {
  const hasKeys = Object.keys(value).length > 0;
  const isOrdinary = /^(?:Object|Error)$/.test(tagOf(value));
  if (isThenable(value)) return false;
  if (Symbol.iterator in value) return isOrdinary && hasKeys;
  // The platform's objects, such as a URL, have getters in place of keys. They serve where those cover every field.
  const fields = type.kind === "object" ? [...type.fields.keys()] : [];
  return isOrdinary || hasKeys || (fields.length > 0 && fields.every((key) => key in value));
}

/** A repeated key gives an array. So does a single one where a list is wanted, unless its text spells a list. */
function groupEntries(
  entries: Iterable<[string, unknown]>,
  type: Type,
  settings: Settings,
  match?: FieldMatcher,
): Keyed {
  const fields = type.kind === "object" ? type.fields : undefined;
  // Headers give their names in lower case, however they were written.
  const names = fields && tagOf(entries) === "Headers" ? [...fields.keys()] : [];
  const groups = new Map<string, unknown[]>();
  for (const [key, item] of entries) groups.get(key)?.push(item) ?? groups.set(key, [item]);
  return new Map(
    Array.from(groups, ([written, items]) => {
      const key = names.find((name) => name.toLowerCase() === written) ?? written;
      const wanted = fields ? fields.get(match?.(key) ?? key) : (type as { value?: Type }).value;
      const list = wanted && layersOf(wanted).find((layer) => "element" in layer);
      const isList = list && !itemsOf(items[0], list, settings) && !(fields && readsAsAbsent(items[0], settings));
      return [key, items.length > 1 || isList ? items : items[0]];
    }),
  );
}

export function entriesOf(source: Keyed): Iterable<readonly [unknown, unknown]> {
  return isInstance(source, Map) ? source : Object.entries(source);
}

/** Says of the latest refusal that it is about a key itself, and not about the value under it. */
function refuseAsKey(): Failed {
  latestFault.reason ||= "as a key";
  return FAILED;
}

export function refuseKey(key: unknown): Failed {
  prependFaultPath(key);
  return refuseAsKey();
}

/** The keys of a JSON object are text. In the mode `json`, a number or a boolean among them has just one spelling. */
export function jsonKeyConverter(type: Type, exact: Converter, lenient: Converter): Converter {
  return (key) => {
    const converted = exact(key);
    if (converted !== FAILED) return converted;
    const read = lenient(key);
    return read !== FAILED && `${read}` === key ? read : refuse(type, key);
  };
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
    let same = toMap ? isInstance(value, Map) : isPlainObject(value);
    let faults: Fault[] | undefined;
    for (const [key, item] of entriesOf(source)) {
      const newKey = convertKey(key);
      if (!toMap && newKey === "__proto__") {
        same = false;
        continue;
      }
      const newItem =
        newKey === FAILED
          ? refuseAsKey()
          : result.has(newKey)
            ? refuse(type, value, sameKeyReason)
            : convertValue(item);
      if (newItem === FAILED) {
        faults = gatherFault(key, settings, faults);
        if (!faults) return FAILED;
      }
      same &&= Object.is(newKey, key) && Object.is(newItem, item);
      result.set(newKey, newItem);
    }
    if (faults) return refuseAll(faults);
    return same ? value : toMap ? result : Object.fromEntries(result);
  };
}
