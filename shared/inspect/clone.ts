import { isInstance } from "../errors/built-ins.js";
import { stepFor } from "../errors/describe-value.js";
import type { Path } from "../errors/error.js";
import { type Adapter, adapted } from "./adapters.js";
import { requireShallow } from "./faults.js";
import { bytesOf, formOf, textOf } from "./parts.js";

export interface CloneOptions {
  /** How to copy the instances of classes that have `#private` fields, or that are to be shared. */
  readonly adapters?: readonly Adapter[] | undefined;
}

/** A deep copy that keeps classes, cycles and shared parts. Functions, and objects with hidden content, are shared. */
export function clone<Value>(value: Value, { adapters = [] }: CloneOptions = {}): Value {
  const copies = new Map<unknown, unknown>();

  function copy(source: unknown, path: Path): unknown {
    if (formOf(source) === "scalar") return source;
    if (copies.has(source)) return copies.get(source);
    requireShallow(path, source);
    const custom = adapted(adapters, source);
    const target = custom ? custom.value : shellOf(source as object);
    copies.set(source, target);
    if (!custom && target !== source)
      fill(target as object, source as object, (part, key) => copy(part, [...path, stepFor(key)]));
    return target;
  }

  return copy(value, []) as Value;
}

/** A new object of the same class, with the content that is not in its parts. No constructor of the user's runs. */
function shellOf(source: object): object {
  const shell = builtinShell(source);
  return shell === source ? source : Object.setPrototypeOf(shell, Object.getPrototypeOf(source));
}

function builtinShell(source: object): object {
  switch (formOf(source)) {
    case "array":
      return new Array((source as unknown[]).length);
    case "map":
      return new Map();
    case "set":
      return new Set();
    case "date":
      return new Date((source as Date).getTime());
    case "binary": {
      const { buffer } = new Uint8Array(bytesOf(source));
      // The tag names the built-in class also for a subclass, such as Node's Buffer.
      const View: new (buffer: ArrayBuffer) => object = Reflect.get(
        globalThis,
        Reflect.get(source, Symbol.toStringTag),
      );
      return isInstance(source, ArrayBuffer) ? buffer : new View(buffer);
    }
    case "builtin": {
      if (source instanceof RegExp) return new RegExp(source);
      const text = textOf(source);
      return text === undefined ? source : source instanceof URL ? new URL(text) : new URLSearchParams(text);
    }
    default:
      return source instanceof Error ? new Error() : {};
  }
}

function fill(target: object, source: object, copy: (part: unknown, key: unknown) => unknown): void {
  const form = formOf(source);
  if (form === "binary" || form === "builtin") return;
  if (isInstance(source, Map)) {
    for (const [key, item] of source) Map.prototype.set.call(target, copy(key, key), copy(item, key));
  } else if (isInstance(source, Set)) {
    for (const [index, item] of [...source].entries()) Set.prototype.add.call(target, copy(item, index));
  }
  for (const key of Reflect.ownKeys(source)) {
    if (form === "array" && key === "length") continue;
    const property = Object.getOwnPropertyDescriptor(source, key) as PropertyDescriptor;
    // An error's stack may be an accessor that reads what only the original holds.
    const isData = "value" in property || (source instanceof Error && key === "stack");
    const step = form === "array" && typeof key === "string" && /^\d+$/.test(key) ? Number(key) : key;
    const content = isData ? { value: copy(Reflect.get(source, key), step), writable: true } : property;
    Object.defineProperty(target, key, { ...content, enumerable: property.enumerable === true, configurable: true });
  }
}
