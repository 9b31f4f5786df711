import { type ArgumentShapes, anyShape, type ObjectShape, type Shape } from "../../../shared/analysis.js";
import { nullShape, undefinedShape, unionShape } from "../checker/unions.js";

const text: Shape = { kind: "primitive", name: "string" };
const emptyObject: Shape = { kind: "object", fields: new Map(), exact: true };

/**
 * The arguments of a call that travels as JSON. A value that JSON changes counts both as it is sent and as it arrives,
 * because a handler's types may describe either, and a project may use a parser that keeps more than JSON does.
 */
export function throughJson({ known, open }: ArgumentShapes): ArgumentShapes {
  return { known: known.map(asItem), open };
}

function asItem(shape: Shape): Shape {
  return sentOrArrived(shape, nullShape);
}

/** `omitted` is what becomes of a value that JSON cannot write: `null` in a list, and nothing under a key. */
function sentOrArrived(shape: Shape, omitted: Shape): Shape {
  const or = (arrived: Shape): Shape => unionShape([shape, arrived]);
  switch (shape.kind) {
    case "any":
    case "primitive":
      return shape;
    case "constant":
      if (shape.value === undefined) return omitted === nullShape ? or(omitted) : shape;
      return typeof shape.value === "number" && !Number.isFinite(shape.value) ? or(nullShape) : shape;
    case "function":
      return or(omitted);
    case "builtin":
      // Each transport has its own way with binary data.
      return shape.name === "Uint8Array" ? anyShape : or(shape.name === "Date" ? text : emptyObject);
    case "set":
    case "map":
      return or(emptyObject);
    case "array":
      return { ...shape, element: asItem(shape.element) };
    case "tuple":
      return { ...shape, elements: shape.elements.map(asItem) };
    case "union":
      return unionShape(shape.members.map((member) => sentOrArrived(member, omitted)));
    case "object":
      return shape.fields.has("toJSON") ? anyShape : withArrivedFields(shape);
  }
}

function withArrivedFields(shape: ObjectShape): Shape {
  const asField = (value: Shape): Shape => sentOrArrived(value, undefinedShape);
  const fields = new Map([...shape.fields].map(([key, field]) => [key, { ...field, shape: asField(field.shape) }]));
  return { ...shape, fields, ...(shape.rest && { rest: asField(shape.rest) }) };
}
