import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { member, propertiesOf } from "../flow/values/members.js";
import { assignmentsTo } from "../flow/values/mutation.js";
import { changesTo } from "../flow/values/tables.js";
import type { Scope } from "../flow/values/value.js";
import { derivedFrom, isNullish, noTerms, type Term, type Terms, termAt } from "../flow/values/value.js";
import { lookUp } from "../syntax/lexical.js";
import { keyText, unwrap, writtenProperties } from "../syntax/nodes.js";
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

/**
 * The expression that a caller wrote for a wrapper's parameter or for a property of one, or that a table holds for a
 * loop's variable. It stops at a use that `mayFollow` refuses.
 */
export function asPassed(term: Term, mayFollow: (use: ts.Identifier) => boolean = () => true): Term {
  const seen = new Set<Term>();
  let current = term;
  while (current.node && current.scope.bindings.size > 0 && !seen.has(current) && seen.size < maximumHandovers) {
    seen.add(current);
    const passed = passedFor(current.node, current.scope, mayFollow);
    if (!passed) break;
    current = passed;
  }
  return current;
}

const maximumHandovers = 100;

function passedFor(node: ts.Node, scope: Scope, mayFollow: (use: ts.Identifier) => boolean): Term | undefined {
  if (ts.isPropertyAccessExpression(node)) {
    const owner = ts.isIdentifier(node.expression) ? passedFor(node.expression, scope, mayFollow) : undefined;
    return owner && writtenProperty(asPassed(owner, mayFollow), node.name.text);
  }
  const [declaration] = ts.isIdentifier(node) ? lookUp(node.text, node, "value") : [];
  const pattern =
    declaration && ts.isBindingElement(declaration) && !declaration.dotDotDotToken ? declaration.parent : undefined;
  const passed =
    declaration && scope.bindings.get(pattern && ts.isObjectBindingPattern(pattern) ? pattern.parent : declaration);
  if (
    !passed ||
    assignmentsTo(declaration).length > 0 ||
    changesTo(declaration).length > 0 ||
    !mayFollow(node as ts.Identifier)
  )
    return undefined;
  if (!ts.isBindingElement(declaration)) return passed;
  const property = writtenProperty(
    asPassed(passed, mayFollow),
    keyText(declaration.propertyName ?? declaration.name) ?? "",
  );
  // A default may take the place of what is passed.
  return declaration.initializer &&
    property?.node &&
    !ts.isLiteralExpression(property.node) &&
    !ts.isObjectLiteralExpression(property.node)
    ? undefined
    : property;
}

function writtenProperty(owner: Term, key: string): Term | undefined {
  const node = owner.node && writtenProperties(unwrap(owner.node))?.get(key)?.value;
  return node && owner.node && { node, scope: owner.scope };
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
