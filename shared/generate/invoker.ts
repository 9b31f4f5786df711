import type { Failures, Invoker } from "../call/invoker.js";
import type { AnyFunction } from "../call/plan.js";
import { type Converter, FAILED, prependFaultPath } from "../convert/fault.js";
import { evaluate, numbered } from "./evaluate.js";

/** The binder's loop written out for one function, for calls that pass one argument for each converter. */
export function generateInvoker(
  general: Invoker,
  fn: AnyFunction,
  converters: readonly Converter[],
  failures: Failures,
): Invoker | undefined {
  const values = converters.map((_, index) => `value${index}`);
  const steps = values.map(
    (value, index) => `
      let ${value};
      try { ${value} = convert${index}(args[${index}]); } catch (error) { throw thrown(error); }
      if (${value} === FAILED) { prependFaultPath(${index}); throw refused(args); }`,
  );
  return evaluate(
    `(args, context, receiver, apply) => {
      if (args.length !== ${values.length}) return general(args, context, receiver, apply);
      ${steps.join("")}
      if (apply !== undefined) return apply(fn, receiver, [${values}]);
      return receiver === undefined ? fn(${values}) : Reflect.apply(fn, receiver, [${values}]);
    }`,
    { general, fn, ...failures, FAILED, prependFaultPath, ...numbered("convert", converters) },
  );
}
