import * as ts from "typescript/ast";
import type { Condition } from "./conditions.js";
import { leaves } from "./conditions.js";
import { unwrap, withWrapping } from "./nodes.js";

const equalityOperators: ReadonlySet<ts.SyntaxKind> = new Set([
  ts.SyntaxKind.EqualsEqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsEqualsToken,
  ts.SyntaxKind.EqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsToken,
]);

/** What an expression is compared with, by an operator or in a `switch`. Nothing where it is used in another way. */
export function comparedWith(expression: ts.Node): ts.Node[] | undefined {
  const outer = withWrapping(expression);
  const { parent } = outer;
  if (ts.isBinaryExpression(parent) && equalityOperators.has(parent.operatorToken.kind)) {
    return [parent.left === outer ? parent.right : parent.left];
  }
  if (ts.isCaseClause(parent) && parent.expression === outer)
    return [(parent.parent.parent as ts.SwitchStatement).expression];
  if (!ts.isSwitchStatement(parent)) return undefined;
  return [...parent.caseBlock.clauses].filter(ts.isCaseClause).map((clause) => clause.expression);
}

/** The labels of those `operands` that have passed a test for equality, where a condition is met. */
export function impliedKeys(condition: Condition, operands: ReadonlyMap<ts.Node, string>): string[] {
  const test = unwrap(condition.test);
  const labelsOf = (...nodes: ts.Node[]): string[] => nodes.flatMap((node) => operands.get(unwrap(node)) ?? []);
  if (condition.clause) return isReachedByDefault(condition.clause) ? [] : labelsOf(test);
  const { holds } = condition;
  if (ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken)
    return impliedKeys({ test: test.operand, holds: !holds }, operands);
  if (!ts.isBinaryExpression(test)) return [];
  const { kind } = test.operatorToken;
  if (equalityOperators.has(kind)) {
    const isEqual = kind === ts.SyntaxKind.EqualsEqualsEqualsToken || kind === ts.SyntaxKind.EqualsEqualsToken;
    return isEqual === holds ? labelsOf(test.left, test.right) : [];
  }
  if (!ts.isLogicalOperator(kind)) return [];
  const [left = [], right = []] = [test.left, test.right].map((side) => impliedKeys({ test: side, holds }, operands));
  const areBothMet = (kind === ts.SyntaxKind.AmpersandAmpersandToken) === holds;
  return areBothMet ? [...left, ...right] : left.filter((label) => right.includes(label));
}

/** Whether a clause is the default, or the default falls through to it. */
function isReachedByDefault(clause: ts.CaseOrDefaultClause): boolean {
  const clauses = [...(clause.parent as ts.CaseBlock).clauses];
  const first = clauses.findIndex(ts.isDefaultClause);
  const own = clauses.indexOf(clause);
  return first >= 0 && first <= own && !clauses.slice(first, own).some(({ statements }) => leaves(statements.at(-1)));
}
