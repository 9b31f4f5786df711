import { compile } from "../convert/compile.js";
import { conversionError, latest } from "../convert/fault.js";
import { type ConvertOptions, settingsFor } from "../convert/settings.js";
import { CallsightError, invalidDefinition } from "../errors/error.js";
import { describeArgument } from "../errors/messages.js";
import type { InferList } from "../types/infer.js";
import { isOptional, requireType, type Type } from "../types/type.js";
import {
  accepts,
  type Binder,
  countMessage,
  createBinder,
  describeArity,
  parameterAt,
  requireRestLast,
} from "./binder.js";
import { parameterNames } from "./parameter-names.js";

export type AnyFunction = (...args: never) => unknown;

export interface Parameter {
  /** As in the function's source at run time, so a minifier changes it. Absent where it cannot be read there. */
  readonly name: string | undefined;
  readonly type: Type;
  readonly optional: boolean;
  readonly rest: boolean;
}

/** A function that checks the number of its arguments and converts them before it does its work. */
export interface Callable<Result = unknown> {
  (...args: unknown[]): Result;
  readonly parameters: readonly Parameter[];
}

/** Calls a function. It owns `args`, and converts them in place. */
export type Invoker = (args: unknown[], receiver?: unknown) => unknown;

type InvokerFactory = (name: string, inherited?: ConvertOptions) => Invoker;

const factories: WeakMap<AnyFunction, InvokerFactory> = /* @__PURE__ */ new WeakMap();

/** How a registry calls `fn`: a callable under the entry's name and the registry's options, anything else as it is. */
export function invokerFor(fn: AnyFunction, name: string, inherited: ConvertOptions): Invoker {
  return factories.get(fn)?.(name, inherited) ?? ((args) => Reflect.apply(fn, undefined, args));
}

/**
 * Makes a callable from a function and the types of its parameters. What the function returns or throws reaches the
 * caller as it is.
 *
 * @example
 * const add = reflect((a, b) => a + b, [t.int, t.int.default(42)]);
 * add(1, "2"); // 3
 * add(58); // 100
 */
export function reflect<const Params extends readonly Type[], Result>(
  fn: (...args: InferList<Params>) => Result,
  params: Params,
  options?: ConvertOptions,
): Callable<Result>;
/**
 * Leaves it to the build step to write out the types from the function's signature.
 *
 * @throws {CallsightError} `unreflectable-type`, at once, where no build step has done so.
 */
export function reflect<Result>(fn: (...args: never) => Result): Callable<Result>;
export function reflect(fn: AnyFunction, params?: readonly Type[], options?: ConvertOptions): Callable {
  if (typeof fn !== "function") throw invalidDefinition("a function", fn);
  if (params === undefined) {
    const name = fn.name || "fn";
    throw new CallsightError(
      "unreflectable-type",
      `reflect(${name}) has no types, since TypeScript erases them. Write them out, as in reflect(${name}, [t.int]), or add Callsight's build step, which takes them from the signature.`,
    );
  }
  if (!Array.isArray(params)) throw invalidDefinition("an array of types", params);
  const types = params.map(requireType);
  requireRestLast(types);
  const own = settingsFor(options);

  // Whatever looks into the types waits for first use, since a lazy one may name a constant that is defined later.
  let described: readonly Parameter[] | undefined;
  const parameters = (): readonly Parameter[] => (described ??= describeParameters(fn, types));

  const createInvoker: InvokerFactory = (name, inherited) => {
    const settings = settingsFor(inherited, own);
    let binder: Binder | undefined;
    return (args, receiver) => {
      binder ??= createBinder(types, (type) => compile(type, settings));
      if (!accepts(binder, args.length)) throw countError(name, parameters(), binder, args.length);
      if (!binder.bind(args)) throw argumentError(name, parameters());
      return Reflect.apply(fn, receiver, args);
    };
  };

  const invoke = createInvoker(fn.name || "anonymous");
  function callable(this: unknown, ...args: unknown[]): unknown {
    return invoke(args, this);
  }
  factories.set(callable, createInvoker);
  return Object.defineProperties(callable, { name: { value: fn.name }, parameters: { get: parameters } }) as Callable;
}

function describeParameters(fn: AnyFunction, types: readonly Type[]): Parameter[] {
  const names = parameterNames(fn);
  return types.map((type, index) => ({
    name: names[index],
    type,
    optional: isOptional(type),
    rest: type.kind === "rest",
  }));
}

function countError(name: string, parameters: readonly Parameter[], binder: Binder, count: number): CallsightError {
  return new CallsightError("argument-count", countMessage(name, parameters, count, false), {
    path: [Math.min(count, binder.max)],
    expected: describeArity(binder, "argument"),
    received: count,
  });
}

function argumentError(name: string, parameters: readonly Parameter[]): CallsightError {
  const index = latest.trail?.key as number;
  return conversionError(`${name}: ${describeArgument(index, parameterAt(parameters, index).name)}`);
}
