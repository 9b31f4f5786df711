import { isPlainObject } from "../errors/describe-value.js";
import type { Context } from "./context.js";
import type { Infer, InferFields, InferList, PresenceOf } from "./infer.js";
import {
  type Class,
  define,
  type EnumMembers,
  type Literal,
  requireType,
  requireTypes,
  type ScalarKind,
  type Type,
  type TypeLike,
} from "./type.js";

export interface TypeBuilders {
  readonly string: Type<string, "required">;
  readonly number: Type<number, "required">;
  /** A whole number that a double holds safely: at most 2^53 - 1 in size. */
  readonly int: Type<number, "required">;
  readonly int8: Type<number, "required">;
  readonly int16: Type<number, "required">;
  readonly int32: Type<number, "required">;
  readonly uint8: Type<number, "required">;
  readonly uint16: Type<number, "required">;
  readonly uint32: Type<number, "required">;
  /** A number rounded to single precision. */
  readonly float32: Type<number, "required">;
  readonly int64: Type<bigint, "required">;
  readonly uint64: Type<bigint, "required">;
  /** An integer of any size; from text, of up to 10,000 digits. */
  readonly bigint: Type<bigint, "required">;
  readonly boolean: Type<boolean, "required">;
  /** A valid `Date`, from ISO 8601, the RFC layouts or Unix time. */
  readonly date: Type<Date, "required">;
  /** Milliseconds, from a number or text such as `"1h30m"`, `"PT5H"` or `"01:15:30"`. */
  readonly duration: Type<number, "required">;
  /** A `Uint8Array`, from text (as UTF-8), an `ArrayBuffer` or an array of bytes. */
  readonly bytes: Type<Uint8Array, "required">;
  /** Any value, untouched. */
  readonly unknown: Type<unknown, "required">;
  /** As a parameter, in any position: the context of the call, which callers do not pass. */
  readonly context: Type<Context, "required">;
  /** This one value, or what converts to it. */
  literal<const Value extends Literal>(value: Value): Type<Value, "required">;
  /** One of these values, or what converts to one. */
  enum<const Values extends readonly Literal[]>(values: Values): Type<Values[number], "required">;
  /** One of the values of a TypeScript enum, or of an object like it. JSON Schema shows their names. */
  enum<const Members extends EnumMembers>(members: Members): Type<Members[keyof Members], "required">;
  array<Element extends TypeLike>(element: Element): Type<Infer<Element>[], "required">;
  /** An array with a type for each position. As among parameters, the last ones may be optional, or a rest. */
  tuple<const Elements extends readonly TypeLike[]>(elements: Elements): Type<InferList<Elements>, "required">;
  set<Element extends TypeLike>(element: Element): Type<Set<Infer<Element>>, "required">;
  map<Key extends TypeLike, Value extends TypeLike>(
    key: Key,
    value: Value,
  ): Type<Map<Infer<Key>, Infer<Value>>, "required">;
  /** A plain object with any keys. A key named `__proto__` is dropped. */
  record<Value extends TypeLike>(value: Value): Type<Record<string, Infer<Value>>, "required">;
  /** A plain object with these fields. A field named `__proto__` is ignored. */
  object<Fields extends Readonly<Record<string, TypeLike>>>(fields: Fields): Type<InferFields<Fields>, "required">;
  /** An instance of a class with these fields. One that is made from other data does not run the constructor. */
  object<Instance>(
    fields: Readonly<Record<string, TypeLike>>,
    options: { readonly class: Class<Instance> },
  ): Type<Instance, "required">;
  /** The member that the value already is; else the first that it converts to. */
  union<const Members extends readonly TypeLike[]>(members: Members): Type<Infer<Members[number]>, "required">;
  /** A type that is looked up on first use, so that it can refer to itself, up to 500 levels deep. */
  lazy<Target extends TypeLike>(resolve: () => Target): Type<Infer<Target>, PresenceOf<Target>>;
  /** An instance of a class, untouched. */
  instance<Instance>(of: Class<Instance>): Type<Instance, "required">;
  /** As the last parameter, or the last element of a tuple: any number of values of this type. */
  rest<Element extends TypeLike>(element: Element): Type<Infer<Element>, "rest">;
}

function scalar<Output>(kind: ScalarKind | "unknown" | "context"): Type<Output, "required"> {
  return define({ kind });
}

/** Makes the members of `t`. The object itself is in `convert/t.ts`, which also gives types their `~standard`. */
export function createBuilders(): TypeBuilders {
  return {
    string: scalar("string"),
    number: scalar("number"),
    int: scalar("int"),
    int8: scalar("int8"),
    int16: scalar("int16"),
    int32: scalar("int32"),
    uint8: scalar("uint8"),
    uint16: scalar("uint16"),
    uint32: scalar("uint32"),
    float32: scalar("float32"),
    int64: scalar("int64"),
    uint64: scalar("uint64"),
    bigint: scalar("bigint"),
    boolean: scalar("boolean"),
    date: scalar("date"),
    duration: scalar("duration"),
    bytes: scalar("bytes"),
    unknown: scalar("unknown"),
    context: scalar("context"),
    literal: (value) => define({ kind: "literal", value }),
    enum: (values: readonly Literal[] | EnumMembers): never => {
      if (!isPlainObject(values)) return define({ kind: "enum", values: [...values] }) as never;
      // TypeScript also puts each number's name under that number, and allows no such key of the user's.
      const members = Object.fromEntries(Object.entries(values).filter(([key]) => `${+key}` !== key));
      return define({ kind: "enum", values: Object.values(members), members }) as never;
    },
    array: (element) => define({ kind: "array", element: requireType(element) }),
    tuple: (elements) => define({ kind: "tuple", elements: requireTypes(elements) }),
    set: (element) => define({ kind: "set", element: requireType(element) }),
    map: (key, value) => define({ kind: "map", key: requireType(key), value: requireType(value) }),
    record: (value) => define({ kind: "record", value: requireType(value) }),
    object: (written: Readonly<Record<string, TypeLike>>, options?: { readonly class: Class }): never => {
      const fields = new Map(Object.entries(written).map(([key, type]) => [key, requireType(type)]));
      fields.delete("__proto__");
      return define({ kind: "object", fields, ...(options && { class: options.class }) }) as never;
    },
    union: (members) => define({ kind: "union", members: requireTypes(members) }),
    lazy: (lookUp) => {
      let target: Type | undefined;
      return define({ kind: "lazy", resolve: () => (target ??= requireType(lookUp())) });
    },
    instance: (of) => define({ kind: "instance", class: of }),
    rest: (element) => define({ kind: "rest", element: requireType(element) }),
  };
}
