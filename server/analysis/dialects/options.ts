import type { Evaluation } from "../flow/evaluation.js";
import { member, propertiesOf } from "../flow/values/members.js";
import { truthOf } from "../flow/values/operators.js";
import type { Value } from "../flow/values/value.js";

/** The keys of an object of options, without those that are switched off. Nothing where they are not all known. */
export function keysInForce(evaluation: Evaluation, options: Value): string[] | undefined {
  if (options.kind !== "object") return undefined;
  const { known, rest } = propertiesOf(evaluation, options);
  return rest ? undefined : [...known.keys()].filter((key) => truthOf(member(evaluation, options, key)) !== false);
}
