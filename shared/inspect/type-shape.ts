import { valueType } from "../convert/binder.js";
import { ranges } from "../types/ranges.js";
import { isOptional, type Type } from "../types/type.js";
import { anyShape, type Shape } from "../verdict/shape.js";
import { requireShallowType } from "./faults.js";
import { spelledOut } from "./structure.js";

/** What is known about any value of a type. Where a type comes back to itself, nothing is. */
export function shapeOfType(root: Type): Shape {
  const shapes = new Map<Type, Shape>();
  let depth = 0;

  function shapeOf(type: Type): Shape {
    if (!shapes.has(type)) {
      shapes.set(type, anyShape);
      requireShallowType(depth++, type);
      const members = spelledOut(type).map(shapeOfMember);
      depth--;
      shapes.set(type, members.length === 1 ? (members[0] as Shape) : { kind: "union", members });
    }
    return shapes.get(type) as Shape;
  }

  function shapeOfMember(type: Type): Shape {
    switch (type.kind) {
      case "literal":
        return { kind: "constant", value: type.value };
      case "string":
      case "boolean":
      case "number":
        return { kind: "primitive", name: type.kind };
      case "int64":
      case "uint64":
      case "bigint":
        return { kind: "primitive", name: "bigint" };
      case "date":
      case "bytes":
        return { kind: "builtin", name: type.kind === "date" ? "Date" : "Uint8Array" };
      case "array":
      case "rest":
      case "set":
        return { kind: type.kind === "set" ? "set" : "array", element: shapeOf(type.element) };
      case "tuple": {
        const elements = type.elements.map((each) => shapeOf(valueType(each)));
        const isOpen = type.elements.some((each) => each.kind === "rest" || isOptional(each));
        return isOpen ? { kind: "array", element: { kind: "union", members: elements } } : { kind: "tuple", elements };
      }
      case "map":
        return { kind: "map", key: shapeOf(type.key), value: shapeOf(type.value) };
      case "record":
        return { kind: "object", fields: new Map(), exact: true, rest: shapeOf(type.value) };
      case "object": {
        const fields = [...type.fields].map(
          ([key, field]) => [key, { shape: shapeOf(field), optional: isOptional(field) }] as const,
        );
        return { kind: "object", fields: new Map(fields), exact: !type.class };
      }
      default: {
        const isNumber = type.kind in ranges || type.kind === "float32" || type.kind === "duration";
        return isNumber ? { kind: "primitive", name: "number" } : anyShape;
      }
    }
  }

  return shapeOf(root);
}
