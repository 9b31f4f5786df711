import { discardPromise } from "../errors/built-ins.js";
import { invalidDefinition } from "../errors/error.js";
import { MAX_DEPTH } from "../errors/limits.js";
import { expectedByIssue, runSchema, type StandardResult, type StandardSchema } from "./standard-schema.js";

export type IntegerKind = "int" | "int8" | "int16" | "int32" | "uint8" | "uint16" | "uint32";
export type BigintKind = "int64" | "uint64" | "bigint";
export type ScalarKind =
  IntegerKind | BigintKind | "number" | "float32" | "string" | "boolean" | "date" | "duration" | "bytes";
export type Literal = string | number | bigint | boolean | null | undefined;
/** The object of a TypeScript enum, or any other whose keys name its values. */
export type EnumMembers = Readonly<Record<string, string | number>>;
export type Class<Instance = unknown> = abstract new (...args: never) => Instance;

/** Accepts a value with `true` or `undefined`. Refuses it with `false`, or with the words that end "expected it to be …". */
export interface Validator<Value = unknown> {
  (value: Value): boolean | string | undefined;
  /** The name and the arguments of one that has a name. */
  readonly rule?: string;
  readonly args?: readonly (string | number)[];
  readonly "~find"?: (options: { readonly validators?: ValidatorFactories | undefined }) => Validator<never>;
}

/** Functions by name, each of which makes a validator from the arguments that are written after that name. */
export type ValidatorFactories = Readonly<Record<string, (...args: string[]) => Validator<never>>>;

export interface Annotations {
  readonly doc?: string;
  readonly name?: string;
  readonly aliases?: readonly string[];
  readonly tags?: Readonly<Record<string, string>>;
}

/** What a type is made of. Most kinds have the name of the member of `t`, or the modifier, that makes them. */
export type Definition =
  | { readonly kind: ScalarKind }
  | { readonly kind: "unknown" }
  | { readonly kind: "context" }
  | { readonly kind: "literal"; readonly value: Literal }
  | { readonly kind: "enum"; readonly values: readonly Literal[]; readonly members?: EnumMembers }
  | { readonly kind: "array" | "set" | "rest"; readonly element: Type }
  | { readonly kind: "tuple"; readonly elements: readonly Type[] }
  | { readonly kind: "map"; readonly key: Type; readonly value: Type }
  | { readonly kind: "record"; readonly value: Type }
  | { readonly kind: "object"; readonly fields: ReadonlyMap<string, Type>; readonly class?: Class | undefined }
  | { readonly kind: "union"; readonly members: readonly Type[] }
  | { readonly kind: "lazy"; readonly resolve: () => Type }
  | { readonly kind: "instance"; readonly class: Class }
  | { readonly kind: "optional" | "nullable"; readonly inner: Type }
  | { readonly kind: "default"; readonly inner: Type; readonly value: unknown }
  | { readonly kind: "validated"; readonly inner: Type; readonly validators: readonly Validator<never>[] }
  | { readonly kind: "annotated"; readonly inner: Type; readonly annotations: Annotations }
  | { readonly kind: "schema"; readonly schema: StandardSchema; readonly optional: boolean; readonly label: string }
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
  /** Checks the converted value, unless that is `null` or `undefined`. */
  validate(...validators: Validator<NonNullable<Output>>[]): Type<Output, Given>;
  /** As a field: further keys that stand for it. */
  alias(...keys: string[]): Type<Output, Given>;
  doc(text: string): Type<Output, Given>;
  /** Free text under a name, for `callsight/inspect` and for your own code to read. */
  tag(name: string, text?: string): Type<Output, Given>;
  /** Types of one name are one to converters and resolvers, and a signature or a larger type shows the name. */
  named(name: string): Type<Output, Given>;
  /** Makes the type a Standard Schema, which converts in safe mode. */
  readonly "~standard": StandardSchema<Output>["~standard"] & {
    readonly validate: (value: unknown) => StandardResult<Output>;
  };
}

/** A type that exists at run time, and converts values to `Output`. Made with `t`, and never changed. */
export type Type<Output = unknown, Given extends Presence = Presence> = Definition & Modifiers<Output, Given>;

/** What may be given where a type is taken. */
export type TypeLike = Type | StandardSchema;

/** The prototype of every type. */
export const modifiers: object = {
  optional(this: Type): Type {
    return optionalOf(this);
  },
  nullable(this: Type): Type {
    return modify(this, { kind: "nullable" });
  },
  default(this: Type, value: unknown): Type {
    return modify(this, { kind: "default", value });
  },
  validate(this: Type, ...validators: Validator<never>[]): Type {
    for (const each of validators) if (typeof each !== "function") throw invalidDefinition("a validator", each);
    return modify(this, { kind: "validated", validators });
  },
  alias(this: Type, ...aliases: string[]): Type {
    return annotate(this, { aliases });
  },
  doc(this: Type, doc: string): Type {
    return annotate(this, { doc });
  },
  tag(this: Type, name: string, text: string = ""): Type {
    return annotate(this, { tags: { [name]: text } });
  },
  named(this: Type, name: string): Type {
    return annotate(this, { name });
  },
};

