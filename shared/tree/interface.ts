import type { AnyFunction } from "../call/plan.js";
import type { Signature } from "../call/signature.js";
import type { ReplaceOptions } from "../registry/interface.js";
import type { Middleware } from "../registry/middleware.js";
import type { ResultOf, TypedName } from "../registry/results.js";
import type { Context } from "../types/context.js";
import type { Class, Type, TypeLike } from "../types/type.js";

export type ActionName = "fetch" | "list" | "create" | "clear";

/** Each action is plain, or made by `reflect`. `fetch` takes an id. */
export interface ObjectDefinition extends Readonly<Partial<Record<ActionName, AnyFunction | undefined>>> {
  readonly class?: Class | undefined;
  /** Gives the fields and their docs, and the class and the doc where those are left out. */
  readonly type?: TypeLike | undefined;
  readonly doc?: string | undefined;
}

export interface MethodOptions extends ReplaceOptions {
  /** The method needs an instance of its object, as `this`. */
  readonly instance?: boolean | undefined;
  /** In place of the callable's own doc. */
  readonly doc?: string | undefined;
}

/** An action, bound under the tree's options and context. */
export interface TreeAction extends Signature {
  <T = unknown>(...args: unknown[]): T;
}

export interface TreeField {
  readonly name: string;
  readonly type: Type;
  readonly doc: string | undefined;
}

/** What a tree holds at one path. A path that only leads to others has no class, type or actions. */
export interface TreeObject<Instance = unknown> {
  /** The last segment of the path. */
  readonly name: string;
  readonly path: string;
  readonly doc: string | undefined;
  readonly class: Class<Instance> | undefined;
  readonly type: Type | undefined;
  readonly actions: Readonly<Partial<Record<ActionName, TreeAction>>>;
  children(): TreeObject[];
  child(name: string): TreeObject | undefined;
  methods(): Signature[];
  method(name: string): Signature | undefined;
  fields(): TreeField[];
  /** What `new` makes of the class without arguments, or else the zero of the type. It runs no action. */
  newInstance(): Instance;
}

/** Like `Results`, for trees. The path of a method has its result, and that of an object has the result of `fetch`. */
// biome-ignore lint/suspicious/noEmptyInterface: Generated files add to it.
export interface TreeResults {}

/** Object types and their methods by path. No method relies on `this`, so each may be destructured or passed on. */
export interface Tree {
  /** Defines the object at a path such as `shop/User`. Replacing one keeps its methods and children. */
  define(path: string, definition?: ObjectDefinition, options?: ReplaceOptions): Tree;
  /** Adds a method at a path such as `shop/User:getByEmail`, before or after its object is defined. */
  method(path: string, fn: AnyFunction, options?: MethodOptions): Tree;
  /**
   * Calls a static method, or an instance method whose class has a `receiver` among the tree's resolvers.
   *
   * @throws {CallsightError} `unknown-name`, `argument-count` or `argument-type`.
   */
  call<_T, Name extends string>(path: TypedName<TreeResults, Name>, ...args: unknown[]): ResultOf<TreeResults, Name>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  call<T = unknown, _Name extends string = string>(path: string, ...args: unknown[]): T;
  /** Like `call`, with `instance` as `this`. */
  callOn<_T, Name extends string>(
    instance: unknown,
    path: TypedName<TreeResults, Name>,
    ...args: unknown[]
  ): ResultOf<TreeResults, Name>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  callOn<T = unknown, _Name extends string = string>(instance: unknown, path: string, ...args: unknown[]): T;
  /** Calls an object's `fetch` action. Without one, it throws `unknown-name`. */
  fetch<_T, Name extends string>(object: TypedName<TreeResults, Name>, id: unknown): ResultOf<TreeResults, Name>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  fetch<T = unknown, _Name extends string = string>(object: string | Class, id: unknown): T;
  /** Whether there is an object with this path or class, or a method with this path. */
  has(object: string | Class): boolean;
  /**
   * Looks up an object. Without an argument, it gives the root.
   *
   * @throws {CallsightError} `unknown-name`.
   */
  object<Instance = unknown>(object?: string | Class<Instance>): TreeObject<Instance>;
  /** The objects that `define` was given. */
  objects(): TreeObject[];
  /** The methods of all objects. Each `name` is a whole path, and `isMethod` tells whether it needs an instance. */
  methods(): Signature[];
  /** Adds middleware around every method and action of the tree and of all its views. The first is the outermost. */
  use(middleware: Middleware): Tree;
  /** A view of the same tree, whose calls give this context to `t.context` parameters and to resolvers. */
  withContext(context: Context): Tree;
}
