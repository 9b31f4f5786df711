import * as ts from "typescript/ast";
import { initializerOf } from "../../flow/aliases.js";
import type { Condition } from "../../syntax/conditions.js";
import { conditionsOver } from "../../syntax/conditions.js";
import { walk } from "../../syntax/control-flow.js";
import { declarationOf } from "../../syntax/lexical.js";
import { contains, enclosingFunction, unwrap, writtenPath } from "../../syntax/nodes.js";
import { assignmentsToPath } from "../../syntax/value-uses.js";
import { runsOnClose } from "./events.js";

/**
 * The tests that a node has to pass within its function. Nothing where more than those stands in its way, or where
 * what it throws is caught.
 */
export function testsBefore(node: ts.Node): Condition[] | undefined {
  const owner = enclosingFunction(node) ?? node.getSourceFile();
  const tests = conditionsOver(node).filter(({ test }) => contains(owner, test));
  for (let inner = node; inner !== owner; inner = inner.parent) {
    const outer = inner.parent;
    if (ts.isTryStatement(outer) && outer.catchClause && inner !== outer.finallyBlock) return undefined;
    if (ts.isWhileStatement(outer) || ts.isForStatement(outer) || ts.isDoStatement(outer)) return undefined;
    if (ts.isBinaryExpression(outer) && inner === outer.right && fillsIn(outer.operatorToken.kind))
      tests.push({ test: outer.left, holds: false });
  }
  let hasOtherExit = false;
  walk(owner, (each) => {
    if (ts.isReturnStatement(each) && each.end <= node.pos)
      hasOtherExit ||= !tests.some(({ test }) => contains(test.parent, each));
    return each.pos < node.pos && !ts.isFunctionLikeDeclaration(each) && !ts.isExpression(each);
  });
  return hasOtherExit ? undefined : tests;
}

function fillsIn(operator: ts.SyntaxKind): boolean {
  return operator === ts.SyntaxKind.QuestionQuestionToken || ts.isLogicalOrCoalescingAssignmentOperator(operator);
}

/**
 * Whether a test is known to let a second run through, as one does that asks whether a window is gone. Any other test
 * may be a guard against that run.
 */
export function passesAgain(condition: Condition): boolean {
  return !condition.clause && comesOutAgain(condition.test, condition.holds);
}

function comesOutAgain(expression: ts.Node, outcome: boolean): boolean {
  const test = unwrap(expression);
  if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken)
    return comesOutAgain(test.operand, !outcome);
  if (ts.isCallExpression(test)) {
    const method = writtenPath(test.expression).at(-1);
    return outcome ? method === "isDestroyed" || method === "isReady" : method === "getFocusedWindow";
  }
  if (ts.isBinaryExpression(test)) return comparesAgain(test, outcome);
  if (ts.isIdentifier(test) && isActivationFlag(test)) return true;
  return countsWindows(test) || (!outcome && isClearedOnClose(test));
}

function comparesAgain({ left, right, operatorToken }: ts.BinaryExpression, outcome: boolean): boolean {
  if (ts.isLogicalOperator(operatorToken.kind)) {
    const needsBoth = (operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken) === outcome;
    const sides = [left, right].map((side) => comesOutAgain(side, outcome));
    return needsBoth ? sides.every(Boolean) : sides.some(Boolean);
  }
  if ([left, right].some((side) => countsWindows(side) || writtenPath(side).join(".") === "process.platform"))
    return true;
  const operator = operatorToken.getText();
  if (!/^[=!]==?$/.test(operator) || !isEmpty(right)) return false;
  return comesOutAgain(left, operator.startsWith("!") === outcome);
}

function countsWindows(node: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(node) || node.name.text !== "length") return false;
  const list = initializerOf(node.expression) ?? node.expression;
  return ts.isCallExpression(list) && writtenPath(list.expression).at(-1) === "getAllWindows";
}

/** Whether a name is the second parameter of a listener for `activate`, which says whether a window is visible. */
function isActivationFlag(name: ts.Identifier): boolean {
  const listener = enclosingFunction(name);
  const declaration = declarationOf(name);
  if (!listener || !declaration || listener.parameters[1] !== declaration) return false;
  return ts.isCallExpression(listener.parent) && listener.parent.arguments[0]?.getText().slice(1, -1) === "activate";
}

function isEmpty(node: ts.Node): boolean {
  return ["null", "undefined", "false"].includes(unwrap(node).getText());
}

/** Whether a variable or a property is emptied when a window closes. */
function isClearedOnClose(holder: ts.Node): boolean {
  const assignments = assignmentsToPath(holder.getSourceFile(), writtenPath(holder));
  return assignments.some((each) => isEmpty(each.right) && runsOnClose(each));
}
