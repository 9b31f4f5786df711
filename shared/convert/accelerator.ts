import type { Invoker } from "../call/invoker.js";
import type { AnyFunction } from "../call/plan.js";
import type { Converter } from "./fault.js";
import type { Field } from "./objects.js";

/** Gives faster equals of the two loops that most time goes to. Each leaves to `general` whatever is not the usual case. */
export interface Accelerator {
  /** For a plain object whose fields stand under their own names, and whose other keys are dropped. */
  object?: (general: Converter, fields: readonly Field[]) => Converter;
  /** For a call with one argument for each converter. `error` gives the error for the latest refusal. */
  invoker?: (general: Invoker, fn: AnyFunction, converters: readonly Converter[], error: () => Error) => Invoker;
}

/** Filled in by Node's entry point alone, so that a browser's bundle holds no code that makes code. */
export const accelerator: Accelerator = {};
