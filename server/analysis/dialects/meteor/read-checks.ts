import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { addingMethods, removingMethods } from "../../flow/library/containers.js";
import type { Use, UseOfKind } from "../../flow/use.js";
import { allUses, precedes } from "../../flow/use.js";
import { anyKey, usesOfArgument } from "../../flow/uses.js";
import { evaluate } from "../../flow/values/expressions.js";
import { termsOf } from "../../flow/values/invocation.js";
import { alternatives, type FunctionValue, type Value } from "../../flow/values/value.js";
import { walk } from "../../syntax/control-flow.js";
import { hasModifier, parametersOf, unwrap } from "../../syntax/nodes.js";
import { isServerTest } from "./loading.js";
import { allOf, anyPattern, orAbsent, type Pattern } from "./patterns.js";
import { checkPackagePath, PatternReader } from "./read-patterns.js";

/** How deeply the conditions of `Match.Where` may stand inside each other. */
const maximumDepth = 3;

function isCheck(callee: Value): boolean {
  return alternatives(callee).every((each) => checkPackagePath(each) === "check");
}

/** For each parameter of a function, what the checks demand that run on every path through it. */
export function checkedPatterns(evaluation: Evaluation, fn: FunctionValue, depth = 0): Pattern[] {
  if (fn.bound?.length || fn.overridable || depth > maximumDepth) return [];
  const readCondition = (where: FunctionValue): Pattern =>
    checkedPatterns(evaluation, where, depth + 1)[0] ?? anyPattern;
  const reader = new PatternReader(evaluation, readCondition);
  return parametersOf(fn.node).map((_, index) => {
    const uses = allUses(
      usesOfArgument(evaluation, fn, index),
      (use) => use.kind !== "passed" || surelyRuns(evaluation, use),
    );
    const checks = uses.flatMap((use) => {
      const handover = use.kind === "escapes" && use.target && isCheck(use.target) ? use.from : undefined;
      const isAsSent = use.likeness === "same" && use.packed.length === 0 && !use.path.includes(anyKey);
      return handover?.kind === "passed" && handover.position === 0 && isAsSent ? [handover] : [];
    });
    const patterns = checks.map((check) => {
      const pattern = reader.read(termsOf(evaluation, check.args, check.scope).items[1]);
      const isKept = (part: Pattern, length: number): boolean =>
        isScalar(part) ||
        !uses.some(
          (use) => mayChange(use) && precedes(use, check) && reaches(use, check.path.slice(0, length + 1), length),
        );
      // The pattern of `check(value.key, …)` becomes one for the whole value, key by key.
      let whole = pattern;
      for (let length = check.path.length; length >= 0; length--) {
        const key = check.path[length];
        if (key !== undefined) whole = { kind: "property", key, pattern: whole };
        if (whole.kind === "any" || !isKept(whole, length)) return anyPattern;
        if (check.defaults.includes(length)) whole = orAbsent(whole);
      }
      return whole;
    });
    return allOf(patterns);
  });
}

/** Whether a use is of the object at the first `length` keys of a path, or of what is checked inside it. */
function reaches(use: Use, path: readonly string[], length: number): boolean {
  const own = use.kind === "called" ? use.path.slice(0, -1) : use.path;
  const isBelow = path.length === length ? own.length >= length : own.length === length;
  return isBelow && path.slice(0, length).every((key, index) => key === own[index]);
}

function surelyRuns(evaluation: Evaluation, { call, callee, fn, scope }: UseOfKind<"passed">): boolean {
  if (!fn?.body || !certainCalls(fn.body).some((each) => each === call)) return false;
  const called = evaluate(evaluation, callee, scope);
  if (called.kind !== "function") return isCheck(called);
  return (
    !called.overridable && (!hasModifier(called.node, ts.SyntaxKind.AsyncKeyword) || ts.isAwaitExpression(call.parent))
  );
}

/** Whether a use writes into an object, or hands it to a function that may fill it in or clean it. */
function mayChange(use: Use): boolean {
  if (use.kind === "called")
    return addingMethods.has(use.path.at(-1) ?? "") || removingMethods.has(use.path.at(-1) ?? "");
  if (use.kind !== "passed") return use.kind === "changed";
  const isOwnCheck = (target: Value | undefined): boolean =>
    /^(?:check|Match\.test)$/.test(checkPackagePath(target) ?? "");
  return allUses(use.next()).some(
    (each) => each.kind === "changed" || (each.kind === "escapes" && !isOwnCheck(each.target)),
  );
}

/** The calls that a body makes on the server before anything can return from it. An earlier `throw` fails it anyway. */
function certainCalls(body: ts.Node): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const pending = [body];
  for (let node = pending.shift(); node; node = pending.shift()) {
    if (ts.isBlock(node)) pending.unshift(...node.statements);
    else if (ts.isIfStatement(node) && isServerTest(node.expression)) pending.unshift(node.thenStatement);
    else {
      const expression = ts.isExpressionStatement(node) || ts.isReturnStatement(node) ? node.expression : node;
      const inner = expression && unwrap(expression);
      if (inner && ts.isCallExpression(inner) && !inner.questionDotToken) calls.push(inner);
      if (mayReturn(node)) break;
    }
  }
  return calls;
}

function mayReturn(statement: ts.Node): boolean {
  let found = ts.isReturnStatement(statement);
  if (ts.isFunctionLikeDeclaration(statement)) return false;
  walk(statement, (node) => {
    found ||= ts.isReturnStatement(node);
    return !found && !ts.isFunctionLikeDeclaration(node);
  });
  return found;
}

/** No change inside a value makes it match such a pattern. */
function isScalar(pattern: Pattern): boolean {
  return pattern.kind === "oneOf"
    ? pattern.choices.every(isScalar)
    : pattern.kind === "scalar" || pattern.kind === "absent";
}
