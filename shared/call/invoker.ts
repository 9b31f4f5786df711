import { accepts, arityOf, countMessage, createBinder, describeArity, parameterAt } from "../convert/binder.js";
import { compile } from "../convert/compile.js";
import { type Converter, conversionError, latestFault } from "../convert/fault.js";
import { readsAsAbsent } from "../convert/settings.js";
import { zeroOf } from "../convert/zero.js";
import { CallsightError, explained, type Issue, inFunction } from "../errors/error.js";
import { describeArgument } from "../errors/messages.js";
import type { Context } from "../types/context.js";
import { isOptional, type Type } from "../types/type.js";
import { argumentIssues } from "./issues.js";
import type { CallSettings } from "./options.js";
import { type AnyFunction, type Apply, isInjected, type Plan } from "./plan.js";
import { keysOf, type Parameter } from "./signature.js";

/** Calls a function. It owns `args`, and converts them in place. */
export type Invoker = (args: unknown[], context?: Context, receiver?: unknown, apply?: Apply) => unknown;

/** What an invoker throws where its arguments do not bind. */
export interface Failures {
  /** The error for the latest refusal of one of `args`. */
  readonly refused: (args: readonly unknown[]) => Error;
  /** What to throw in place of what a converter threw. */
  readonly thrown: (error: unknown) => unknown;
}

export interface InvokerAccelerator {
  /**
   * Gives a faster invoker for calls with one argument for each converter, which leaves every other call to `general`.
   */
  wrap?:
    | ((general: Invoker, fn: AnyFunction, converters: readonly Converter[], failures: Failures) => Invoker)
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
  const takesZero = missing === "zero" && !isOptional(type);
  if (rest || !(takesZero || conversion.blank)) return convert;
  return (value) =>
    convert(value === undefined || readsAsAbsent(value, conversion) ? (takesZero ? zeroFor(type) : undefined) : value);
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
  // A resolver that finds nothing gives no arguments, since they have all converted.
  const error = (args?: readonly unknown[]): CallsightError => {
    const index = latestFault.path[0] as number;
    const findIssues = ({ path, message }: Issue): Issue[] => {
      const known = [{ path: [parameterAt(keysOf(parameters), index), ...path.slice(1)], message }];
      return args ? argumentIssues(parameters, args, settings.conversion, index, known) : known;
    };
    return conversionError(findIssues, `${name}: ${describeArgument(index, parameterAt(parameters, index).name)}`);
  };
  const thrown = (error: unknown): unknown => inFunction(name, error);
  const isDirect = !injected.length && !finish;
  const invoke: Invoker = (args, context, receiver, apply = Reflect.apply) => {
    const count = args.length;
    if (!accepts(arity, count)) {
      const message = countMessage(name, parameters, count, false);
      const known = [{ path: [], message }];
      const findIssues = (): Issue[] =>
        count > arity.max
          ? [...known, ...argumentIssues(parameters, args, settings.conversion)]
          : argumentIssues(parameters, args, settings.conversion, 0, known);
      const details = {
        path: [Math.min(count, arity.max)],
        expected: describeArity(arity, "argument"),
        received: count,
      };
      // The count is no refused value, so the message stays whole.
      throw explained(new CallsightError("argument-count", message, details), findIssues, ["", ""]);
    }
    let isBound: boolean;
    try {
      isBound = bind(args);
    } catch (error) {
      throw thrown(error);
    }
    if (!isBound) throw error(args);
    if (isDirect) return apply(fn, receiver, args);
    context ??= {};
    for (const index of injected) {
      args.length = Math.max(args.length, index);
      args.splice(index, 0, context);
    }
    return finish ? finish({ fn, receiver, args, context, apply, error }) : apply(fn, receiver, args);
  };
  return (isDirect && invokerAccelerator.wrap?.(invoke, fn, converters, { refused: error, thrown })) || invoke;
}
