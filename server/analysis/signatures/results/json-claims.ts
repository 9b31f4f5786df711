// A handler in another language writes JSON of a known type, and a script declares a type for it. The declaration is an
// assertion, so it may be narrower than what is sent. It is wrong only where no value that is sent can have it.

import {
  describeShape,
  describeType,
  membersOf,
  type ObjectShape,
  type Shape,
  type Type,
} from "../../../../shared/analysis.js";
import { alternativesIn, isNothing } from "../../checker/unions.js";

/** JSON of a type, and how to tell the objects that may have further keys. */
export interface SentJson {
  readonly type: Type;
  mayHaveOtherKeys(object: Type): boolean;
}

type JsonKind = "null" | "string" | "number" | "boolean" | "list" | "object";

/** Says what is sent in place of what is declared, as in `returns …`. Nothing where the two may agree. */
export function contradictionOf(declared: Shape, sent: SentJson): string | undefined {
  return compare(declared, sent.type, "", sent);
}

function compare(declared: Shape, type: Type, path: string, sent: SentJson): string | undefined {
  const shapes = alternativesIn(declared);
  const types = membersOf(type);
  const present = shapes.filter((shape) => !isNothing(shape));
  const written = types.filter((each) => kindOfType(each) !== "null");
  // Where both may be `null`, the other values still have to agree.
  if (present.length === 0 || (written.length === 0 && present.length < shapes.length)) return undefined;
  if (present.some((shape) => !kindOfShape(shape)) || written.some((each) => !kindOfType(each))) return undefined;
  const inParts = present.flatMap((shape) =>
    written.filter((each) => mayBeSame(shape, each)).map((each) => compareParts(shape, each, path, sent)),
  );
  if (inParts.length > 0) return inParts.includes(undefined) ? undefined : inParts[0];
  return `${describeType(type).replace(/ \| undefined$/, "")}${at(path)}, not ${describeShape(declared)}`;
}

const at = (path: string): string => (path === "[]" ? " in each item" : path && ` at ${path.replace(/^\./, "")}`);

function compareParts(shape: Shape, type: Type, path: string, sent: SentJson): string | undefined {
  if (shape.kind === "array" && type.kind === "array") return compare(shape.element, type.element, `${path}[]`, sent);
  if (shape.kind !== "object") return undefined;
  if (type.kind === "record") return shape.rest && compare(shape.rest, type.value, `${path}[]`, sent);
  return type.kind === "object" ? compareFields(shape, type, path, sent) : undefined;
}

function compareFields(
  shape: ObjectShape,
  type: Extract<Type, { kind: "object" }>,
  path: string,
  sent: SentJson,
): string | undefined {
  for (const [key, field] of shape.fields) {
    const written = type.fields.get(key);
    const inField = written && compare(field.shape, written, `${path}.${key}`, sent);
    if (inField) return inField;
  }
  const unsent = sent.mayHaveOtherKeys(type) ? [] : [...shape.fields].filter(([key]) => !type.fields.has(key));
  const undeclared = [...type.fields.keys()].filter((key) => !shape.fields.has(key));
  const folded = (key: string): string => key.replace(/[_-]/g, "").toLowerCase();
  for (const [key] of unsent) {
    const twin = undeclared.find((each) => folded(each) === folded(key));
    if (twin) return `the key ${JSON.stringify(twin)}${at(path)}, not ${JSON.stringify(key)}`;
  }
  // A script often adds keys of its own to what it gets, so a lacking key counts only where nothing else fits either.
  const [lacking] = unsent.find(([, { optional }]) => !optional) ?? [];
  const isUnrelated = lacking !== undefined && unsent.length === shape.fields.size;
  return isUnrelated ? `no key ${JSON.stringify(lacking)}${at(path)}` : undefined;
}

function mayBeSame(shape: Shape, type: Type): boolean {
  if (shape.kind === "constant" && type.kind === "enum") return type.values.some((value) => value === shape.value);
  return kindOfShape(shape) === kindOfType(type);
}

/** Nothing for a type that says too little, or that JSON lacks and so stands for something else, as `Date` does. */
function kindOfShape(shape: Shape): JsonKind | undefined {
  if (shape.kind === "array" || shape.kind === "tuple") return "list";
  if (shape.kind === "object") return shape.fields.has("byteLength") ? undefined : "object";
  const name = shape.kind === "constant" ? typeof shape.value : shape.kind === "primitive" ? shape.name : undefined;
  return name === "string" || name === "number" || name === "boolean" ? name : undefined;
}

function kindOfType(type: Type): JsonKind | undefined {
  if (type.kind === "literal") return type.value === null ? "null" : undefined;
  if (type.kind === "string" || type.kind === "enum") return "string";
  if (type.kind === "array" || type.kind === "tuple") return "list";
  if (type.kind === "object" || type.kind === "record") return "object";
  return type.kind === "boolean" ? "boolean" : /^(?:u?int\d*|number)$/.test(type.kind) ? "number" : undefined;
}
