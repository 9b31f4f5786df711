import * as ts from "typescript/ast";
import { type Condition, conditionsOver, leaves } from "../syntax/conditions.js";
import { walk } from "../syntax/control-flow.js";
import type { CallNode } from "../syntax/nodes.js";
import { contains, enclosingFunction, writtenPath } from "../syntax/nodes.js";
import type { Decision, Lookup } from "./conditions.js";
import { calledBy, decide, isMet } from "./conditions.js";
import type { Evaluation } from "./evaluation.js";
import { effectOf } from "./library/effects.js";
import { limits } from "./limits.js";
import { onlyShows } from "./use.js";
import { usesOf } from "./uses.js";
import { evaluate } from "./values/expressions.js";
import type { Scope } from "./values/value.js";
import { alternatives } from "./values/value.js";

/** A test that a name has to pass on its way to a call, and what comes of it. */
export type Gate =
  | { readonly kind: "open" }
  /** It turns the name away for another reason than a list, or may do so. */
  | { readonly kind: "diverts" }
  | { readonly kind: "blocks"; readonly test: ts.Node; readonly lacking: readonly Lookup[]; readonly throws: boolean };

/** One name on its way through a wrapper. */
export interface Passage {
  readonly evaluation: Evaluation;
  readonly name: string;
  /** The lists that it has been looked up in so far. */
  readonly lookups: Lookup[];
}

function decideFor(passage: Passage, test: ts.Node, scope: Scope): Decision {
  const decision = decide(passage.evaluation, test, scope);
  passage.lookups.push(...decision.lookups);
  return decision;
}

const open: Gate = { kind: "open" };
const diverts: Gate = { kind: "diverts" };

/** The gates before a call, in the order in which they run. */
export function gatesBefore(passage: Passage, call: ts.Node, scope: Scope): Gate[] {
  const conditions = conditionsOver(call).map((each) => ({ at: each.test, gate: gateOf(passage, each, scope) }));
  const assertions = statementsBefore(call).map((each) => ({ at: each, gate: assertionIn(passage, each, scope) }));
  return [...conditions, ...assertions].sort((a, b) => a.at.pos - b.at.pos).map(({ gate }) => gate);
}

function isName({ evaluation, name }: Passage, node: ts.Node, scope: Scope): boolean {
  return alternatives(evaluate(evaluation, node, scope)).some(
    (value) => value.kind === "constant" && value.value === name,
  );
}

/** Whether a call only writes a log, makes an error, or makes text for one. */
function onlyReports({ evaluation }: Passage, call: CallNode, scope: Scope): boolean {
  const effect = effectOf(evaluate(evaluation, call.expression, scope));
  if (effect) return effect !== "changes";
  const [first] = call.arguments ?? [];
  return first !== undefined && usesOf(evaluation, first, scope).every(onlyShows);
}

function gateOf(passage: Passage, condition: Condition, scope: Scope): Gate {
  const { test } = condition;
  if (condition.clause) {
    const isAboutName = mentionsName(passage, test, scope);
    return isAboutName || isMet(passage.evaluation, condition, scope) === false ? diverts : open;
  }
  const { truth, lacking } = decideFor(passage, test, scope);
  if (truth === undefined) return mentionsName(passage, test, scope) ? diverts : open;
  if (truth === condition.holds) return open;
  const ending = lacking.length > 0 ? endingOf(passage, pathAfter(test, truth), scope) : "other";
  return ending === "other" ? diverts : { kind: "blocks", test, lacking, throws: ending === "throws" };
}

function mentionsName(passage: Passage, test: ts.Node, scope: Scope): boolean {
  let isFound = false;
  walk(test, (node) => {
    const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    isFound ||= ts.isIdentifier(node) && !isMember && isName(passage, node, scope);
    return !isFound;
  });
  return isFound;
}

/** The statements and expressions that run, up to the end of the function, where a test comes out one way. */
function pathAfter(test: ts.Node, truth: boolean): ts.Node[] {
  const { parent } = test;
  const path: (ts.Node | undefined)[] = [];
  if (ts.isIfStatement(parent)) path.push(truth ? parent.thenStatement : parent.elseStatement);
  if (ts.isConditionalExpression(parent)) path.push(truth ? parent.whenTrue : parent.whenFalse);
  for (let inner = parent; inner.parent && !ts.isFunctionLikeDeclaration(inner); inner = inner.parent) {
    if (leaves(path.at(-1)) || ts.isReturnStatement(inner)) break;
    if (ts.isBlock(inner.parent)) path.push(...[...inner.parent.statements].filter(({ pos }) => pos >= inner.end));
  }
  return path.filter((node) => node !== undefined);
}

