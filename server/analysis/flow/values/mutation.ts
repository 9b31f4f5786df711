import * as ts from "typescript/ast";
import { lookUp, referencesTo } from "../../syntax/lexical.js";
import { isAssignment, nameNode, withWrapping } from "../../syntax/nodes.js";
import { alternatives, isNullish, union, unknown, type Value } from "./value.js";

export interface Assignment {
  readonly target: ts.Node;
  /** Absent where the new value is not simply written there, as with `+=` or destructuring. */
  readonly value: ts.Node | undefined;
}

const storingOperators: ReadonlySet<ts.SyntaxKind> = new Set([
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
]);

/** The assignment that an expression is the target of. */
export function assignmentAt(expression: ts.Node): Assignment | undefined {
  const target = withWrapping(expression);
  const { parent } = target;
  if (isAssignment(parent) && parent.left === target) {
    return { target, value: storingOperators.has(parent.operatorToken.kind) ? parent.right : undefined };
  }
  const isStepped =
    (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) &&
    (parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken);
  const isLooped = (ts.isForOfStatement(parent) || ts.isForInStatement(parent)) && parent.initializer === target;
  const isInPattern =
    ts.isArrayLiteralExpression(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isObjectLiteralElementLike(parent);
  const isWritten = isStepped || isLooped || ts.isDeleteExpression(parent) || (isInPattern && assignmentAt(parent));
  return isWritten ? { target, value: undefined } : undefined;
}

const assignmentLists = new WeakMap<ts.Node, readonly Assignment[]>();

export function assignmentsTo(declaration: ts.Node): readonly Assignment[] {
  let assignments = assignmentLists.get(declaration);
  if (!assignments) {
    assignments = [
      ...redeclarationsOf(declaration),
      ...referencesTo(declaration).flatMap((use) => assignmentAt(use) ?? []),
    ];
    assignmentLists.set(declaration, assignments);
  }
  return assignments;
}

/** `var size = size || 1` writes to a parameter or to an earlier `var` of the same name. */
function redeclarationsOf(declaration: ts.Node): Assignment[] {
  const name = nameNode(declaration);
  const all = name && ts.isIdentifier(name) ? lookUp(name.text, name, "value") : [];
  return (all[0] === declaration ? all.slice(1) : [])
    .filter(ts.isVariableDeclaration)
    .flatMap(({ name, initializer }) => (initializer ? [{ target: name, value: initializer }] : []));
}

/**
 * The value of storage that is written more than once. Which write a reader sees is not known, so text is at best
 * one of several that may occur; a registry or a function that is set up late is still found.
 */
export function mutableValue(written: readonly Value[]): Value {
  const values = written.flatMap(alternatives).filter((value) => !isNullish(value));
  return values.length === 0 ? unknown : union(values, true);
}
