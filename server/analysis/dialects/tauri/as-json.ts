// A payload is judged as it travels: `invoke` writes it as JSON, and serde reads that.

import * as ts from "typescript/ast";
import {
  type ArgumentShapes,
  alternativesOf,
  annotationsOf,
  anyShape,
  isOptional,
  type Shape,
  type Type,
} from "../../../../shared/analysis.js";
import { nullShape } from "../../checker/unions.js";
import { inferredFrom } from "../../signatures/argument-shapes.js";
import { channel } from "./lower-types.js";

/** What decides how values are written. */
export interface Transport {
  /** The major version of Tauri, where it is known. */
  readonly version: number | undefined;
  /** Whether the workspace may give such values a `toJSON`. Without one, a bigint throws and a set is `{}`. */
  mayHaveToJson(builtIn: "BigInt" | "Set"): boolean;
}

const emptyObject: Shape = { kind: "object", fields: new Map(), exact: true };
const maximumDepth = 12;

/** The object of arguments as Rust receives it. Without one, `invoke` sends an empty object. */
export function receivedArguments(
  { known: [given], open }: ArgumentShapes,
  type: Type,
  transport: Transport,
): ArgumentShapes {
  const payload = (shape: Shape): Shape => {
    if (shape.kind === "union") return { ...shape, members: shape.members.map(payload) };
    if (shape.kind === "constant" && (shape.value === undefined || shape.value === null)) return emptyObject;
    // Bytes travel as a raw body, and a command that reads no key takes anything.
    return shape.kind === "object" || !isOptional(type) ? asJson(shape, [type], transport, 0) : anyShape;
  };
  return { known: [given ? payload(given) : open ? anyShape : emptyObject], open: false };
}

/** The types that may read what stands under a key, or at a position, of a value that one of `targets` reads. */
export function typesUnder(targets: readonly Type[], step: string | number): Type[] {
  return targets.flatMap(alternativesOf).flatMap((type) => {
    if (typeof step === "number")
      return type.kind === "array" ? type.element : type.kind === "tuple" ? type.elements : [];
    if (type.kind !== "object") return type.kind === "record" ? type.value : [];
    return (
      type.fields.get(step) ?? [...type.fields.values()].filter((each) => annotationsOf(each).aliases?.includes(step))
    );
  });
}

/** What a value has become when serde reads it as one of some types. It is `any` where the two do not agree on a form. */
function asJson(shape: Shape, targets: readonly Type[], transport: Transport, depth: number): Shape {
  const types = targets.flatMap(alternativesOf);
  if (depth > maximumDepth || types.length === 0) return shape.kind === "constant" ? shape : anyShape;
  const inner = (part: Shape, readers: readonly Type[]): Shape => asJson(part, readers, transport, depth + 1);
  const element = (part: Shape): Shape => (isOmitted(part) ? nullShape : inner(part, typesUnder(types, 0)));
  // serde also reads a struct from a list of its fields' values.
  const mayBeStruct = depth > 0 && types.some(({ kind }) => kind === "object");
  switch (shape.kind) {
    case "union":
      return { ...shape, members: shape.members.map((member) => inner(member, targets)) };
    case "constant":
      if (typeof shape.value === "bigint") return transport.mayHaveToJson("BigInt") ? anyShape : shape;
      if (typeof shape.value !== "number") return shape;
      if (!Number.isFinite(shape.value)) return nullShape;
      return Math.abs(shape.value) > Number.MAX_SAFE_INTEGER ? anyShape : shape;
    case "primitive":
      // ts-rs and Specta give the type `bigint` to what arrives as a number, so only `BigInt(x)` is surely one.
      return shape.name !== "bigint" || (isMadeByBigInt(shape) && !transport.mayHaveToJson("BigInt"))
        ? shape
        : anyShape;
    case "builtin":
      if (shape.name === "Date") return { kind: "primitive", name: "string" };
      if (shape.name !== "Uint8Array") return emptyObject;
      if (transport.version === 1) return emptyObject;
      return transport.version && !mayBeStruct
        ? { kind: "array", element: { kind: "primitive", name: "number" } }
        : anyShape;
    case "set":
      return transport.mayHaveToJson("Set") ? anyShape : emptyObject;
    case "array":
      return mayBeStruct ? anyShape : { ...shape, element: element(shape.element) };
    case "tuple":
      return mayBeStruct ? anyShape : { ...shape, elements: shape.elements.map(element) };
    case "object": {
      if (["toJSON", "__TAURI_TO_IPC_KEY__", "byteLength"].some((key) => shape.fields.has(key))) return anyShape;
      if (!shape.exact && types.includes(channel)) return anyShape;
      // A variant without data may also be written as `{ Name: null }`.
      const isVariant = types.some(
        (type) => type.kind === "enum" && type.values.some((name) => shape.fields.has(String(name))),
      );
      if (isVariant) return anyShape;
      const fields = [...shape.fields].flatMap(([key, field]) => {
        const readers = typesUnder(types, key);
        // Where its key is needed, a function stays, so that the message can point at it.
        const isNeeded = field.shape.kind === "function" && readers.length > 0 && !readers.some(isOptional);
        if (isNeeded) return [[key, field] as const];
        return isOmitted(field.shape) ? [] : [[key, { ...field, shape: inner(field.shape, readers) }] as const];
      });
      return { ...shape, fields: new Map(fields) };
    }
    default:
      return anyShape;
  }
}

/** JSON leaves such a value out of an object, and writes `null` for it in a list. */
function isOmitted(shape: Shape): boolean {
  return shape.kind === "function" || (shape.kind === "constant" && shape.value === undefined);
}

function isMadeByBigInt(shape: Shape): boolean {
  const node = inferredFrom(shape);
  return node !== undefined && ts.isCallExpression(node) && node.expression.getText() === "BigInt";
}
