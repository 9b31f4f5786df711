import { isInstance } from "./built-ins.js";

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A key as it is written in an object literal. */
export function describeKey(key: string): string {
  return /^[a-z_$][\w$]{0,59}$/i.test(key) ? key : describeValue(key);
}

/** Whether a value is an object of no class. One from another realm, such as a frame or a `vm` context, counts. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Spaces other than the plain one, and what takes no room. Only single code units, which one escape can show. */
const INVISIBLE = /[^\S ]|(?=\p{C})[\0-\uffff]/gu;

export function escapeCharacter(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A value for a message: short, on one line, and whatever its size or cycles. */
export function describeValue(value: unknown, depth: number = 2): string {
  if (typeof value === "string") return JSON.stringify(shorten(value, 60)).replace(INVISIBLE, escapeCharacter);
  if (typeof value === "bigint") return `${shorten(String(value), 60)}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return shorten(String(value), 60);
  if (isInstance(value, Date)) return value.toJSON() ?? "an invalid date";
  const list = <Item>(items: Item[], describe: (item: Item) => string): string =>
    depth ? shorten(items.slice(0, 30).map(describe).join(", "), 60) : "…";
  if (Array.isArray(value)) return `[${list(value, (item) => describeValue(item, depth - 1))}]`;
  if (!isPlainObject(value)) return `an instance of ${Object.getPrototypeOf(value).constructor?.name || "a class"}`;
  const keys = Object.keys(value);
  return keys.length
    ? `{ ${list(keys, (key) => `${describeKey(key)}: ${describeValue(value[key], depth - 1)}`)} }`
    : "{}";
}

/** A key as a step of a path. One that is neither text nor a number, as a map may have, is described in words. */
export function stepFor(key: unknown): string | number {
  return typeof key === "string" || typeof key === "number" ? key : describeValue(key);
}

export function describeChoices(values: readonly unknown[]): string {
  return values.map((value) => describeValue(value)).join(" | ");
}
