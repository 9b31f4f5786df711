import type { AnyFunction, Apply } from "../call/plan.js";
import { bindings } from "../call/reflect.js";
import type { Signature } from "../call/signature.js";
import { tryCall } from "../call/try-call.js";
import { invalidDefinition } from "../errors/error.js";
import type { CallResult } from "../registry/interface.js";
import { unknownKey } from "./faults.js";
import { chainOf, classOf, propertyOf } from "./parts.js";

export interface Method {
  readonly name: string;
  /** The name of the class that declares it, unless it is a property of the object itself. */
  readonly owner: string | undefined;
  /** Known only for a method made with `reflect`. */
  readonly signature: Signature | undefined;
}

/** Reads no getter, since that would run code that nobody called. */
function methodAt(value: unknown, name: string): AnyFunction | undefined {
  const found: unknown = value == null || name === "constructor" ? undefined : propertyOf(Object(value), name)?.value;
  return typeof found === "function" ? (found as AnyFunction) : undefined;
}

/** Each method's name, with the nearest link of the prototype chain that has it. */
function ownersOf(value: unknown): Map<string, object> {
  const owners = new Map<string, object>();
  for (const link of chainOf(Object(value))) {
    for (const name of Object.getOwnPropertyNames(link)) {
      if (!owners.has(name) && methodAt(value, name)) owners.set(name, link);
    }
  }
  return owners;
}

/** The methods of a value, the nearest first. Those of a class are its static ones. */
export function methodsOf(value: unknown): Method[] {
  return [...ownersOf(value)].map(([name, link]) => ({
    name,
    owner: (typeof link === "function" ? link : classOf(link))?.name,
    signature: bindings
      .get(methodAt(value, name) as AnyFunction)?.(name)
      .describe(),
  }));
}

function invokeMethod(value: unknown, name: string, args: unknown[], apply: Apply): unknown {
  if (typeof name !== "string") throw invalidDefinition("the name of a method", name);
  const method = methodAt(value, name);
  if (!method) throw unknownKey("method", [name], ownersOf(value).keys());
  const binding = bindings.get(method)?.(name);
  return binding ? binding.invoke(args, undefined, value, apply) : apply(method, value, args);
}

/**
 * Calls a method by its name. One made with `reflect` counts and converts its arguments; any other gets them untouched.
 *
 * @throws {CallsightError} `unknown-name`, or what a callable throws for a bad call.
 * @example
 * callMethod(person, "greet", "Jo");
 */
export function callMethod<T = unknown>(value: unknown, name: string, ...args: unknown[]): T {
  return invokeMethod(value, name, args, Reflect.apply) as T;
}

/** Like {@link callMethod}, but gives a result, or a promise of one where the method gives a promise. */
export function tryCallMethod<T = unknown>(
  value: unknown,
  name: string,
  ...args: unknown[]
): T extends PromiseLike<infer Value> ? CallResult<Value> | Promise<CallResult<Value>> : CallResult<T> {
  return tryCall((apply) => invokeMethod(value, name, args, apply)) as never;
}
