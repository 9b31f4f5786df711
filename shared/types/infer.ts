import type { Presence, TypeLike } from "./type.js";

/** The TypeScript type of the values that a type converts to: `Infer<typeof t.int>` is `number`. */
export type Infer<T extends TypeLike> = NonNullable<T["~standard"]["types"]>["output"];

export type PresenceOf<T extends TypeLike> = "~types" extends keyof T
  ? Extract<NonNullable<T["~types"]>, { presence: Presence }>["presence"]
  : undefined extends Infer<T>
    ? "optional"
    : "required";

/** A type annotated as `Type<X>` has every presence, and counts as required. */
type Is<T extends TypeLike, Wanted extends Presence> = [PresenceOf<T>] extends [Wanted] ? true : false;

/** The arguments, or the tuple, that a list of types converts to. */
export type InferList<Types extends readonly TypeLike[]> = Types extends readonly []
  ? []
  : Types extends readonly [infer First extends TypeLike, ...infer Others extends readonly TypeLike[]]
    ? Is<First, "rest"> extends true
      ? Infer<First>[]
      : [Is<First, "optional">, []] extends [true, InferList<Others>]
        ? [Infer<First>?, ...InferList<Others>]
        : [Infer<First>, ...InferList<Others>]
    : Infer<Types[number]>[];

type Flatten<T> = { [Key in keyof T]: T[Key] } & {};

export type InferFields<Fields extends Readonly<Record<string, TypeLike>>> = Flatten<
  { -readonly [Key in keyof Fields as Is<Fields[Key], "optional"> extends true ? never : Key]: Infer<Fields[Key]> } & {
    -readonly [Key in keyof Fields as Is<Fields[Key], "optional"> extends true ? Key : never]?: Infer<Fields[Key]>;
  }
>;
