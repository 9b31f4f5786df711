import type { Accelerator } from "../convert/accelerator.js";
import { generateInvoker } from "./invoker.js";
import { generateObjectConverter } from "./object.js";

/** Generating costs as much as some hundred uses, which a type that is built for one conversion must not pay. */
export const USES_BEFORE_GENERATING = 256;

/** Engines do not optimise a very long function, which is then slower than the loop. */
const MAX_PARTS = 64;

/** Runs a converter or an invoker as closures at first, and as generated code once it has been used `uses` times. */
export function createAccelerator(uses: number = USES_BEFORE_GENERATING): Accelerator {
  return {
    object(general, fields) {
      if (fields.length > MAX_PARTS) return general;
      let [current, left] = [general, uses];
      return (value) => {
        if (left >= 0 && left-- === 0) current = generateObjectConverter(general, fields) ?? general;
        return current(value);
      };
    },
    invoker(general, fn, converters, error) {
      if (converters.length > MAX_PARTS) return general;
      let [current, left] = [general, uses];
      return (args, context, receiver, apply) => {
        if (left >= 0 && left-- === 0) current = generateInvoker(general, fn, converters, error) ?? general;
        return current(args, context, receiver, apply);
      };
    },
  };
}
