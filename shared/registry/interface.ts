import type { CallOptions } from "../call/options.js";
import type { AnyFunction } from "../call/plan.js";
import type { ReflectOptions } from "../call/reflect.js";
import type { Meta, Signature } from "../call/signature.js";
import type { CallsightError } from "../errors/error.js";
import type { Context } from "../types/context.js";
import type { Infer } from "../types/infer.js";
import type { TypeLike } from "../types/type.js";
import type { Middleware } from "./middleware.js";
import type { ReferenceOption } from "./options.js";
import type { ResultOf, Results, TypedName } from "./results.js";

export interface ReplaceOptions {
  /** Replace what already has the name, instead of throwing `duplicate-name`. */
  readonly replace?: boolean | undefined;
}

export interface RegisterOptions extends ReplaceOptions {
  /** The references that `callWith` uses where it is given none. `call` ignores them. */
  readonly args?: readonly string[] | undefined;
  /** What `list` says of the entry, in place of the callable's own doc. */
  readonly doc?: string | undefined;
  /** Your own data, which middleware and `list` get as it is. */
  readonly meta?: Meta | undefined;
}

/** For one method of a service. The options of `reflect` apply where the method has types. */
export interface ServiceMethodOptions extends RegisterOptions, ReflectOptions {
  /** The types of the parameters, as `reflect` takes them, in place of those that the build step would write. */
  readonly params?: readonly TypeLike[] | undefined;
}

/** A `private` method is no key of its class's type, and still has to be left out. */
type PrivateMethods = { readonly [name: string]: ServiceMethodOptions | false | undefined };

export interface RegisterAllOptions<Service = Record<string, unknown>> extends ReplaceOptions, CallOptions {
  /** For every method. A method's own `meta` overrides it, key by key. */
  readonly meta?: Meta | undefined;
  /** Options by the name of a method, or `false` to leave that method out. */
  readonly methods?: ({ readonly [Name in keyof Service]?: ServiceMethodOptions | false } & PrivateMethods) | undefined;
  /**
   * `true` throws for a method without types, so that a missing build step is noticed. `false` keeps the build step
   * from writing any.
   */
  readonly reflect?: boolean | undefined;
  /** The public methods, with what their signatures say. The build step writes it. */
  readonly "~signatures"?: readonly (readonly [name: string, ServiceMethodOptions])[];
}

/** How a call ended. A bad call is one that the engine refused, so the function did not run. */
export type CallResult<Value = unknown> =
  | { readonly ok: true; readonly value: Value }
  | { readonly ok: false; readonly badCall: true; readonly error: CallsightError }
  | { readonly ok: false; readonly badCall: false; readonly error: unknown };

/** What `tryCall` gives for a function's result. A bad call ends at once, even where the function is async. */
type Tried<Result> = unknown extends Result
  ? unknown
  : [Extract<Result, PromiseLike<unknown>>] extends [never]
    ? CallResult<Result>
    : CallResult<Awaited<Result>> | Promise<CallResult<Awaited<Result>>>;

