import { invalidDefinition } from "../errors/error.js";

export type IntegerKind = "int" | "int8" | "int16" | "int32" | "uint8" | "uint16" | "uint32";
export type BigintKind = "int64" | "uint64" | "bigint";
export type ScalarKind =
  IntegerKind | BigintKind | "number" | "float32" | "string" | "boolean" | "date" | "duration" | "bytes";
export type Literal = string | number | bigint | boolean | null | undefined;
export type Class<Instance = unknown> = abstract new (...args: never) => Instance;

/** What a type is made of. Each `kind` but `opaque` is the name of the member of `t`, or the modifier, that makes it. */
export type Definition =
  | { readonly kind: ScalarKind }
  | { readonly kind: "unknown" }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "enum"; readonly values: readonly Literal[] }
  | { readonly kind: "array" | "set" | "rest"; readonly element: Type }
  | { readonly kind: "tuple"; readonly elements: readonly Type[] }
  | { readonly kind: "map"; readonly key: Type; readonly value: Type }
  | { readonly kind: "record"; readonly value: Type }
  | { readonly kind: "object"; readonly fields: ReadonlyMap<string, Type> }
  | { readonly kind: "union"; readonly members: readonly Type[] }
  | { readonly kind: "lazy"; readonly resolve: () => Type }
  | { readonly kind: "instance"; readonly class: Class }
  | { readonly kind: "optional" | "nullable"; readonly inner: Type }
  | { readonly kind: "default"; readonly inner: Type; readonly value: unknown }
  | { readonly kind: "opaque"; readonly label: string };

/** Whether a converted field or argument is always there, may be absent, or stands for all the remaining ones. */
export type Presence = "required" | "optional" | "rest";

export interface Modifiers<Output, Given extends Presence> {
  /** Carries the static types, and does not exist at run time. */
  readonly "~types"?: { readonly output: Output; readonly presence: Given };
  /** Also accepts `undefined`. As a parameter or field, it may be left out. */
  optional(): Type<Output | undefined, Given extends "rest" ? "rest" : "optional">;
  /** Also accepts `null`. */
  nullable(): Type<Output | null, Given>;
  /** Gives `value` where nothing or `undefined` is passed. Plain data is copied for each use. */
  default(value: Output): Type<Exclude<Output, undefined>, Given extends "rest" ? "rest" : "required">;
}

/** A type that exists at run time, and converts values to `Output`. Made with `t`, and never changed. */
export type Type<Output = unknown, Given extends Presence = Presence> = Definition & Modifiers<Output, Given>;

const modifiers: object = {
  optional(this: Type): Type {
    return modify(this, { kind: "optional" });
  },
  nullable(this: Type): Type {
    return modify(this, { kind: "nullable" });
  },
  default(this: Type, value: unknown): Type {
    return modify(this, { kind: "default", value });
  },
};

/** A rest has to stay outermost to be one, so its modifiers go to its elements. */
function modify(type: Type, modifier: { kind: "optional" | "nullable" } | { kind: "default"; value: unknown }): Type {
  return define(
    type.kind === "rest" ? { kind: "rest", element: modify(type.element, modifier) } : { ...modifier, inner: type },
  );
}

export function define<Output = unknown, Given extends Presence = "required">(
  definition: Definition,
): Type<Output, Given> {
  return Object.freeze(Object.assign(Object.create(modifiers), definition));
}

export function isType(value: unknown): value is Type {
  return value != null && Object.getPrototypeOf(value) === modifiers;
}

export function requireType(value: unknown): Type {
  if (!isType(value)) throw invalidDefinition("a type made with t", value);
  return value;
}

/** The types that a type passes a value on to whole: through modifiers, unions and `lazy`, itself included. */
export function alternativesOf(type: Type): Type[] {
  const found = new Set([type]);
  for (const each of found) {
    if ("inner" in each) found.add(each.inner);
    else if (each.kind === "lazy") found.add(each.resolve());
    else if (each.kind === "union") for (const member of each.members) found.add(member);
  }
  return [...found];
}

/** Whether a parameter or field of this type may be left out. */
export function isOptional(type: Type): boolean {
  return alternativesOf(type).some(({ kind }) => kind === "optional" || kind === "default" || kind === "opaque");
}
