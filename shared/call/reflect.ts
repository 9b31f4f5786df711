import { requireRestLast } from "../convert/binder.js";
import { isPlainObject } from "../errors/describe-value.js";
import { CallsightError, inFunction, requireFunction } from "../errors/error.js";
import type { InferList } from "../types/infer.js";
import { requireType, requireTypes, type TypeLike } from "../types/type.js";
import { createInvoker, type Invoker } from "./invoker.js";
import { type CallOptions, type CallSettings, callSettingsFor } from "./options.js";
import { isWrittenAsMethod, parameterNames } from "./parameter-names.js";
import { type AnyFunction, planFor } from "./plan.js";
import { describeSignature, parametersOf, type Signature } from "./signature.js";

/** Beside how to bind: what the build step reads from a signature, which may also be written by hand. */
export interface ReflectOptions extends CallOptions {
  /** The names of the declared parameters, injected ones included. Unlike those in the source, they survive a minifier. */
  readonly names?: readonly (string | undefined)[] | undefined;
  readonly doc?: string | undefined;
  /** Describes the result, and never converts it. */
  readonly returns?: TypeLike | undefined;
  /** The type that the function is a method of. */
  readonly this?: TypeLike | undefined;
}

/** A function that checks the number of its arguments and converts them before it does its work. */
export interface Callable<Result = unknown> extends Signature {
  (...args: unknown[]): Result;
  /** The arguments that the function would get, without calling it. Resolvers run, and may make this a promise. */
  bindArguments(...args: unknown[]): unknown[];
}

/** A function under one name and one set of options. */
export interface Binding {
  readonly invoke: Invoker;
  readonly describe: () => Signature;
  /** The options that it converts by. A plain function has none. */
  readonly settings?: CallSettings | undefined;
}

/** For each callable, the way to bind it under the name and the options of a registry that holds it. */
export const bindings: WeakMap<AnyFunction, (name: string, inherited?: CallSettings) => Binding> =
  /* @__PURE__ */ new WeakMap();

/**
 * Makes a callable from a function and the types of its parameters. What the function returns or throws reaches the
 * caller as it is.
 *
 * @example
 * const add = reflect((a, b) => a + b, [t.int, t.int.default(42)]);
 * add(1, "2"); // 3
 * add(58); // 100
 */
export function reflect<const Params extends readonly TypeLike[], Result>(
  fn: (...args: InferList<Params>) => Result,
  params: Params,
  options?: ReflectOptions,
): Callable<Result>;
/**
 * Leaves it to the build step to write out the types from the function's signature.
 *
 * @throws {CallsightError} `unreflectable-type`, at once, where no build step has done so.
 */
export function reflect<Result>(
  fn: (...args: never) => Result,
  options?: ReflectOptions & { readonly length?: never },
): Callable<Result>;
export function reflect(
  fn: AnyFunction,
  params?: readonly TypeLike[] | ReflectOptions,
  given?: ReflectOptions,
): Callable {
  requireFunction(fn);
  if (params === undefined || isPlainObject(params)) {
    const name = fn.name || "fn";
    throw new CallsightError(
      "unreflectable-type",
      `reflect(${name}) has no types, since TypeScript erases them. Write them out, as in reflect(${name}, [t.int]), or add Callsight's build step, which takes them from the signature.`,
    );
  }
  const options = { ...given };
  const declaration = { fn, types: requireTypes(params), this: options.this && requireType(options.this) };
  const about = {
    doc: options.doc,
    returns: options.returns && requireType(options.returns),
    isMethod: !!options.this || isWrittenAsMethod(fn),
  };
  requireRestLast(declaration.types);

  function bindingFor(name: string, inherited?: CallSettings): Binding {
    const settings = callSettingsFor(options, inherited);
    // Whatever looks into the types waits for first use, since a lazy one may name a constant that is defined later.
    let signature: Signature | undefined;
    let invoker: Invoker | undefined;
    const describe = (): Signature => {
      if (signature) return signature;
      try {
        const plan = planFor(declaration, settings);
        const parameters = parametersOf(plan, options.names ?? parameterNames(fn), settings);
        invoker = createInvoker(name, fn, plan, parameters, settings);
        signature = { name, ...about, parameters };
        return signature;
      } catch (error) {
        throw inFunction(name, error);
      }
    };
    return {
      describe,
      settings,
      invoke(args, context, receiver, apply) {
        if (!invoker) describe();
        return (invoker as Invoker)(args, context, receiver, apply);
      },
    };
  }

  const { invoke, describe } = bindingFor(fn.name || "anonymous");
  function callable(this: unknown, ...args: unknown[]): unknown {
    return invoke(args, undefined, this);
  }
  callable.bindArguments = (...args: unknown[]): unknown =>
    invoke(args, undefined, undefined, (_fn, _this, all) => all);
  bindings.set(callable, bindingFor);
  return Object.defineProperties(Object.assign(callable, about), {
    name: { value: fn.name },
    toString: { value: () => describeSignature(describe()) },
    parameters: { get: () => describe().parameters },
  }) as Callable;
}
