import { type ArgumentShapes, alternativesOf, anyShape, type Shape, type Type } from "../../../../shared/analysis.js";
import { nullShape } from "../../checker/unions.js";

const noArguments: Shape = { kind: "object", fields: new Map(), exact: true };
const maximumDepth = 12;

/** The object of arguments as Rust receives it. Without one, `invoke` sends an empty object. */
export function receivedArguments({ known: [given], open }: ArgumentShapes, type: Type): ArgumentShapes {
  const payload = (shape: Shape): Shape => {
    if (shape.kind === "union") return { ...shape, members: shape.members.map(payload) };
    if (shape.kind === "constant" && (shape.value === undefined || shape.value === null)) return noArguments;
    // Bytes travel as a raw body, and a command that reads no key takes anything.
    const readsKeys = alternativesOf(type).every(({ kind }) => kind !== "optional");
    return shape.kind === "object" || (readsKeys && shape.kind !== "builtin") ? asJson(shape, [type], 0) : anyShape;
  };
  return { known: [given ? payload(given) : open ? anyShape : noArguments], open: false };
}

/** What a value has become when serde reads it as one of some types. It is `any` where the two do not agree on a form. */
function asJson(shape: Shape, targets: readonly Type[], depth: number): Shape {
  const types = targets.flatMap(alternativesOf);
  if (depth > maximumDepth || types.length === 0) return shape.kind === "constant" ? shape : anyShape;
  const elements = types.flatMap((type) =>
    type.kind === "array" ? type.element : type.kind === "tuple" ? type.elements : [],
  );
  const element = (part: Shape): Shape =>
    part.kind === "constant" && part.value === undefined ? nullShape : asJson(part, elements, depth + 1);
  // serde also reads a struct from a list of its fields' values.
  const mayBeStruct = depth > 0 && types.some(({ kind }) => kind === "object");
  switch (shape.kind) {
    case "union":
      return { ...shape, members: shape.members.map((member) => asJson(member, targets, depth + 1)) };
    case "constant":
      if (typeof shape.value !== "number") return shape;
      if (!Number.isFinite(shape.value)) return nullShape;
      return Math.abs(shape.value) > Number.MAX_SAFE_INTEGER ? anyShape : shape;
    case "builtin":
      return shape.name === "Date" ? { kind: "primitive", name: "string" } : anyShape;
    case "array":
      return mayBeStruct ? anyShape : { ...shape, element: element(shape.element) };
    case "tuple":
      return mayBeStruct ? anyShape : { ...shape, elements: shape.elements.map(element) };
    case "object": {
      if (["toJSON", "__TAURI_TO_IPC_KEY__", "byteLength"].some((key) => shape.fields.has(key))) return anyShape;
      // A variant without data may also be written as `{ Name: null }`.
      const isVariant = types.some(
        (type) => type.kind === "enum" && type.values.some((name) => shape.fields.has(String(name))),
      );
      if (isVariant) return anyShape;
      const under = (key: string): Type[] =>
        types.flatMap((type) =>
          type.kind === "record" ? type.value : type.kind === "object" ? (type.fields.get(key) ?? []) : [],
        );
      const fields = [...shape.fields]
        .filter(([, { shape: value }]) => value.kind !== "constant" || value.value !== undefined)
        .map(([key, field]) => [key, { ...field, shape: asJson(field.shape, under(key), depth + 1) }] as const);
      return { ...shape, fields: new Map(fields) };
    }
    case "primitive":
      return shape;
    default:
      return anyShape;
  }
}
