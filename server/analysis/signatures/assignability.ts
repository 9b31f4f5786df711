import type { ObjectShape, Shape } from "../../../shared/analysis.js";
import { isNothing } from "../checker/unions.js";
import { isInferred } from "./argument-shapes.js";
import { type Demand, isDemand } from "./demands.js";

/** Why TypeScript would refuse a value, and where in it. */
export interface Mismatch {
  readonly path: readonly (string | number)[];
  readonly source: Shape;
  readonly target: Shape;
  /** A required field that the source lacks. */
  readonly missing?: string;
}

export interface AssignOptions {
  readonly checksNull: boolean;
  /** Whether one fitting member is enough for a union, and a string may be the very one that is wanted. */
  readonly lenient: boolean;
  /** Whether the source has to show that it fits, so that what is not known of it is a mismatch too. */
  readonly needsProof?: boolean;
}

/**
 * TypeScript's assignability, on shapes. Shapes can be compared across projects and keep a literal's exact value,
 * which the checker's own relation can do for neither. It finds a subset of what TypeScript finds, never more.
 */
export function mismatchOf(source: Shape, target: Shape, given: AssignOptions): Mismatch | undefined {
  if (target.kind === "any") return undefined;
  const here: Mismatch = { path: [], source, target };
  if (source.kind === "any") return given.needsProof ? here : undefined;
  const options = (isInferred(source) && !given.needsProof) || isDemand(target) ? { ...given, lenient: true } : given;
  if (source.kind === "union") {
    const refused = source.members.filter((member) => mismatchOf(member, target, options));
    return refused.length > (options.lenient ? source.members.length - 1 : 0) ? here : undefined;
  }
  if (isDemand(target)) return demandMismatch(source, target, options);
  if (isNothing(source) && !options.checksNull) return undefined;
  if (target.kind === "union") {
    const wanted = target.members.filter((member) => !isNothing(member));
    // TypeScript spreads a discriminant that is a union over the members.
    const inner =
      wanted.length > 1 && source.kind !== "primitive" && !options.needsProof ? { ...options, lenient: true } : options;
    const mismatches = target.members.map((member) => mismatchOf(source, member, inner));
    if (mismatches.includes(undefined)) return undefined;
    const meant = wanted.length === 1 ? wanted : wanted.filter((member) => sharesTags(source, member));
    const only = meant.length === 1 ? mismatches[target.members.indexOf(meant[0] as Shape)] : undefined;
    return only && (only.path.length > 0 || only.missing !== undefined) ? only : here;
  }
  const within = (key: string | number | undefined, part: Shape, wanted: Shape): Mismatch | undefined => {
    const inner = mismatchOf(part, wanted, options);
    return inner && (key === undefined ? here : { ...inner, path: [key, ...inner.path] });
  };
  // What a brand adds is not recorded, so it may be whatever an object type asks for.
  if (isScalar(source) && source.branded && !isScalar(target)) return undefined;
  if (target.kind === "object") return isNothing(source) ? here : objectMismatch(source, target, within, options);
  // It may extend the array, date or function that is wanted.
  if (source.kind === "object" && !source.exact && source.rest && !isScalar(target) && !options.needsProof)
    return undefined;
  switch (target.kind) {
    case "constant":
      if (source.kind === "constant") return source.value === target.value ? undefined : here;
      return options.lenient && source.kind === "primitive" && source.name === typeof target.value ? undefined : here;
    case "primitive":
      return (source.kind === "constant" ? typeof source.value : source.kind === "primitive" && source.name) ===
        target.name
        ? undefined
        : here;
    case "function":
      return source.kind === "function" ? undefined : here;
    case "builtin":
      return source.kind === "builtin" && source.name === target.name ? undefined : here;
    case "array":
      if (source.kind === "tuple")
        return first(source.elements.entries(), ([index, part]) => within(index, part, target.element));
      return source.kind === "array" ? within(undefined, source.element, target.element) : here;
    case "tuple":
      if (source.kind !== "tuple") return source.kind === "array" && !options.needsProof ? undefined : here;
      if (source.elements.length !== target.elements.length) return here;
      return first(source.elements.entries(), ([index, part]) => within(index, part, target.elements[index] as Shape));
    case "set":
      // A map has every method of a `ReadonlySet`, and so is one if its keys, values and entries all fit the element.
      if (source.kind === "map") {
        const entry: Shape = { kind: "tuple", elements: [source.key, source.value] };
        return first([source.key, source.value, entry], (part) => within(undefined, part, target.element));
      }
      return source.kind === "set" ? within(undefined, source.element, target.element) : here;
    case "map":
      return source.kind === "map"
        ? (within(undefined, source.key, target.key) ?? within(undefined, source.value, target.value))
        : here;
  }
}

