/** A value that can be written as a literal. */
export type Primitive = string | number | bigint | boolean | null | undefined;

/**
 * What is known about a value without running the program. A shape is plain data, so that the engine can judge
 * it without knowing TypeScript. An array or object whose parts are all constants stands for that one value.
 */
export type Shape =
  | { readonly kind: "any" }
  | ({ readonly kind: "constant"; readonly value: Primitive } & Brand)
  | ({ readonly kind: "primitive"; readonly name: "string" | "number" | "bigint" | "boolean" | "symbol" } & Brand)
  | { readonly kind: "function" }
  | { readonly kind: "builtin"; readonly name: "Date" | "Uint8Array" | "Promise" | "RegExp" }
  | { readonly kind: "array"; readonly element: Shape; readonly hasItems?: boolean }
  | { readonly kind: "tuple"; readonly elements: readonly Shape[] }
  | ({ readonly kind: "set"; readonly element: Shape } & Listed)
  | ({ readonly kind: "map"; readonly key: Shape; readonly value: Shape } & Listed)
  | ObjectShape
  | { readonly kind: "union"; readonly members: readonly Shape[] };

interface Listed {
  /** The members or the pairs that it is made from, where they are written out. */
  readonly items?: readonly Shape[];
}

interface Brand {
  /** True where the type claims further members, as `string & { brand: "id" }` does. Conversion takes no notice. */
  readonly branded?: boolean;
}

export interface ObjectShape {
  readonly kind: "object";
  readonly fields: ReadonlyMap<string, FieldShape>;
  /**
   * True for an object literal: a plain object with these keys and no others. Otherwise the value may have more
   * keys, and may be an instance of any class.
   */
  readonly exact: boolean;
  /** For a value that is no literal, and is taken to have only the keys that its type lists. */
  readonly hasNoOtherKeys?: boolean;
  /** The values under other keys, where an index signature says what they are. */
  readonly rest?: Shape;
  /** The type's name, for messages. */
  readonly name?: string;
}

export interface FieldShape {
  readonly shape: Shape;
  readonly optional: boolean;
}

export const anyShape: Shape = { kind: "any" };
