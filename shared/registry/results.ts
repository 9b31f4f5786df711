/**
 * What the functions of registries return. Each file that `callsight types` writes adds one table of names under a key
 * of its own, so that several such files can meet in one program.
 */
// biome-ignore lint/suspicious/noEmptyInterface: Generated files add to it.
export interface Results {}

/** Gives `never` for a name that no table has. It avoids `keyof`, which would make a type for each of thousands of names. */
type Lookup<Tables> = Tables[keyof Tables] & Record<string, never>;

/**
 * The result of a name: a union, where several tables have it. TypeScript puts `any` for the name when it checks an
 * implementation of the method, and the test lets every implementation pass.
 */
export type ResultOf<Tables, Name extends string> = string extends Name ? unknown : Lookup<Tables>[Name];

/**
 * The name itself where its result is known, and else `never`, which sends the call on to the untyped overload. A name
 * such as `toString` is never known, since every table inherits it.
 *
 * The two overloads of a method declare the same type parameters. Only then does TypeScript infer the parameters of a
 * function that implements the method. The typed one requires both, so that `call<number>(…)` never picks it.
 */
export type TypedName<Tables, Name extends string> =
  unknown extends ResultOf<Tables, Name>
    ? never
    : Name extends keyof typeof Object.prototype
      ? never
      : Lookup<Tables>[Name] extends never
        ? never
        : Name;
