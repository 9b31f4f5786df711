import { isInstance } from "../errors/built-ins.js";
import { canonicalJson, readJson } from "../parsers/json.js";
import type { Type } from "../types/type.js";
import { accepts, type Binder, lengthReason } from "./binder.js";
import { type Converter, FAILED, type Fault, gatherFault, refuse, refuseAll } from "./fault.js";
import { readsAsZero, type Settings } from "./settings.js";

/** The elements that a value offers to an array, set or tuple, if it offers any. */
export function itemsOf(value: unknown, { kind }: Type, settings: Settings): readonly unknown[] | undefined {
  const { mode, separator } = settings;
  if (mode === "strict" && !(kind === "set" ? isInstance(value, Set) : Array.isArray(value))) return undefined;
  if (Array.isArray(value)) return value;
  if (isInstance(value, Set)) return [...value];
  if (settings.isExact) return undefined;
  if (readsAsZero(value, settings)) return [];
  if (typeof value === "string") {
    const parsed = readJson(value, "[") as unknown[] | undefined;
    if (parsed) return parsed;
    if (separator) return typeof separator === "function" ? separator(value) : value ? value.split(separator) : [];
  }
  return mode === "loose" && value !== undefined ? [value] : undefined;
}

export function listConverter(type: Type, settings: Settings, convertElement: Converter): Converter {
  const toSet = type.kind === "set";
  return (value) => {
    const items = itemsOf(value, type, settings);
    if (!items) return refuse(type, value);
    if (toSet && settings.mode === "json" && items === value && new Set(items.map(canonicalJson)).size < items.length) {
      return refuse(type, value, "an element is repeated");
    }
    let changed: unknown[] | undefined;
    let faults: Fault[] | undefined;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      const converted = convertElement(item);
      if (converted === FAILED) {
        faults = gatherFault(index, settings, faults);
        if (!faults) return FAILED;
      } else if (!Object.is(converted, item)) {
        changed ??= Array.from(items);
        changed[index] = converted;
      }
    }
    if (faults) return refuseAll(faults);
    if (!toSet) return changed ?? items;
    return !changed && isInstance(value, Set) ? value : new Set(changed ?? items);
  };
}

export function tupleConverter(type: Type, settings: Settings, binder: Binder): Converter {
  return (value) => {
    const items = readsAsZero(value, settings) ? Array(binder.min).fill(null) : itemsOf(value, type, settings);
    if (!items) return refuse(type, value);
    if (!accepts(binder, items.length)) return refuse(type, value, lengthReason(binder));
    const bound = Array.from(items);
    if (!binder.bind(bound)) return FAILED;
    return bound.length === items.length && bound.every((item, index) => Object.is(item, items[index])) ? items : bound;
  };
}
