import { type ArgumentShapes, anyShape, type Shape } from "../../../shared/analysis.js";
import { alternativesIn, nullShape, undefinedShape, unionShape } from "../checker/unions.js";
import type { Files } from "../store/files.js";
import type { Plain } from "./callable.js";

const text: Shape = { kind: "primitive", name: "string" };
const emptyObject: Shape = { kind: "object", fields: new Map(), exact: true };

/**
 * The arguments of a call that travels as JSON. A value that JSON changes counts both as it is sent and as it arrives,
 * because a handler's types may describe either, and a project may use a parser that keeps more than JSON does.
 */
export function throughJson(files: Files, { known, open }: ArgumentShapes): ArgumentShapes {
  // JSON cannot write a bigint, unless the program says how with `BigInt.prototype.toJSON = …`.
  const writesBigInt = (): boolean => files.holding("BigInt").some((file) => files.code(file).includes("toJSON"));
  const isBigInt = (shape: Shape): boolean =>
    shape.kind === "constant" ? typeof shape.value === "bigint" : shape.kind === "primitive" && shape.name === "bigint";
  const written = (shape: Shape): Shape => (isBigInt(shape) && writesBigInt() ? anyShape : withParts(shape, written));
  return { known: known.map((shape) => asItem(written(shape))), open };
}

/** A handler whose type says `Date` gets text whether a `Date` or text is sent, so the two are the same to it. */
export function takingJson(callable: Plain): Plain {
  const taken = (shape: Shape): Shape =>
    shape.kind === "builtin" && shape.name === "Date" ? unionShape([shape, text]) : withParts(shape, taken);
  const overloads = callable.overloads.map((overload) => ({
    ...overload,
    parameters: overload.parameters.map((each) => ({ ...each, shape: taken(each.shape) })),
  }));
  return { ...callable, overloads };
}

/** A shape with each of its direct parts changed. One without parts stays the same object. */
function withParts(shape: Shape, change: (part: Shape) => Shape): Shape {
  switch (shape.kind) {
    case "array":
      return { ...shape, element: change(shape.element) };
    case "tuple":
      return { ...shape, elements: shape.elements.map(change) };
    case "union":
      return { ...shape, members: shape.members.flatMap((member) => alternativesIn(change(member))) };
    case "object": {
      const fields = new Map([...shape.fields].map(([key, field]) => [key, { ...field, shape: change(field.shape) }]));
      return { ...shape, fields, ...(shape.rest && { rest: change(shape.rest) }) };
    }
    default:
      return shape;
  }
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
    case "tuple":
      return withParts(shape, asItem);
    case "union":
      return unionShape(shape.members.map((member) => sentOrArrived(member, omitted)));
    case "object":
      return shape.fields.has("toJSON") ? anyShape : withParts(shape, (field) => sentOrArrived(field, undefinedShape));
  }
}
