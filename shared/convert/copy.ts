import { isPlainObject } from "../errors/describe-value.js";
import { invalidDefinition } from "../errors/error.js";
import { MAX_DEPTH } from "../errors/limits.js";

/** A deep copy of plain data. Instances of other classes, and a value inside itself, are shared. */
export function copy(value: unknown, ancestors?: readonly unknown[]): unknown {
  if (typeof value !== "object" || value === null || ancestors?.includes(value)) return value;
  const chain = [...(ancestors ?? []), value];
  if (chain.length > MAX_DEPTH) throw invalidDefinition(`at most ${MAX_DEPTH} levels in a default`, value);
  const part = (item: unknown): unknown => copy(item, chain);
  const entry = ([key, item]: readonly [unknown, unknown]): [unknown, unknown] => [key, part(item)];
  if (isPlainObject(value)) return Object.fromEntries(Object.entries(value).map(entry));
  switch (value.constructor) {
    case Array:
      return (value as unknown[]).map(part);
    case Set:
      return new Set(Array.from(value as Set<unknown>, part));
    case Map:
      return new Map(Array.from(value as Map<unknown, unknown>, entry));
    case Date:
      return new Date(value as Date);
    case Uint8Array:
      return (value as Uint8Array).slice();
    default:
      return value;
  }
}
