import * as ts from "typescript/ast";
import { usesOf } from "../syntax/lexical.js";
import { isAssignment, keyText, unwrap, withWrapping, writtenPath } from "../syntax/nodes.js";
import { alternatives, derivedFrom, isNullish, type Scope, type Term, union, unknown, type Value } from "./value.js";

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
    assignments = usesOf(declaration).flatMap((use) => assignmentAt(use) ?? []);
    assignmentLists.set(declaration, assignments);
  }
  return assignments;
}

/**
 * The value of storage that is written more than once. Which write a reader sees is not known, so text is at best
 * one of a loose set; a registry or a function that is set up late is still found.
 */
export function mutableValue(written: readonly Value[]): Value {
  const values = written.flatMap(alternatives).filter((value) => !isNullish(value));
  return values.length === 0 ? unknown : union(values, true);
}

const mutatingMethods: ReadonlySet<string> = new Set([
  "push",
  "unshift",
  "splice",
  "pop",
  "shift",
  "add",
  "set",
  "delete",
  "clear",
]);

/** A table that is filled in after it is declared has more than its literal shows. */
export function withMutations(variable: ts.VariableDeclaration, value: Value, scope: Scope): Value {
  if (value.kind !== "object" && value.kind !== "list") return value;
  const assigned = new Map<string, Term[]>();
  // An empty table is there to be filled, if not in this file then in another.
  let growing = value.kind === "list" ? value.items.length === 0 : value.node.properties.length === 0;
  let changesKeys = false;
  for (const use of usesOf(variable)) {
    const holder = withWrapping(use);
    const { parent } = holder;
    if (ts.isCallExpression(parent) && parent.arguments[0] === holder) {
      changesKeys ||= /^Object\.(?:assign|definePropert)/.test(writtenPath(parent.expression).join("."));
    }
    if (!ts.isAccessExpression(parent) || parent.expression !== holder) continue;
    const key = ts.isPropertyAccessExpression(parent) ? parent.name.text : literalKey(parent.argumentExpression);
    const assignment = assignmentAt(parent);
    if (assignment && key !== undefined && value.kind === "object") {
      assigned.set(key, [
        ...(assigned.get(key) ?? []),
        assignment.value ? { node: assignment.value, scope } : { value: unknown },
      ]);
    } else if (assignment || (value.kind === "list" && mutatingMethods.has(key ?? ""))) changesKeys = true;
  }
  growing = changesKeys || (growing && assigned.size === 0);
  if (value.kind === "list") return growing ? { ...value, loose: true, rest: derivedFrom(value.rest) } : value;
  return growing || assigned.size > 0
    ? { ...value, assigned: new Map([...(value.assigned ?? []), ...assigned]), growing }
    : value;
}

function literalKey(node: ts.Node): string | undefined {
  const inner = unwrap(node);
  return ts.isIdentifier(inner) ? undefined : keyText(inner);
}
