import { isInstance } from "../errors/built-ins.js";
import { isPlainObject } from "../errors/describe-value.js";
import { anyShape, type FieldShape, type Primitive, type Shape } from "./shape.js";

/** Deeper parts count as unknown, which also ends a shape that holds itself. */
const MAX_SHAPE_DEPTH = 1000;

/** The one value that a shape stands for, if it stands for only one. A set or a map counts with `takesCollections`. */
export function constantOf(shape: Shape, takesCollections = false): { value: unknown } | undefined {
  return read(shape, 0, takesCollections);
}

function read(shape: Shape, depth: number, takesCollections: boolean): { value: unknown } | undefined {
  if (shape.kind === "constant") return { value: shape.value };
  if (depth > MAX_SHAPE_DEPTH) return undefined;
  if (shape.kind === "union") {
    const [only, other] = shape.members;
    return only && !other ? read(only, depth + 1, takesCollections) : undefined;
  }
  if (takesCollections && (shape.kind === "set" || shape.kind === "map") && shape.items) {
    const items = read({ kind: "tuple", elements: shape.items }, depth + 1, takesCollections)?.value as
      | [unknown, unknown][]
      | undefined;
    if (shape.kind === "set") return items && { value: new Set(items) };
    return items?.every(Array.isArray) ? { value: new Map(items) } : undefined;
  }
  const parts = knownParts(shape);
  if (!parts) return undefined;
  const entries: [string, unknown][] = [];
  for (const [key, part] of Object.entries(parts)) {
    const constant = read(part, depth + 1, takesCollections);
    if (!constant) return undefined;
    entries.push([key, constant.value]);
  }
  return { value: Array.isArray(parts) ? entries.map(([, value]) => value) : Object.fromEntries(entries) };
}

/** For a literal whose keys are all certain: that array or object, with shapes in place of its values. */
export function knownParts(shape: Shape): readonly Shape[] | Record<string, Shape> | undefined {
  if (shape.kind === "tuple") return shape.elements;
  if (shape.kind !== "object" || !shape.exact || shape.rest) return undefined;
  const fields = [...shape.fields];
  if (fields.some(([, field]) => field.optional)) return undefined;
  return Object.fromEntries(fields.map(([key, field]) => [key, field.shape]));
}

const builtins = { Date, Uint8Array, Promise, RegExp } as const;

/** The narrowest shape that a value has. */
export function shapeOf(value: unknown): Shape {
  return describe(value, new Set());
}

function describe(value: unknown, ancestors: Set<unknown>): Shape {
  if (typeof value === "function") return { kind: "function" };
  if (typeof value === "symbol") return { kind: "primitive", name: "symbol" };
  if (typeof value !== "object" || value === null) return { kind: "constant", value: value as Primitive };
  if (ancestors.has(value) || ancestors.size > MAX_SHAPE_DEPTH) return anyShape;
  ancestors.add(value);
  const shape = describeObject(value, (part) => describe(part, ancestors));
  ancestors.delete(value);
  return shape;
}

function describeObject(value: object, part: (value: unknown) => Shape): Shape {
  const anyOf = (values: Iterable<unknown>): Shape => ({ kind: "union", members: Array.from(values, part) });
  if (Array.isArray(value)) return { kind: "tuple", elements: Array.from(value, part) };
  if (isInstance(value, Set)) return { kind: "set", element: anyOf(value) };
  if (isInstance(value, Map)) return { kind: "map", key: anyOf(value.keys()), value: anyOf(value.values()) };
  const name = (Object.keys(builtins) as (keyof typeof builtins)[]).find((each) =>
    isInstance<unknown>(value, builtins[each]),
  );
  if (name) return { kind: "builtin", name };
  const fields = new Map<string, FieldShape>();
  for (const [key, item] of Object.entries(value)) fields.set(key, { shape: part(item), optional: false });
  return { kind: "object", fields, exact: isPlainObject(value) };
}
