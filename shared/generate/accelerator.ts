import { invokerAccelerator } from "../call/invoker.js";
import { numberAccelerator, objectAccelerator } from "../convert/accelerator.js";
import { readDigits } from "./digits.js";
import { generateInvoker } from "./invoker.js";
import { generateObjectConverter } from "./object.js";

/** Generating costs as much as some hundred uses, which a type that is built for one conversion must not pay. */
export const USES_BEFORE_GENERATING = 256;

/** Engines do not optimise a very long function, which is then slower than the loop. */
const MAX_PARTS = 64;

/** Makes each converter or invoker that is built from now on change from closures to generated code after `uses` uses. */
export function installAccelerators(uses: number = USES_BEFORE_GENERATING): void {
  numberAccelerator.read = readDigits;
  objectAccelerator.wrap = (general, fields) => {
    if (fields.length > MAX_PARTS) return general;
    let [current, left] = [general, uses];
    return (value) => {
      if (left >= 0 && left-- === 0) current = generateObjectConverter(general, fields) ?? general;
      return current(value);
    };
  };
  invokerAccelerator.wrap = (general, fn, converters, failures) => {
    if (converters.length > MAX_PARTS) return general;
    let [current, left] = [general, uses];
    return (args, context, receiver, apply) => {
      if (left >= 0 && left-- === 0) current = generateInvoker(general, fn, converters, failures) ?? general;
      return current(args, context, receiver, apply);
    };
  };
}
