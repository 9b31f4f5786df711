// Given what a function's parameters are bound to, does a call get to a line, and does an error there end the call?
//
// What must hold: the answer is `surely` only where both are so for every such call. A test of any argument that cannot
// be decided gives no answer at all, since it may be there to keep this very value out.

import * as ts from "typescript/ast";
import { conditionsOver } from "../syntax/conditions.js";
import { walk } from "../syntax/control-flow.js";
import { declarationOf } from "../syntax/lexical.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { contains, enclosingFunction, hasModifier, nameNode } from "../syntax/nodes.js";
import { returnsIn } from "../syntax/returns.js";
import { isMet } from "./conditions.js";
import type { Evaluation } from "./evaluation.js";
import type { Use } from "./use.js";
import { hopsTo } from "./use.js";
import { assignmentAt } from "./values/mutation.js";

export type Reach = "surely" | "maybe" | undefined;

/** How surely a call gets to a node, which stands in the same function as a use. */
export function reachOf(evaluation: Evaluation, node: ts.Node, { fn, scope }: Use): Reach {
  if (!fn) return undefined;
  const outcomeOf = (inner: ts.Node): Reach | "never" => {
    const conditions = conditionsOver(inner).filter(({ test }) => contains(fn, test));
    const outcomes = conditions.map((condition) => isMet(evaluation, condition, scope));
    if (outcomes.includes(false)) return "never";
    const open = conditions.filter((_, index) => outcomes[index] === undefined);
    if (open.some(({ test }) => readsVariable(test, (declaration) => contains(fn, declaration)))) return undefined;
    // A table outside the function, as in `if (!known[name]) throw …`, may have changed in ways that are not seen.
    const restsOnState = conditions.some(({ test }) =>
      readsVariable(test, (each) => !contains(fn, each) && !ts.isFunctionDeclaration(each)),
    );
    return open.length === 0 && !restsOnState ? "surely" : "maybe";
  };
  const own = outcomeOf(node);
  if (own === "never" || own === undefined) return undefined;
  const exits = returnsIn(enclosingFunction(node) ?? fn)
    .filter(({ end }) => end <= node.pos)
    .map(outcomeOf);
  const reaches: Reach[] = [
    own,
    ...exits.map((exit) => (exit === "never" ? "surely" : exit === "maybe" ? exit : undefined)),
  ];
  for (let inner = node; inner !== fn && inner.parent; inner = inner.parent)
    reaches.push(reachWithin(inner.parent, inner, fn));
  return leastOf(reaches);
}

/** How surely a call gets to a use through the calls on its way, and an error there gets back out through them. */
export function reachAlong(evaluation: Evaluation, node: ts.Node, use: Use): Reach {
  const hops = hopsTo(use);
  const ofCalls = hops.slice(0, -1).flatMap((hop, index): Reach[] => {
    const entered = hops[index + 1]?.fn;
    // `load(value).catch(…)` takes the error of an async function away.
    const { parent } = hop.kind === "passed" ? hop.call : hop.node;
    const isWaitedFor = ts.isAwaitExpression(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
    const mayBeCaught =
      entered !== undefined &&
      hasModifier(entered, ts.SyntaxKind.AsyncKeyword) &&
      !isWaitedFor &&
      !ts.isExpressionStatement(parent);
    return [reachOf(evaluation, hop.node, hop), mayBeCaught ? "maybe" : "surely"];
  });
  return leastOf([...ofCalls, reachOf(evaluation, node, use)]);
}

function leastOf(reaches: readonly Reach[]): Reach {
  return reaches.includes(undefined) ? undefined : reaches.includes("maybe") ? "maybe" : "surely";
}

/** How surely a child runs when its parent does, apart from the tests that `conditionsOver` knows. */
function reachWithin(outer: ts.Node, inner: ts.Node, fn: FunctionNode): Reach {
  // The right of `a ?? b` and a default in a pattern run only for some values.
  if (ts.isBinaryExpression(outer) && inner === outer.right && /\?\?|[|&]{2}=/.test(outer.operatorToken.getText()))
    return undefined;
  if ((ts.isBindingElement(outer) || ts.isParameterDeclaration(outer)) && inner === outer.initializer) return undefined;
  if ((ts.isObjectLiteralExpression(outer) || ts.isArrayLiteralExpression(outer)) && assignmentAt(outer))
    return undefined;
  if (
    ts.isIterationStatement(outer, false) &&
    (inner === outer.statement || (ts.isForStatement(outer) && inner === outer.incrementor))
  )
    return readsVariable(outer, (declaration) => contains(fn, declaration), outer.statement) ? undefined : "maybe";
  if (ts.isTryStatement(outer)) {
    const { catchClause, finallyBlock } = outer;
    const mayReturn = finallyBlock !== undefined && returnsIn(fn).some((exit) => contains(finallyBlock, exit));
    return inner !== finallyBlock && (catchClause || mayReturn) ? "maybe" : "surely";
  }
  if (ts.isFunctionLikeDeclaration(outer))
    return outer === fn && !("asteriskToken" in fn && fn.asteriskToken) ? "surely" : "maybe";
  const isSkippable = ts.isOptionalChain(outer) && inner !== (outer as ts.CallExpression).expression;
  return isSkippable || ts.isPropertyDeclaration(outer) || ts.isLabeledStatement(outer) ? "maybe" : "surely";
}

function readsVariable(code: ts.Node, isMeant: (declaration: ts.Node) => boolean, except?: ts.Node): boolean {
  const reads = (node: ts.Node): boolean => {
    const isKey = nameNode(node.parent) === node && !ts.isShorthandPropertyAssignment(node.parent);
    const declaration = isKey ? undefined : declarationOf(node);
    return declaration !== undefined && isMeant(declaration);
  };
  let isFound = reads(code);
  walk(code, (node) => {
    isFound ||= reads(node);
    return !isFound && node !== except;
  });
  return isFound;
}
