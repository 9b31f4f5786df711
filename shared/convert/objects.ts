import { isInstance } from "../errors/built-ins.js";
import { isPlainObject, stepFor } from "../errors/describe-value.js";
import { misspellingHint, unknownAmong } from "../errors/messages.js";
import { aliasesOf } from "../types/annotations.js";
import { isOptional, type Type } from "../types/type.js";
import { objectAccelerator } from "./accelerator.js";
import {
  type Converter,
  FAILED,
  type Failed,
  type Fault,
  gatherFault,
  type Reason,
  refuse,
  refuseAll,
} from "./fault.js";
import { entriesOf, type FieldMatcher, type Keyed, keyedOf, sameKeyReason } from "./keyed.js";
import { readsAsAbsent, readsAsZero, type Settings } from "./settings.js";

/** Gives the field that a key stands for by its aliases and the option `keys`. */
export function fieldMatcher(fields: ReadonlyMap<string, Type>, { keys = "exact" }: Settings): FieldMatcher {
  const fold = (key: string): string =>
    keys === "exact" ? key : (keys === "ignore-style" ? key.replace(/[_-]/g, "") : key).toLowerCase();
  const folded = new Map<string, string>();
  const backwards = [...fields].reverse();
  for (const [field, type] of backwards) for (const alias of aliasesOf(type)) folded.set(fold(alias), field);
  for (const [field] of backwards) folded.set(fold(field), field);
  return (key) => (fields.has(key) ? key : key === "__proto__" ? undefined : folded.get(fold(key)));
}

/** Whether an object has a key, through its class too, but never through what all objects inherit. */
export function hasKey(source: object, key: string): boolean {
  return key in Object.prototype ? Object.hasOwn(source, key) : key in source;
}

/** Says that `key` is missing from `source`, and names a key there that stands for no field and looks like a slip for it. */
export function missingKeyReason(key: string, source: Keyed, match: FieldMatcher): Reason {
  return (_got, expected) => {
    const written = isInstance(source, Map)
      ? Array.from(source.keys(), (each) => `${stepFor(each)}`)
      : Object.keys(source);
    const unused = written.filter((each) => match(each) === undefined);
    return `expected ${expected}, but the key is missing${misspellingHint(key, unused)}`;
  };
}

/** Says that an object type has no field for `key`, and suggests the nearest one. */
export function unknownKeyReason(key: unknown, fields: ReadonlyMap<string, Type>): Reason {
  return () => unknownAmong("key", key as string, fields.keys()).message;
}

/** A field of an object type, ready to be converted. */
export interface CompiledField {
  readonly key: string;
  readonly convert: Converter;
  /** Refuses an object that lacks the key. An optional field has none. */
  readonly refuseMissing: ((source: Keyed) => Failed) | undefined;
  /** Whether every object inherits the key, so that only an own one counts. */
  readonly inherited: boolean;
}

export function objectConverter(
  type: Extract<Type, { kind: "object" }>,
  settings: Settings,
  compile: (type: Type) => Converter,
): Converter {
  const match = fieldMatcher(type.fields, settings);
  const fields: CompiledField[] = [...type.fields].map(([key, field]) => ({
    key,
    convert: compile(field),
    refuseMissing: isOptional(field)
      ? undefined
      : (source) => refuse(field, undefined, missingKeyReason(key, source, match)),
    inherited: key in Object.prototype,
  }));
  const { unknownKeys = "drop", keys = "exact" } = settings;

  /** Reads each field under its own name, or under the key that `spellings` gives, and adds it to `result`. */
  function convertFields(
    source: Record<string, unknown>,
    result: Record<string, unknown>,
    spellings?: ReadonlyMap<string, string>,
    faults?: Fault[],
  ): unknown {
    let same = true;
    for (const { key, convert, refuseMissing, inherited } of fields) {
      const spelled = spellings?.get(key) ?? key;
      const item = inherited && !Object.hasOwn(source, spelled) ? undefined : source[spelled];
      const absent = item === undefined ? !hasKey(source, spelled) : readsAsAbsent(item, settings);
      const converted = !absent ? convert(item) : refuseMissing ? refuseMissing(source) : convert(undefined);
      if (converted === FAILED) {
        faults = gatherFault(spelled, settings, faults);
        if (!faults) return FAILED;
      }
      if (!absent || converted !== undefined) result[key] = converted;
      same &&= spelled === key && Object.is(converted, item);
    }
    if (faults) return refuseAll(faults);
    if (!same || !isPlainObject(source)) return result;
    for (const key in source) if (!Object.hasOwn(result, key)) return result;
    return source;
  }

  /** The general route, which looks at every key of the value. */
  function convertEntries(value: unknown): unknown {
    const keyed = keyedOf(value, type, settings, match);
    if (!keyed) return refuse(type, value);
    const source: Record<string, unknown> = isInstance(keyed, Map) ? Object.create(null) : keyed;
    const result: Record<string, unknown> = {};
    const spellings = new Map<string, string>();
    let faults: Fault[] | undefined;
    for (const [written, item] of entriesOf(keyed)) {
      const key = typeof written === "number" ? String(written) : written;
      const field = typeof key === "string" ? match(key) : undefined;
      if (field === undefined ? unknownKeys === "error" : spellings.has(field)) {
        refuse(type, value, field === undefined ? unknownKeyReason(key, type.fields) : sameKeyReason);
        faults = gatherFault(key, settings, faults);
        if (!faults) return FAILED;
      }
      if (typeof key !== "string" || key === "__proto__") continue;
      if (source !== keyed) source[key] = item;
      if (field === undefined) {
        if (unknownKeys === "keep") result[key] = item;
      } else spellings.set(field, key);
    }
    if (readsAsZero(value, settings))
      for (const { key, refuseMissing } of fields) if (refuseMissing) source[key] = null;
    const converted = convertFields(source, result, spellings, faults);
    return converted === source && source !== value ? result : converted;
  }

  const isDirect =
    unknownKeys === "drop" && keys === "exact" && ![...type.fields.values()].some((field) => aliasesOf(field).length);
  const convertDirectly: Converter = (value) =>
    isPlainObject(value) ? convertFields(value, {}) : convertEntries(value);
  const isUsual = !settings["~faults"] && settings.blank !== "absent";
  const toPlain = isDirect
    ? (isUsual && objectAccelerator.wrap?.(convertDirectly, fields)) || convertDirectly
    : convertEntries;
  const of = type.class;
  if (!of) return toPlain;
  return (value) => {
    const isOfClass = value instanceof of;
    const source = value as Record<string, unknown>;
    const plain = isOfClass
      ? convertFields(source, {})
      : settings.mode === "strict"
        ? refuse(type, value)
        : toPlain(value);
    if (plain === FAILED) return plain;
    if (isOfClass && Object.entries(plain as object).every(([key, item]) => Object.is(item, source[key]))) return value;
    // Defined and not assigned, so that no setter runs on an instance whose constructor has not.
    return Object.create(
      isOfClass ? Object.getPrototypeOf(value) : of.prototype,
      Object.getOwnPropertyDescriptors({ ...(isOfClass && source), ...(plain as object) }),
    );
  };
}
