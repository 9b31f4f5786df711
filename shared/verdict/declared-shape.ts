import { arityOf, slotsOf } from "../convert/binder.js";
import { isOptional, type Type } from "../types/type.js";
import { hasOpaquePart } from "./opaque.js";
import { anyShape, type Shape } from "./shape.js";

const known = new WeakMap<Type, Shape>();

/** The values that TypeScript takes for a type, before any conversion. Where a shape cannot say it, that is any value. */
export function declaredShape(type: Type): Shape {
  if (!known.has(type)) {
    // A recursive type that comes back to itself finds `any`.
    known.set(type, anyShape);
    known.set(type, read(type));
  }
  return known.get(type) as Shape;
}

function read(type: Type): Shape {
  const constant = (value: unknown): Shape => ({ kind: "constant", value }) as Shape;
  switch (type.kind) {
    case "string":
    case "boolean":
      return { kind: "primitive", name: type.kind };
    case "bigint":
    case "int64":
    case "uint64":
      return { kind: "primitive", name: "bigint" };
    case "date":
      return { kind: "builtin", name: "Date" };
    case "bytes":
      return { kind: "builtin", name: "Uint8Array" };
    case "literal":
      return constant(type.value);
    case "enum":
      return unionOf(type.values.map(constant));
    case "union":
      return unionOf(type.members.map(declaredShape));
    case "optional":
    case "default":
    case "nullable":
      return unionOf([declaredShape(type.inner), constant(type.kind === "nullable" ? null : undefined)]);
    case "validated":
    case "annotated":
      return declaredShape(type.inner);
    case "array":
    case "set":
      return { kind: type.kind, element: declaredShape(type.element) };
    case "tuple": {
      const { min, max } = arityOf(slotsOf(type.elements));
      if (max === Infinity) return { kind: "array", element: anyShape };
      const elements = type.elements.map(declaredShape);
      const lengths = Array.from({ length: max - min + 1 }, (_, extra) => min + extra);
      return unionOf(lengths.map((length) => ({ kind: "tuple", elements: elements.slice(0, length) })));
    }
    case "map":
      return { kind: "map", key: declaredShape(type.key), value: declaredShape(type.value) };
    case "record":
      return { kind: "object", fields: new Map(), exact: false, rest: declaredShape(type.value) };
    case "object": {
      const fields = [...type.fields].map(
        ([key, field]) => [key, { shape: declaredShape(field), optional: isOptional(field) }] as const,
      );
      return { kind: "object", fields: new Map(fields), exact: false };
    }
    case "lazy":
      // A lazy type may make new types without end.
      return hasOpaquePart(type) ? anyShape : declaredShape(type.resolve());
    case "unknown":
    case "context":
    case "instance":
    case "rest":
    case "schema":
    case "opaque":
      return anyShape;
    default:
      return { kind: "primitive", name: "number" };
  }
}

function unionOf(shapes: readonly Shape[]): Shape {
  return { kind: "union", members: shapes.flatMap((each) => (each.kind === "union" ? each.members : each)) };
}
