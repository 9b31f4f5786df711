import { stepFor } from "../errors/describe-value.js";
import { badValue, type Path } from "../errors/error.js";
import { requireType, type Type, type TypeLike } from "../types/type.js";
import { type Adapter, adapted } from "./adapters.js";
import { inside } from "./faults.js";
import { isZero } from "./is-zero.js";
import { bytesOf, formOf, type Key, partAt, partsOf, textOf } from "./parts.js";
import { memberFor, partType } from "./structure.js";
import { keyedFields, type TagOptions } from "./tags.js";

export interface ToPlainOptions extends TagOptions {
  /** The type of the value. Only its fields are taken then, under the keys that `tag` gives. */
  readonly type?: TypeLike | undefined;
  /** The first that fits a value replaces it, and what it returns is taken as it is. */
  readonly adapters?: readonly Adapter[] | undefined;
}

/**
 * A copy made only of primitives, arrays and plain objects.
 *
 * @throws {CallsightError} `argument-type` for a cycle, or for a value such as a promise, whose content is out of reach.
 * @example
 * toPlain(server, { type: serverType, tag: "json" }); // { name: "gopher", id: 7 }
 */
export function toPlain(value: unknown, options: ToPlainOptions = {}): unknown {
  const ancestors = new Set<unknown>();

  function reduce(source: unknown, type: Type | undefined, path: Path): unknown {
    const custom = options.adapters && adapted(options.adapters, source, type);
    if (custom) return custom.value;
    if (formOf(source) === "scalar")
      return typeof source === "function" || typeof source === "symbol" ? undefined : source;
    return inside(ancestors, source, path, () => reduceObject(source as object, memberFor(type, source), path));
  }

  function reduceObject(source: object, member: Type | undefined, path: Path): unknown {
    const part = (item: unknown, key: Key): unknown => reduce(item, member && partType(member, key), [...path, key]);
    switch (formOf(source)) {
      case "array":
      case "set":
        return Array.from(source as unknown[], part);
      case "date":
        return (source as Date).toJSON();
      case "binary":
        return Array.from(Symbol.iterator in source ? (source as Uint8Array) : bytesOf(source));
      case "builtin": {
        const content = textOf(source) ?? ownJson(source) ?? source.valueOf?.();
        if (content === undefined || content === source) throw badValue(path, "a value with plain content", source);
        return reduce(content, undefined, [...path, "toJSON"]);
      }
      case "map": {
        const keyType = member?.kind === "map" ? member.key : undefined;
        const pairs = partsOf(source).map(
          ([key, item]) => [reduce(key, keyType, [...path, stepFor(key)]), part(item, stepFor(key))] as const,
        );
        const names = new Set(
          pairs.map(([key]) => (formOf(key) === "scalar" && key != null ? String(key) : "__proto__")),
        );
        return names.size === pairs.length && !names.has("__proto__") ? Object.fromEntries(pairs) : pairs;
      }
      default: {
        if (member?.kind === "object") {
          return recordOf(
            [...keyedFields(member, options)].map(([key, field]) => {
              const item = field.path.reduce<unknown>((holder, name) => partAt(holder, name)?.value, source);
              return [
                key,
                field.omitEmpty && isZero(item) ? undefined : reduce(item, field.type, [...path, ...field.path]),
              ];
            }),
          );
        }
        const own = ownJson(source);
        if (own !== undefined && own !== source) return reduce(own, undefined, [...path, "toJSON"]);
        return recordOf(partsOf(source).map(([key, item]) => [key as string, part(item, key as string)]));
      }
    }
  }

  return reduce(value, options.type && requireType(options.type), []);
}

function ownJson(source: object): unknown {
  const toJSON: unknown = Reflect.get(source, "toJSON");
  return typeof toJSON === "function" ? (toJSON.call(source) ?? null) : undefined;
}

function recordOf(entries: readonly (readonly [string, unknown])[]): Record<string, unknown> {
  return Object.fromEntries(entries.filter(([key, item]) => item !== undefined && key !== "__proto__"));
}
