import { countProblem } from "./judge.js";
import type { ArgumentShapes, Problem } from "./verdict.js";

interface UncountedParameter {
  readonly name: string | undefined;
  readonly optional: boolean;
  readonly rest: boolean;
  readonly takesUndefined: boolean;
}

/**
 * What is wrong with the number of arguments where nothing counts them, as in a plain JavaScript call. To leave one
 * out is to pass `undefined`, and a trailing `undefined` or `null` is no surplus.
 */
export function uncountedProblem(
  name: string,
  parameters: readonly UncountedParameter[],
  { known, open }: ArgumentShapes,
): Problem | undefined {
  const slots = parameters.map((each) => ({ ...each, optional: !each.rest && (each.optional || each.takesUndefined) }));
  const meant = known.findLastIndex((shape) => shape.kind !== "constant" || shape.value != null) + 1;
  return countProblem(name, slots, { known: known.slice(0, Math.max(parameters.length, meant)), open });
}
