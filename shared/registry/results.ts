/**
 * What the functions of registries return. Each file that `callsight types` writes adds one table of names under a key
 * of its own, so that several such files can meet in one program.
 */
// biome-ignore lint/suspicious/noEmptyInterface: Generated files add to it.
export interface Results {}

type NamesIn<Table> = Table extends unknown ? keyof Table : never;
type ResultIn<Table, Name extends string> = Table extends Record<Name, infer Result> ? Result : never;

/**
 * The result of a name: a union, where several tables have it. TypeScript puts `any` for the name when it checks an
 * implementation of the method, and the first test lets every implementation pass.
 */
export type ResultOf<Tables, Name extends string> = string extends Name
  ? unknown
  : Name extends unknown
    ? ResultIn<Tables[keyof Tables], Name>
    : never;

/**
 * The name itself where its result is known, and else `never`, which sends the call on to the untyped overload.
 *
 * The two overloads of a method declare the same type parameters. Only then does TypeScript infer the parameters of a
 * function that implements the method. The typed one requires both, so that `call<number>(…)` never picks it.
 */
export type TypedName<Tables, Name extends string, Names = NamesIn<Tables[keyof Tables]>> = string extends Name
  ? never
  : Name extends Names
    ? unknown extends ResultOf<Tables, Name>
      ? never
      : Name
    : never;
