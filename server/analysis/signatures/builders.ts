import type { Evaluation } from "../flow/evaluation.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { termsOf } from "../flow/values/invocation.js";
import type { Opaque, Term } from "../flow/values/value.js";

/**
 * The value that a builder has packed for the journey, as `data` is in `new Builder(data).setHeaders(…).build()`.
 * `packers` are the constructors and methods that take it first. Any other argument comes back as it is.
 */
export function unpacked(evaluation: Evaluation, argument: Term, packers: readonly string[]): Term {
  const value = valueOfTerm(evaluation, argument);
  if (value.kind !== "opaque" || value.root.kind !== "package" || !value.call) return argument;
  for (let step: Opaque | undefined = value; step; step = step.parent) {
    if (step.call && packers.includes(step.parent?.name ?? ""))
      return termsOf(evaluation, step.call.node.arguments, step.call.scope).items[0] ?? argument;
  }
  return argument;
}
