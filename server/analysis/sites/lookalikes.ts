import { partsOf } from "../flow/values/operators.js";
import { alternatives } from "../flow/values/value.js";
import { NamePattern } from "../index/name-pattern.js";
import type { Forward, RuleMatch, Step } from "../index/records.js";
import { type FunctionNode, parametersOf, unwrap, writtenPath } from "../syntax/nodes.js";
import type { ScanContext } from "./context.js";
import { nameKeysOf } from "./dialect.js";
import { follow } from "./routes.js";
import { partsOfName } from "./structured-names.js";

/** Names that a call may register or call, although nothing is known of what it is called on. */
export interface PossibleName {
  readonly match: RuleMatch | Forward;
  readonly pattern: NamePattern;
  /** Whether the receiver is named like the registry. */
  readonly isLikely: boolean;
}

/** A call that looks like a site, on something unknown, is reason enough not to miss its name. */
export function possibleNames(context: ScanContext, step: Step, word: string): PossibleName[] {
  const owner = writtenPath(unwrap(step.call.expression)).slice(0, -1).join(".").toLowerCase();
  const candidates = [...context.rules.named(word), ...context.forwardsNamed(word).filter(({ site }) => !site)];
  return candidates.flatMap((match: RuleMatch | Forward) => {
    if (match.rule.role !== "registration" && match.rule.role !== "call") return [];
    // Any object may be passed to an unknown function, and shows nothing about that function.
    if (nameKeysOf(match)) return [];
    const forward = "parameter" in match ? match : undefined;
    const position = forward && parametersOf(forward.parameter.parent as FunctionNode).indexOf(forward.parameter);
    const rule = position === undefined || match.rule.keys ? match.rule : { ...match.rule, name: position };
    const { lookalike } = match.dialect;
    const isLikely = lookalike !== undefined && owner.includes(lookalike);
    return follow(context, { ...match, rule, steps: [step], tentative: true })
      .flatMap(({ namings }) => namings.flatMap(({ value }) => alternatives(value)))
      .filter((name) => (name.kind === "constant" ? typeof name.value === "string" && !partsOfName(name) : isLikely))
      .map((name) => ({
        match,
        isLikely,
        pattern: new NamePattern(partsOf(name)).framedBy(forward?.framing),
      }));
  });
}
