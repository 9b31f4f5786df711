import { extend, type Trail } from "../convert/fault.js";
import type { Settings } from "../convert/settings.js";
import type { Type } from "../types/type.js";
import { describeShape } from "./describe.js";
import type { Shape } from "./shape.js";

/** The counterpart of a fault at run time, with words in place of the value. */
export interface Refusal {
  readonly verdict: "never";
  readonly type: Type;
  readonly got: string;
  readonly reason: string | undefined;
  readonly trail: Trail | undefined;
}

export type Outcome = { readonly verdict: "always" | "maybe" } | Refusal;

/** What the rules for containers need in order to judge their parts. */
export interface Judge {
  readonly settings: Settings;
  outcome(shape: Shape, type: Type): Outcome;
}

export const ALWAYS: Outcome = { verdict: "always" };
export const MAYBE: Outcome = { verdict: "maybe" };

export function isRefusal(outcome: Outcome): outcome is Refusal {
  return outcome.verdict === "never";
}

export function refusal(shape: Shape, type: Type, reason?: string): Refusal {
  return { verdict: "never", type, got: describeShape(shape), reason, trail: undefined };
}

/** The outcome of the part under `key`, as seen from the whole. */
export function at(key: string | number, outcome: Outcome): Outcome {
  return isRefusal(outcome) ? { ...outcome, trail: extend(key, outcome.trail) } : outcome;
}

/** For parts that all have to convert. */
export function allOf(outcomes: readonly Outcome[]): Outcome {
  return outcomes.find(isRefusal) ?? outcomes.find(({ verdict }) => verdict === "maybe") ?? ALWAYS;
}

/** For cases of which any one may be the real one: a verdict holds only where they agree. */
export function eitherOf(outcomes: readonly Outcome[]): Outcome {
  const [first] = outcomes;
  return first && outcomes.every(({ verdict }) => verdict === first.verdict) ? first : MAYBE;
}

/** For a part that the value may lack without harm. */
export function ifPresent(outcome: Outcome): Outcome {
  return eitherOf([ALWAYS, outcome]);
}
