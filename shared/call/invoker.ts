import { accepts, arityOf, countMessage, createBinder, describeArity, parameterAt } from "../convert/binder.js";
import { compile } from "../convert/compile.js";
import { type Converter, conversionError, latestFault } from "../convert/fault.js";
import { zeroOf } from "../convert/zero.js";
import { CallsightError } from "../errors/error.js";
import { describeArgument } from "../errors/messages.js";
import type { Context } from "../types/context.js";
import { isOptional, type Type } from "../types/type.js";
import type { CallSettings } from "./options.js";
import { type AnyFunction, type Apply, isInjected, type Plan } from "./plan.js";
import type { Parameter } from "./signature.js";

/** Calls a function. It owns `args`, and converts them in place. */
export type Invoker = (args: unknown[], context?: Context, receiver?: unknown, apply?: Apply) => unknown;

export interface InvokerAccelerator {
  /**
   * Gives a faster invoker for calls with one argument for each converter, which leaves every other call to `general`.
   * `error` gives the error for the latest refusal.
   */
  wrap?:
    | ((general: Invoker, fn: AnyFunction, converters: readonly Converter[], error: () => Error) => Invoker)
    | undefined;
}

/** Only Node's entry point fills this in, as it does `objectAccelerator`. */
export const invokerAccelerator: InvokerAccelerator = {};

/** What `missing: "zero"` passes for a parameter: `undefined` where its type has no zero, which the type then refuses. */
export function zeroFor(type: Type): unknown {
  try {
    return zeroOf(type);
  } catch {
    return undefined;
  }
}

/** Converts what is passed for one parameter. A zero goes through the type, so that its validators see it. */
function argumentConverter(type: Type, { conversion, missing }: CallSettings, rest?: boolean): Converter {
  const convert = compile(type, conversion);
  if (missing !== "zero" || rest || isOptional(type)) return convert;
  return (value) => convert(value === undefined ? zeroFor(type) : value);
}

export function createInvoker(
  name: string,
  fn: AnyFunction,
  { types, finish }: Plan,
  parameters: readonly Parameter[],
  settings: CallSettings,
): Invoker {
  const arity = arityOf(parameters);
  const { bind, converters } = createBinder(
    parameters.map(({ type }) => type),
    (type, index) => argumentConverter(type, settings, parameters[index]?.rest),
  );
  const injected = types.flatMap((type, index) => (isInjected(type) ? index : []));
  const error = (): CallsightError => {
    const index = latestFault.path[0] as number;
    return conversionError(`${name}: ${describeArgument(index, parameterAt(parameters, index).name)}`);
  };
  const isDirect = !injected.length && !finish;
  const invoke: Invoker = (args, context, receiver, apply = Reflect.apply) => {
    const count = args.length;
    if (!accepts(arity, count)) {
      throw new CallsightError("argument-count", countMessage(name, parameters, count, false), {
        path: [Math.min(count, arity.max)],
        expected: describeArity(arity, "argument"),
        received: count,
      });
    }
    if (!bind(args)) throw error();
    if (isDirect) return apply(fn, receiver, args);
    context ??= {};
    for (const index of injected) {
      args.length = Math.max(args.length, index);
      args.splice(index, 0, context);
    }
    return finish ? finish({ fn, receiver, args, context, apply, error }) : apply(fn, receiver, args);
  };
  return (isDirect && invokerAccelerator.wrap?.(invoke, fn, converters, error)) || invoke;
}