/** Code takes any object, whatever its class, so this refuses less than a type with the same fields would. */
function demandMismatch(source: Shape, target: Demand, options: AssignOptions): Mismatch | undefined {
  const here: Mismatch = { path: [], source, target };
  if (source.kind === "constant" && isNothing(source)) {
    const isTaken = target.hasDefault && source.value === undefined;
    return isTaken ? undefined : here;
  }
  if (isScalar(source)) {
    const members = membersOf(source);
    const has = (key: string): boolean => key in members || (members === String.prototype && /^\d+$/.test(key));
    const fits = target.demand === "items" ? Symbol.iterator in members : [...target.fields.keys()].every(has);
    return fits || source.branded ? undefined : here;
  }
  if (source.kind !== "object" || !source.exact) return undefined;
  if (target.demand === "items") return here;
  return first(target.fields, ([key, wanted]) => {
    const field = source.fields.get(key);
    if (!field) return wanted.optional || key in Object.prototype ? undefined : { ...here, missing: key };
    const inner = mismatchOf(field.shape, wanted.shape, options);
    return inner && { ...inner, path: [key, ...inner.path] };
  });
}

/** Whether an object has the very constants by which a member of a union is told from the others. */
function sharesTags(source: Shape, member: Shape): boolean {
  if (source.kind !== "object" || member.kind !== "object") return false;
  const tags = [...member.fields].filter(([, { shape }]) => shape.kind === "constant");
  const options = { checksNull: true, lenient: false };
  return (
    tags.length > 0 &&
    tags.every(([key, { shape }]) => !mismatchOf(source.fields.get(key)?.shape ?? member, shape, options))
  );
}

export function isScalar(shape: Shape): shape is Extract<Shape, { kind: "constant" | "primitive" }> {
  return shape.kind === "constant" || shape.kind === "primitive";
}

function first<Item>(items: Iterable<Item>, find: (item: Item) => Mismatch | undefined): Mismatch | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

function objectMismatch(
  source: Shape,
  target: ObjectShape,
  within: (key: string, part: Shape, wanted: Shape) => Mismatch | undefined,
  { lenient, needsProof }: AssignOptions,
): Mismatch | undefined {
  const here: Mismatch = { path: [], source, target };
  if (source.kind !== "object") {
    const members = membersOf(source);
    const has = (key: string): boolean => key in members || mayHavePosition(source, key);
    const lacksField = [...target.fields].some(([key, { optional }]) => !optional && !has(key));
    return lacksField || ((isScalar(source) || needsProof) && ![...target.fields.keys()].some((key) => key in members))
      ? here
      : undefined;
  }
  for (const [key, wanted] of target.fields) {
    const field = source.fields.get(key);
    const mayBeAbsent = wanted.optional || (lenient && wanted.shape.kind === "any");
    if (!field && !mayBeAbsent && (!source.rest || needsProof) && !(key in Object.prototype))
      return { ...here, missing: key };
    if (needsProof && field?.optional && !wanted.optional) return { ...here, missing: key };
    const found = field && within(key, field.shape, wanted.shape);
    if (found) return found;
  }
  const { rest } = target;
  if (needsProof && rest && source.rest && within("", source.rest, rest)) return here;
  return (
    rest &&
    first(source.fields, ([key, field]) =>
      target.fields.has(key) || (field.optional && !needsProof) ? undefined : within(key, field.shape, rest),
    )
  );
}

/** A tuple has a field for each position. One with optional or rest elements has the shape of an array of `any`. */
function mayHavePosition(shape: Shape, key: string): boolean {
  if (shape.kind === "tuple") return Object.hasOwn(shape.elements, key);
  return shape.kind === "array" && shape.element.kind === "any" && /^\d+$/.test(key);
}

const prototypes: Readonly<Record<string, object>> = {
  string: String.prototype,
  number: Number.prototype,
  bigint: BigInt.prototype,
  boolean: Boolean.prototype,
  symbol: Symbol.prototype,
  function: Function,
  array: Array.prototype,
  tuple: Array.prototype,
  set: Set.prototype,
  map: Map.prototype,
  Date: Date.prototype,
  Uint8Array: Uint8Array.prototype,
  Promise: Promise.prototype,
  RegExp: /./,
};

/** A string has a `length`, and so fits an object type that asks for no more. */
export function membersOf(shape: Shape): object {
  const name =
    shape.kind === "constant"
      ? typeof shape.value
      : shape.kind === "primitive" || shape.kind === "builtin"
        ? shape.name
        : shape.kind;
  return prototypes[name] ?? Object.prototype;
}
