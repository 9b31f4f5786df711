import * as ts from "typescript/ast";
import { conditionsOver } from "../../syntax/conditions.js";
import { isUnconditional } from "../../syntax/control-flow.js";
import { contains, unwrap } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { limits } from "../limits.js";
import { evaluate } from "./expressions.js";
import { roundsFor } from "./iteration.js";
import type { Property } from "./members.js";
import type { InnerRewrite, Need, ObjectValue, Rewrite, Scope, Term, Value } from "./value.js";
import { unknown, withBindings } from "./value.js";

/**
 * The scope of each round of the loops between a declaration and a node that follows it. Nothing where a loop is not
 * known, or where a condition or another function stands between them.
 */
export function roundsBetween(
  evaluation: Evaluation,
  declaration: ts.Node,
  node: ts.Node,
  start: Scope,
): Scope[] | undefined {
  const variables: Need["declaration"][] = [];
  for (let inner = node; !contains(inner.parent, declaration); inner = inner.parent) {
    const outer = inner.parent;
    if (ts.isForOfStatement(outer) || ts.isForInStatement(outer) || ts.isFunctionLikeDeclaration(outer)) {
      const list = ts.isFunctionLikeDeclaration(outer)
        ? outer.parameters
        : (outer.initializer as ts.VariableDeclarationList).declarations;
      if (!list?.[0]) return undefined;
      variables.unshift(list[0]);
    } else if (!isUnconditional(inner, outer)) return undefined;
  }
  if (conditionsOver(node).some(({ test }) => test.pos >= declaration.end)) return undefined;
  let scopes = [start];
  for (const variable of variables) {
    const next: Scope[] = [];
    for (const scope of scopes) {
      const rounds = roundsFor(evaluation, { declaration: variable, scope });
      if (!rounds || rounds.rest || rounds.uncertain || next.length + rounds.known.length > limits.rounds)
        return undefined;
      for (const round of rounds.known) next.push(withBindings(scope, round));
    }
    scopes = next;
  }
  return scopes;
}

/** Applies the writes under computed keys to a table's properties, and gives the keys that stay unknown, if any. */
export function applyRewrites(
  evaluation: Evaluation,
  known: Map<string, Property>,
  rewrites: readonly Rewrite[],
): Value | undefined {
  let rest: Value | undefined;
  for (const { key: keyNode, value, scopes } of rewrites) {
    for (const scope of scopes() ?? [undefined]) {
      const name = scope ? evaluation.guarded(keyNode, () => evaluate(evaluation, keyNode, scope)) : unknown;
      if (name.kind === "constant" && scope) {
        const key = String(name.value);
        const term: Term = value ? { node: value, scope } : { value: unknown };
        known.set(key, { key, origin: name.origin, keyNode, ...known.get(key), term });
      } else rest ??= name;
    }
  }
  if (rest) for (const [key, property] of known) known.set(key, { ...property, term: perhapsReplaced(property.term) });
  return rest;
}

/** A write under an unknown key may have replaced any text. A function is taken to stay, since tables of them only grow. */
function perhapsReplaced(term: Term): Term {
  const isText = term.node && (ts.isStringLiteralLikeNode(unwrap(term.node)) || ts.isTemplateExpression(term.node));
  return isText ? { value: unknown } : term;
}

/** The table under one key of another, with those of the writes into the inner tables that reach it. */
export function withInnerRewrites(
  evaluation: Evaluation,
  table: ObjectValue,
  name: string,
  rewrites: readonly InnerRewrite[],
): ObjectValue {
  const own = rewrites.map(({ outerKey, scopes, ...write }): Rewrite => {
    const rounds = scopes()?.map((scope) => ({ scope, key: evaluate(evaluation, outerKey, scope) }));
    const isKnown = rounds?.every(({ key }) => key.kind === "constant");
    const reaching = rounds?.flatMap(({ scope, key }) =>
      key.kind === "constant" && String(key.value) === name ? [scope] : [],
    );
    return { ...write, scopes: () => (isKnown ? reaching : undefined) };
  });
  return { ...table, computed: [...(table.computed ?? []), ...own] };
}