/** Whether some code fails, does nothing but log, or does something else, which may be another way to serve the name. */
function endingOf(passage: Passage, path: readonly ts.Node[], scope: Scope): "throws" | "drops" | "other" {
  let isBusy = false;
  let throws = false;
  let isBranched = false;
  const visit = (node: ts.Node): boolean => {
    if (throws || ts.isFunctionLikeDeclaration(node)) return false;
    isBranched ||= ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isTryStatement(node);
    const callee = ts.isCallExpression(node) ? writtenPath(node.expression).join(".") : "";
    if (ts.isThrowStatement(node) || /^(?:Promise\.)?reject$/.test(callee)) throws = true;
    else if (ts.isBinaryExpression(node)) isBusy ||= ts.isAssignmentOperator(node.operatorToken.kind);
    else if (ts.isCallOrNewExpression(node) && callee !== "Promise.resolve") {
      const called =
        ts.isCallExpression(node) && scope.calls.length < limits.callDepth
          ? calledBy(passage.evaluation, node, scope)
          : undefined;
      const ending = called ? endingOf(passage, [called.body], called.scope) : "other";
      throws = ending === "throws";
      if (!throws && onlyReports(passage, node, scope)) return false;
      isBusy ||= ending === "other";
    }
    return true;
  };
  for (const node of path) if (visit(node)) walk(node, visit);
  if (isBusy || (throws && isBranched)) return "other";
  return throws ? "throws" : "drops";
}

/** The statements of a function that have run whenever a node in it is reached. */
function statementsBefore(node: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  for (let inner = node; inner.parent; inner = inner.parent) {
    if (ts.isBlock(inner.parent)) found.push(...[...inner.parent.statements].filter(({ end }) => end <= inner.pos));
  }
  return found;
}

/** The gate in `assertAllowed(name)`, in `assert(list.has(name))`, or in an `if` whose `else` throws. */
function assertionIn(passage: Passage, statement: ts.Node, scope: Scope): Gate {
  if (ts.isIfStatement(statement) && leaves(statement.elseStatement))
    return gateOf(passage, { test: statement.expression, holds: true }, scope);
  const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call) || !mentionsName(passage, call, scope)) return open;
  const called = calledBy(passage.evaluation, call, scope);
  const [test] = call.arguments;
  if (!called) {
    const isAssert = /^(?:assert|assert\.ok|invariant)$/.test(writtenPath(call.expression).join("."));
    const result = isAssert && test ? decideFor(passage, test, scope) : undefined;
    const fails = result?.truth === false && result.lacking.length > 0;
    return fails ? { kind: "blocks", test: call, lacking: result.lacking, throws: true } : open;
  }
  let gate = open;
  walk(called.body, (node) => {
    if (ts.isThrowStatement(node)) {
      const own = conditionsOver(node).filter((each) => contains(called.body, each.test));
      const results = own.map((each) => {
        const result = decideFor(passage, each.test, called.scope);
        return !each.clause && result.truth === each.holds ? result.lacking : undefined;
      });
      const lacking = results.flatMap((each) => each ?? []);
      if (lacking.length > 0 && !results.includes(undefined))
        gate = { kind: "blocks", test: call, lacking, throws: true };
    }
    return ts.isIfStatement(node) || ts.isBlock(node);
  });
  return gate;
}

/** Whether the function around a call also hands the name to another call, which the gate at `test` does not hold up. */
export function alsoGoesElsewhere(passage: Passage, call: ts.Node, scope: Scope, test: ts.Node): boolean {
  const body = enclosingFunction(call)?.body;
  let isFound = false;
  if (!body) return false;
  walk(body, (node) => {
    if (node === test || ts.isFunctionLikeDeclaration(node)) return false;
    const isOther = ts.isCallExpression(node) && node !== call && !onlyReports(passage, node, scope);
    if (isOther && !conditionsOver(node).some((each) => each.test === test)) {
      const getsName = node.arguments.some((each) => isName(passage, each, scope));
      isFound ||= getsName && decideFor(passage, node, scope).lookups.length === 0;
    }
    return !isFound;
  });
  return isFound;
}
