import { isInstance } from "../errors/built-ins.js";
import { isPlainObject } from "../errors/describe-value.js";
import type { Class, Type } from "../types/type.js";
import { t } from "./t.js";

/** The type that a value suggests for whatever is to take its place. */
export function presentType(value: unknown): Type {
  const scalar = scalarType(value);
  if (scalar) return scalar;
  if (typeof value === "function") return t.instance(Function);
  if (typeof value !== "object" || value === null) return t.unknown;
  if (Array.isArray(value)) return t.array(commonType(value));
  if (isInstance(value, Set)) return t.set(commonType(value));
  if (isInstance(value, Map)) return t.map(commonType(value.keys()), commonType(value.values()));
  const keys = writableKeys(value);
  // Lazy, so that only the parts that are assigned to are looked at, and a value may hold itself.
  const field = (key: string): [string, Type] => [key, t.lazy(() => presentType(Reflect.get(value, key)))];
  const fields = t.object(Object.fromEntries(keys.map(field)));
  if (isPlainObject(value)) return keys.length ? fields : t.record(t.unknown);
  const of: unknown = Object.getPrototypeOf(value).constructor;
  if (typeof of !== "function" || of === Object) return fields;
  return keys.length ? t.union([t.instance(of as Class), fields]) : t.instance(of as Class);
}

function scalarType(value: unknown): Type | undefined {
  const name = typeof value;
  if (name === "string" || name === "number" || name === "bigint" || name === "boolean") return t[name];
  return isInstance(value, Date) ? t.date : isInstance(value, Uint8Array) ? t.bytes : undefined;
}

/** Elements say what a new one is only where they all are one kind of scalar. */
function commonType(items: Iterable<unknown>): Type {
  const types = new Set(Array.from(items, scalarType));
  return (types.size === 1 && [...types][0]) || t.unknown;
}

/** An object's own keys, and the setters of its classes. */
function writableKeys(value: object): string[] {
  const keys = Object.keys(value);
  let link: object | null = Object.getPrototypeOf(value);
  for (; link && link !== Object.prototype; link = Object.getPrototypeOf(link)) {
    for (const [key, { set }] of Object.entries(Object.getOwnPropertyDescriptors(link))) if (set) keys.push(key);
  }
  return keys;
}
