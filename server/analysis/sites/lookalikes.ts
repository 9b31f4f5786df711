import { type FunctionNode, parametersOf, unwrap, writtenPath } from "../syntax/nodes.js";
import { partsOf } from "../values/operators.js";
import { alternatives } from "../values/value.js";
import type { ScanContext } from "./context.js";
import type { Forward, RuleMatch, Step } from "./records.js";
import { follow } from "./routes.js";

/** Names that a call may register, although nothing is known of what it is called on. */
export interface PossibleName {
  readonly match: RuleMatch | Forward;
  readonly parts: readonly string[];
}

/** A call that looks like a registration, on something unknown, is reason enough not to miss its name. */
export function possibleNames(context: ScanContext, step: Step, word: string): PossibleName[] {
  const owner = writtenPath(unwrap(step.call.expression)).slice(0, -1).join(".").toLowerCase();
  const candidates = [...context.rules.named(word), ...context.forwardsNamed(word).filter(({ site }) => !site)];
  return candidates.flatMap((match: RuleMatch | Forward) => {
    if (match.rule.role !== "registration") return [];
    const forward = "parameter" in match ? match : undefined;
    const position = forward && parametersOf(forward.parameter.parent as FunctionNode).indexOf(forward.parameter);
    const rule = position === undefined || match.rule.keys ? match.rule : { ...match.rule, name: position };
    const { prefix = "", suffix = "" } = forward?.framing ?? {};
    const { lookalike } = match.definition;
    const isLikely = lookalike !== undefined && owner.includes(lookalike);
    return follow(context.evaluation, { ...match, rule, steps: [step], tentative: true })
      .flatMap(({ namings }) => namings.flatMap(({ value }) => alternatives(value)))
      .filter((name) => (name.kind === "constant" ? typeof name.value === "string" : isLikely))
      .map((name) => ({
        match,
        parts: partsOf(name).map((part, at, all) => (at ? "" : prefix) + part + (at < all.length - 1 ? "" : suffix)),
      }));
  });
}
