import { isInstance } from "../errors/built-ins.js";
import { isPlainObject } from "../errors/describe-value.js";
import { MAX_DEPTH } from "../errors/limits.js";

/** A value in the JSON form that converts back to it, or `undefined` where it has none. */
export function jsonValue(value: unknown, ancestors: readonly unknown[] = []): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : undefined;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (isInstance(value, Date)) return value.toJSON() ?? undefined;
  if (ancestors.length >= MAX_DEPTH || ancestors.includes(value)) return undefined;
  const part = (item: unknown): unknown => jsonValue(item, [...ancestors, value]);
  if (Array.isArray(value) || isInstance(value, Set) || isInstance(value, Uint8Array)) {
    const items = Array.from(value as Iterable<unknown>, part);
    return items.includes(undefined) ? undefined : items;
  }
  if (!isInstance(value, Map) && !isPlainObject(value)) return undefined;
  const entries = (isInstance(value, Map) ? [...value] : Object.entries(value))
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => [part(key), part(item)]);
  const fits = entries.every(([key, item]) => key !== undefined && typeof key !== "object" && item !== undefined);
  return fits ? Object.fromEntries(entries) : undefined;
}
