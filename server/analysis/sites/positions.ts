import type { Evaluation } from "../flow/evaluation.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { member, propertiesOf } from "../flow/values/members.js";
import { derivedFrom, isNullish, noTerms, type Term, type Terms, termAt } from "../flow/values/value.js";
import type { Position, SiteRule } from "./dialect.js";

/** The argument, or the property of one, that a rule points at. */
export function termAtPosition(evaluation: Evaluation, args: Terms, position: Position): Term | undefined {
  const [index, ...path] = String(position).split(".");
  let term = termAt(args, Number(index));
  for (const key of path) {
    if (!term) break;
    const owner = valueOfTerm(evaluation, term);
    const properties = owner.kind === "object" ? propertiesOf(evaluation, owner) : undefined;
    term =
      properties?.known.get(key)?.term ??
      (properties && !properties.rest ? undefined : { value: member(evaluation, owner, key) });
  }
  return term;
}

/** The index of the argument after the one that holds the name. */
export function afterName(rule: SiteRule): number {
  return Number.parseInt(String(rule.name ?? 0), 10) + 1;
}

/** The references among the arguments of a registry's method. */
export function referenceTerms(evaluation: Evaluation, { references }: SiteRule, args: Terms): Terms {
  if (references === undefined) return noTerms;
  if (typeof references === "number") return { items: args.items.slice(references), rest: args.rest };
  const term = termAtPosition(evaluation, args, references);
  const value = term && valueOfTerm(evaluation, term);
  if (!value || isNullish(value)) return noTerms;
  return value.kind === "list" && !value.filtered ? value : { items: [], rest: derivedFrom(value) };
}

/** The constant text that a rule points at. */
export function textAtPosition(evaluation: Evaluation, args: Terms, position: Position): string | undefined {
  const term = termAtPosition(evaluation, args, position);
  const value = term && valueOfTerm(evaluation, term);
  return value?.kind === "constant" && typeof value.value === "string" ? value.value : undefined;
}
