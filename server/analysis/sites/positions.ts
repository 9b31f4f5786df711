import * as ts from "typescript/ast";
import type { Position, SiteRule } from "../dialects/dialect.js";
import { lookUp } from "../syntax/lexical.js";
import type { Evaluation } from "../values/evaluation.js";
import { valueOfTerm } from "../values/expressions.js";
import { member, propertiesOf } from "../values/members.js";
import { assignmentsTo } from "../values/mutation.js";
import { changesTo } from "../values/tables.js";
import { type Term, type Terms, termAt } from "../values/value.js";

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

/** The expression that a caller wrote for a wrapper's parameter, or that a table holds for a loop's variable. */
export function asPassed(term: Term): Term {
  const seen = new Set<Term>();
  let current = term;
  while (current.node && ts.isIdentifier(current.node) && !seen.has(current)) {
    seen.add(current);
    const [declaration] = lookUp(current.node.text, current.node, "value");
    const passed = declaration && current.scope.bindings.get(declaration);
    if (!passed || assignmentsTo(declaration).length > 0 || changesTo(declaration).length > 0) break;
    current = passed;
  }
  return current;
}
