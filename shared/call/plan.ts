import type { Context } from "../types/context.js";
import { hasKind, type Type } from "../types/type.js";
import type { CallSettings } from "./options.js";

export type AnyFunction = (...args: never) => unknown;

/** The last step of a call: `Reflect.apply`, or what stands in for it in order to watch or to skip the function. */
export type Apply = (fn: AnyFunction, receiver: unknown, args: unknown[]) => unknown;

/** A function as it was declared. The server knows only its types. */
export interface Declaration {
  readonly types: readonly Type[];
  readonly fn?: AnyFunction;
  readonly this?: Type | undefined;
}

/** How a declared function gets its arguments. */
export interface Plan {
  /** For each declared parameter, the type of what a caller passes for it, or `t.context` where it is injected. */
  readonly types: readonly Type[];
  /** Turns bound arguments into resolved ones, and then applies the function. */
  readonly finish?: (call: BoundCall) => unknown;
}

export interface BoundCall {
  readonly fn: AnyFunction;
  readonly receiver: unknown;
  readonly args: unknown[];
  readonly context: Context;
  readonly apply: Apply;
  /** The error for the latest refusal. */
  readonly error: () => Error;
}

/** Resolvers bring their own planner, so that a bundle without them carries none of it. */
export function planFor(declaration: Declaration, settings: CallSettings): Plan {
  return settings.resolvers?.[0]?.["~plan"](declaration, settings) ?? declaration;
}

export function isInjected(type: Type): boolean {
  return hasKind(type, "context");
}
