import type { Invoker } from "../call/invoker.js";
import type { Meta, Signature } from "../call/signature.js";
import type { Context } from "../types/context.js";

/** What middleware is told of one call. */
export interface Invocation {
  /** The entry's name, a method's path, or for a tree's action its path and kind, as in `shop/User (fetch)`. */
  readonly name: string;
  /** The arguments by position, as the caller gave them. They are not yet counted or converted. */
  readonly args: readonly unknown[];
  /** The context of the view, or `{}`. The function and the resolvers get the same object. */
  readonly context: Context;
  readonly signature: Signature;
  /** What `register` was given for the entry. */
  readonly meta?: Meta | undefined;
}

/**
 * Wraps a call. `next` runs the later middleware, checks the arguments and calls the function. What the middleware
 * returns or throws is the outcome of the call, so an async one makes every call that reaches it give a promise.
 * An unknown name does not reach it, and throws at once.
 */
export type Middleware = (call: Invocation, next: () => unknown) => unknown;

/** An invoker that reaches another through middleware, of which the first is the outermost. */
export function throughMiddleware(middleware: readonly Middleware[], invoke: Invoker, signature: Signature): Invoker {
  return (args, context = {}, receiver, apply) => {
    const call: Invocation = { name: signature.name, args, context, signature, meta: signature.meta };
    const runFrom = (index: number): unknown => {
      const step = middleware[index];
      // An invoker converts in place, and middleware may still read the arguments or call `next` again.
      return step ? step(call, () => runFrom(index + 1)) : invoke([...args], context, receiver, apply);
    };
    return runFrom(0);
  };
}