/** Functions and arguments by name. No method relies on `this`, so each may be destructured or passed on. */
export interface Registry {
  /** Adds a function. One made by `reflect` converts its arguments; any other gets them untouched. */
  register(name: string, fn: AnyFunction, options?: RegisterOptions): Registry;
  /** Adds a function under its own name. */
  register(fn: AnyFunction, options?: RegisterOptions): Registry;
  /**
   * Adds each method of an object, inherited ones too, bound to it, as `prefix.method`. It adds all of them or none.
   * With the build step, each converts by its signature, and those that are `private` or `protected` are left out.
   */
  registerAll<Service extends object>(
    prefix: string,
    service: Service,
    options?: RegisterAllOptions<NoInfer<Service>>,
  ): Registry;
  /** Removes a function, and tells whether there was one. */
  unregister(name: string): boolean;
  has(name: string): boolean;
  /** The function as it was registered. Called directly, it knows nothing of the registry's options. */
  get(name: string): ((...args: unknown[]) => unknown) | undefined;
  /** The names of the functions, in the order of their registration. */
  names(): string[];
  /** The signatures of the functions, in the same order. A plain function has one rest parameter, `args`. */
  list(): Signature[];
  /**
   * Calls a function. What it returns or throws reaches the caller as it is.
   *
   * @throws {CallsightError} `unknown-name`, `argument-count` or `argument-type`.
   */
  call<_T, Name extends string>(name: TypedName<Results, Name>, ...args: unknown[]): ResultOf<Results, Name>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  call<T = unknown, _Name extends string = string>(name: string, ...args: unknown[]): T;
  /** Like `call`, but gives a result instead of throwing. Await it where the function or a resolver gives a promise. */
  tryCall<_T, Name extends string>(name: TypedName<Results, Name>, ...args: unknown[]): Tried<ResultOf<Results, Name>>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  tryCall<T = unknown, _Name extends string = string>(
    name: string,
    ...args: unknown[]
  ): T extends PromiseLike<infer Value> ? CallResult<Value> | Promise<CallResult<Value>> : CallResult<T>;
  /**
   * Like `call`, but converts the result. Await it where the function or a resolver gives a promise.
   *
   * @throws {CallsightError} `result-type`, or as `call` does.
   */
  callAs<Target extends TypeLike>(type: Target, name: string, ...args: unknown[]): Infer<Target>;
  /**
   * Calls a function with the arguments in JSON, as text or parsed: an array by position, or an object by the
   * parameters' names. A function whose only parameter is an object also takes that object itself.
   *
   * @throws {CallsightError} `unknown-argument` for a key that is no parameter, or as `call` does.
   */
  callJson<_T, Name extends string>(name: TypedName<Results, Name>, json?: unknown): ResultOf<Results, Name>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  callJson<T = unknown, _Name extends string = string>(name: string, json?: unknown): T;
  /** Like `callJson`, but gives a result as `tryCall` does. */
  tryCallJson<_T, Name extends string>(name: TypedName<Results, Name>, json?: unknown): Tried<ResultOf<Results, Name>>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  tryCallJson<T = unknown, _Name extends string = string>(
    name: string,
    json?: unknown,
  ): T extends PromiseLike<infer Value> ? CallResult<Value> | Promise<CallResult<Value>> : CallResult<T>;
  /** Adds middleware around every call of the registry and of all its views. The first added is the outermost. */
  use(middleware: Middleware): Registry;
  /** A view of the same registry, whose calls have this context in place of any that this view has. */
  withContext(context: Context): Registry;
  /** Names a value for references to use. The name cannot hold `:`. */
  provide(name: string, value: unknown, options?: ReplaceOptions): Registry;
  /** Removes a provided value, and tells whether there was one. */
  withdraw(name: string): boolean;
  /** The provided values by name, as a copy. */
  provided(): Map<string, unknown>;
  /** Adds an option for references to use, beside `...` and `index`. The name cannot hold `;` or `=`. */
  option(name: string, apply: ReferenceOption, options?: ReplaceOptions): Registry;
  /**
   * Calls a function with provided values. A reference is a name, then after `:` any options, split by `;`: `...`
   * spreads, and `index=i,j` picks by position or key. Given references replace all those bound by `register`.
   *
   * @throws {CallsightError} `unknown-argument` or `invalid-option`, or as `call` does.
   * @example
   * registry.provide("xs", [2, 5]).callWith("sum", "xs:...");
   */
  callWith<_T, Name extends string>(name: TypedName<Results, Name>, ...references: string[]): ResultOf<Results, Name>;
  /** The same, where the result is declared by the caller, or is not known from `callsight types`. */
  callWith<T = unknown, _Name extends string = string>(name: string, ...references: string[]): T;
}