function annotate(type: Type, annotations: Annotations): Type {
  return modify(type, { kind: "annotated", annotations });
}

type WithoutInner<Each> = Each extends { inner: Type } ? Omit<Each, "inner"> : never;

/** A rest has to stay outermost to be one, so its modifiers go to its elements. */
function modify(type: Type, modifier: WithoutInner<Definition>): Type {
  return define(
    type.kind === "rest" ? { kind: "rest", element: modify(type.element, modifier) } : { ...modifier, inner: type },
  );
}

/** The levels of each type, down to its lazy parts. With those bounded, whatever reads a type may recurse. */
const heights: WeakMap<object, number> = /* @__PURE__ */ new WeakMap();

/** Makes a type from its definition. */
export function define<Output = unknown, Given extends Presence = "required">(
  definition: Definition,
): Type<Output, Given> {
  const type = Object.freeze(Object.assign(Object.create(modifiers), definition));
  const parts = "fields" in definition ? [...definition.fields.values()] : Object.values(definition).flat();
  const height = parts.reduce<number>((most, part) => Math.max(most, (heights.get(part as object) ?? -1) + 1), 0);
  if (height > MAX_DEPTH) throw invalidDefinition(`at most ${MAX_DEPTH} levels in a type`, height);
  heights.set(type, height);
  return type;
}

/** `type.optional()`, also for the type of a Standard Schema, whose field `optional` hides that method. */
export function optionalOf(type: Type): Type {
  return modify(type, { kind: "optional" });
}

export function isType(value: unknown): value is Type {
  return value != null && Object.getPrototypeOf(value) === modifiers;
}

/** The type itself, or one that stands for a Standard Schema. */
export function requireType(value: unknown): Type {
  if (isType(value)) return value;
  const schema = value as StandardSchema;
  if (!schema?.["~standard"]) throw invalidDefinition("a type made with t, or a Standard Schema", value);
  let optional = false;
  let label: string | undefined;
  try {
    // The standard has no other way to tell whether a value may be left out, or what the schema takes.
    const result = runSchema(schema, undefined);
    if (!discardPromise(result)) {
      optional = !result.issues;
      label = expectedByIssue(result.issues?.[0]);
    }
  } catch {}
  return define({ kind: "schema", schema, optional, label: label ?? "unknown" });
}

export function requireTypes(list: unknown): Type[] {
  if (!Array.isArray(list)) throw invalidDefinition("an array of types", list);
  return list.map(requireType);
}

export function requireClassOrType(target: unknown): void {
  if (typeof target !== "function" && !isType(target)) throw invalidDefinition("a class or a type", target);
}

/** Only a lazy type that makes a new one each time it is looked up, and so has no end, comes near this. */
const MAX_LAZY_TYPES = 10_000;

/** A type, and what modifiers, `lazy` and perhaps unions lead to. The set ends a lazy type that leads back to itself. */
function unwrap(type: Type, throughUnions: boolean): Type[] {
  const found = new Set([type]);
  let lazyTypes = 0;
  for (const each of found) {
    if ("inner" in each) found.add(each.inner);
    else if (each.kind === "lazy") {
      if (++lazyTypes > MAX_LAZY_TYPES)
        throw invalidDefinition(`at most ${MAX_LAZY_TYPES} lazy types in a row`, lazyTypes);
      found.add(each.resolve());
    } else if (each.kind === "union" && throughUnions) for (const member of each.members) found.add(member);
  }
  return [...found];
}

/** A type and what it wraps, from the outside in. */
export function layersOf(type: Type): Type[] {
  return unwrap(type, false);
}

/** What is left of a type without its modifiers and `lazy`. */
export function coreOf(type: Type): Type {
  return layersOf(type).at(-1) as Type;
}

/** The types that a type passes a value on to whole: through modifiers, unions and `lazy`, itself included. */
export function alternativesOf(type: Type): Type[] {
  return unwrap(type, true);
}

/** What a type may be once its modifiers, unions and `lazy` are looked through. */
export function membersOf(type: Type): Type[] {
  return alternativesOf(type).filter((each) => !("inner" in each) && each.kind !== "lazy" && each.kind !== "union");
}

/** Whether a type, or one that it passes a value on to whole, is of one of these kinds. */
export function hasKind(type: Type, ...kinds: Type["kind"][]): boolean {
  return alternativesOf(type).some(({ kind }) => kinds.includes(kind));
}

/** What a lazy type stands for. Refuses one without end, whose unions a search could take for ever to get through. */
export function targetOf(lazy: Type): Type {
  return alternativesOf(lazy)[1] ?? lazy;
}

/** Whether a parameter or field of this type may be left out. */
export function isOptional(type: Type): boolean {
  return alternativesOf(type).some((each) =>
    each.kind === "schema"
      ? each.optional
      : each.kind === "optional" || each.kind === "default" || each.kind === "opaque",
  );
}
