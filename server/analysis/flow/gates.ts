import * as ts from "typescript/ast";
import { type Condition, conditionsOver, leaves } from "../syntax/conditions.js";
import { walk } from "../syntax/control-flow.js";
import { contains, enclosingFunction, writtenPath } from "../syntax/nodes.js";
import { isMet } from "./guards.js";
import type { ListTests, Lookup } from "./list-tests.js";
import type { Scope } from "./values/value.js";

/** A test that a name has to pass on its way to a call, and what comes of it. */
export type Gate =
  | { readonly kind: "open" }
  /** It turns the name away for another reason than a list, or may do so. */
  | { readonly kind: "diverts" }
  | { readonly kind: "blocks"; readonly test: ts.Node; readonly lacking: readonly Lookup[]; readonly throws: boolean };

const open: Gate = { kind: "open" };
const diverts: Gate = { kind: "diverts" };

/** The gates before a call, in the order in which they run. */
export function gatesBefore(tests: ListTests, call: ts.Node, scope: Scope): Gate[] {
  const conditions = conditionsOver(call).map((each) => ({ at: each.test, gate: gateOf(tests, each, scope) }));
  const assertions = statementsBefore(call).map((each) => ({ at: each, gate: assertionIn(tests, each, scope) }));
  return [...conditions, ...assertions].sort((a, b) => a.at.pos - b.at.pos).map(({ gate }) => gate);
}

/** Whether a call only writes a log or makes an error. */
export function onlyReports(call: ts.CallExpression | ts.NewExpression): boolean {
  const path = writtenPath(call.expression).join(".");
  return /^console\.|(?:^|\.)(?:log|warn|error|debug|info|trace)$|Error$|^String$|^JSON\.stringify$/.test(path);
}

function gateOf(tests: ListTests, condition: Condition, scope: Scope): Gate {
  const { test } = condition;
  if (condition.clause) {
    const isAboutName = mentionsName(tests, test, scope);
    return isAboutName || isMet(tests.evaluation, condition, scope) === false ? diverts : open;
  }
  const { truth, lacking } = tests.decide(test, scope);
  if (truth === undefined) return mentionsName(tests, test, scope) ? diverts : open;
  if (truth === condition.holds) return open;
  const ending = lacking.length > 0 ? endingOf(tests, pathAfter(test, truth), scope) : "other";
  return ending === "other" ? diverts : { kind: "blocks", test, lacking, throws: ending === "throws" };
}

function mentionsName(tests: ListTests, test: ts.Node, scope: Scope): boolean {
  let isFound = false;
  walk(test, (node) => {
    const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    isFound ||= ts.isIdentifier(node) && !isMember && tests.isName(node, scope);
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
function endingOf(tests: ListTests, path: readonly ts.Node[], scope: Scope): "throws" | "drops" | "other" {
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
      if (onlyReports(node)) return false;
      const called = ts.isCallExpression(node) && scope.calls.length < 12 ? tests.calledBy(node, scope) : undefined;
      const ending = called ? endingOf(tests, [called.body], called.scope) : "other";
      throws = ending === "throws";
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
function assertionIn(tests: ListTests, statement: ts.Node, scope: Scope): Gate {
  if (ts.isIfStatement(statement) && leaves(statement.elseStatement))
    return gateOf(tests, { test: statement.expression, holds: true }, scope);
  const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call) || !mentionsName(tests, call, scope)) return open;
  const called = tests.calledBy(call, scope);
  const [test] = call.arguments;
  if (!called) {
    const isAssert = /^(?:assert|assert\.ok|invariant)$/.test(writtenPath(call.expression).join("."));
    const result = isAssert && test ? tests.decide(test, scope) : undefined;
    const fails = result?.truth === false && result.lacking.length > 0;
    return fails ? { kind: "blocks", test: call, lacking: result.lacking, throws: true } : open;
  }
  let gate = open;
  walk(called.body, (node) => {
    if (ts.isThrowStatement(node)) {
      const own = conditionsOver(node).filter((each) => contains(called.body, each.test));
      const results = own.map((each) => {
        const result = tests.decide(each.test, called.scope);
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
export function alsoGoesElsewhere(tests: ListTests, call: ts.Node, scope: Scope, test: ts.Node): boolean {
  const body = enclosingFunction(call)?.body;
  let isFound = false;
  if (!body) return false;
  walk(body, (node) => {
    if (node === test || ts.isFunctionLikeDeclaration(node)) return false;
    const isOther = ts.isCallExpression(node) && node !== call && !onlyReports(node);
    if (isOther && !conditionsOver(node).some((each) => each.test === test)) {
      const before = tests.lookups.length;
      tests.decide(node, scope);
      isFound ||= tests.lookups.length === before && node.arguments.some((each) => tests.isName(each, scope));
    }
    return !isFound;
  });
  return isFound;
}
