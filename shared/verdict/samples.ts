import { tryConvert } from "../convert/convert.js";
import { t } from "../convert/t.js";
import type { Literal, Type } from "../types/type.js";
import { anyShape, type ObjectShape, type Shape } from "./shape.js";

/**
 * Values that stand in for a type, so that the real converter decides what it can become. For every scalar type and
 * mode, each list must hold a value that converts, if the type has one, and a value that fails, if it has one.
 */
const samples = {
  string: ["1", "x", "2000-01-01", "2000-01-01T00:00:00Z"],
  number: [1, 0, -1, 0.5, 1e300, NaN],
  bigint: [1n, 0n, -1n, 10n ** 400n],
  boolean: [true, false],
  symbol: [Symbol()],
  function: [() => {}],
  Date: [new Date(0), new Date(NaN)],
  Uint8Array: [new Uint8Array(), new Uint8Array([0xff])],
  Promise: [Promise.resolve()],
  RegExp: [/x/],
  array: [[], [{}]],
  tuple: [[], [{}]],
  set: [new Set()],
  map: [new Map()],
  object: [{}],
} satisfies Record<string, readonly unknown[]>;

export type SampledShape = Exclude<Shape, { kind: "any" | "constant" | "union" }>;

/** For each type that can convert to a literal, the values that would. */
function spellingsOf(value: Literal): Partial<Record<keyof typeof samples, unknown[]>> {
  const text = String(value);
  const number = Number(value);
  const whole = tryConvert(value, t.bigint);
  return {
    string: [text],
    number: [number],
    bigint: whole.ok ? [whole.value] : [],
    Date: [new Date(text), new Date(number), new Date(Math.round(number * 1000))],
    Uint8Array: [new TextEncoder().encode(text)],
  };
}

export function samplesOf(shape: SampledShape, type: Type): readonly unknown[] {
  const name = shape.kind === "primitive" || shape.kind === "builtin" ? shape.name : shape.kind;
  const literals = type.kind === "enum" ? type.values : type.kind === "literal" ? [type.value] : [];
  return [...samples[name], ...literals.flatMap((value) => spellingsOf(value)[name] ?? [])];
}

/** What else has keys, each with a key that marks a subclass of it. */
const lookalikes: readonly (readonly [Shape, unknown, string])[] = [
  [{ kind: "primitive", name: "string" }, "", "charAt"],
  [{ kind: "primitive", name: "number" }, 0, "toFixed"],
  [{ kind: "builtin", name: "Date" }, new Date(0), "getTime"],
  [{ kind: "builtin", name: "Uint8Array" }, new Uint8Array(), "byteLength"],
  [{ kind: "array", element: anyShape }, [], "splice"],
  [{ kind: "set", element: anyShape }, new Set(), "has"],
  [{ kind: "map", key: anyShape, value: anyShape }, new Map(), "has"],
];

/**
 * The other shapes that a value of an object type may have: `{ length: number }` may be an array or a string. A type
 * that asks for keys of its own is taken to be no built-in, unless it also has that built-in's methods.
 */
export function lookalikesOf({ exact, hasNoOtherKeys, fields }: ObjectShape): Shape[] {
  if (exact || hasNoOtherKeys) return [];
  const required = [...fields].filter(([, field]) => !field.optional).map(([key]) => key);
  return lookalikes
    .filter(([, sample, hallmark]) => fields.has(hallmark) || required.every((key) => key in Object(sample)))
    .map(([shape]) => shape);
}
