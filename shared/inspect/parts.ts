import { isInstance } from "../errors/built-ins.js";
import { indexOf } from "./path.js";

export type Key = string | number;

/** How a value keeps its content. That of a `builtin`, such as a promise, is out of reach. */
export type Form = "scalar" | "array" | "set" | "map" | "object" | "date" | "binary" | "builtin";

/** The built-ins that do not name themselves with `Symbol.toStringTag`, and those that may be given keys. */
const sealed = [RegExp, Promise, Number, String, Boolean];

export function formOf(value: unknown): Form {
  if (typeof value !== "object" || value === null) return "scalar";
  if (Array.isArray(value)) return "array";
  if (isInstance(value, Map)) return "map";
  if (isInstance(value, Set)) return "set";
  if (isInstance(value, Date)) return "date";
  if (isInstance(value, ArrayBuffer) || ArrayBuffer.isView(value)) return "binary";
  // A blob, a request or a Temporal value shows no keys, and must not pass for an empty object.
  const isHidden = Symbol.toStringTag in value && !(value instanceof Error) && !Object.keys(value).length;
  return isHidden || sealed.some((each) => value instanceof each) ? "builtin" : "object";
}

export function bytesOf(binary: unknown): Uint8Array {
  if (!ArrayBuffer.isView(binary)) return new Uint8Array(binary as ArrayBuffer);
  return new Uint8Array(binary.buffer, binary.byteOffset, binary.byteLength);
}

/** The text of the built-ins that are nothing but their text. */
export function textOf(value: unknown): string | undefined {
  const isText = value instanceof RegExp || value instanceof URL || value instanceof URLSearchParams;
  return isText ? String(value) : undefined;
}

/** What an object holds. An error keeps its message and cause out of its keys. */
export function ownEntries(value: object): [string, unknown][] {
  const hidden =
    value instanceof Error ? ["message", "cause", "errors"].filter((key) => Object.hasOwn(value, key)) : [];
  return [...new Set([...hidden, ...Object.keys(value)])].map((key) => [key, Reflect.get(value, key)]);
}

/** The parts of a container, each under its key or position. Any other value has none. */
export function partsOf(value: unknown): [unknown, unknown][] {
  const form = formOf(value);
  if (form === "array" || form === "set") return Array.from(value as unknown[], (item, index) => [index, item]);
  if (form === "map") return [...(value as Map<unknown, unknown>)];
  return form === "object" ? ownEntries(value as object) : [];
}

/** An object and its prototypes, short of those that all objects and all functions share. */
export function chainOf(value: object): object[] {
  const chain: object[] = [];
  let link: object | null = value;
  for (; link && link !== Object.prototype && link !== Function.prototype; link = Object.getPrototypeOf(link)) {
    chain.push(link);
  }
  return chain;
}

/** The property that `key` means. A name that every object inherits counts only as the object's own. */
export function propertyOf(value: object, key: Key): PropertyDescriptor | undefined {
  const owners = key in Object.prototype ? [value] : chainOf(value);
  const owner = owners.find((link) => Object.hasOwn(link, key));
  return owner && Object.getOwnPropertyDescriptor(owner, key);
}

/** Whether the part under `key` lies on a prototype, where other objects see it too, so that it is not to be changed. */
export function isShared(holder: unknown, key: Key): boolean {
  return (
    formOf(holder) === "object" &&
    !Object.hasOwn(holder as object, key) &&
    propertyOf(holder as object, key)?.value != null
  );
}

/** The key of a map that a step means: `1` and `"1"` stand for each other where only the other is there. */
export function keyInMap(map: ReadonlyMap<unknown, unknown>, key: Key): Key {
  const other = typeof key === "number" ? String(key) : indexOf(key);
  return other !== undefined && !map.has(key) && map.has(other) ? other : key;
}

/** The part under `key`, if there is one. Functions have no parts, so no path leads on to a `prototype`. */
export function partAt(holder: unknown, key: Key): { value: unknown } | undefined {
  if (isInstance(holder, Map)) {
    const found = keyInMap(holder, key);
    return holder.has(found) ? { value: holder.get(found) } : undefined;
  }
  if (typeof holder !== "string" && formOf(holder) === "scalar") return undefined;
  const object: object = isInstance(holder, Set) && indexOf(key) !== undefined ? [...holder] : Object(holder);
  const property = propertyOf(object, key);
  const isMethod = typeof property?.value === "function" && !Object.hasOwn(object, key);
  return property && !isMethod ? { value: Reflect.get(object, key) } : undefined;
}

/** The keys to suggest in place of an unknown one. */
export function namesIn(holder: unknown): string[] {
  if (isInstance(holder, Map)) return [...holder.keys()].filter((key) => typeof key === "string");
  return formOf(holder) === "object" ? Object.keys(holder as object) : [];
}

/** The class that made an object, or that a prototype belongs to. */
export function classOf(prototype: object | null): { readonly name: string } | undefined {
  const found: unknown = prototype && Object.getOwnPropertyDescriptor(prototype, "constructor")?.value;
  return typeof found === "function" ? found : undefined;
}
