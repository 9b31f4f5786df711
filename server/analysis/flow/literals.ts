// A literal says more about its value than its type does. These tell where a constant still holds its literal unchanged.

import * as ts from "typescript/ast";
import { holdsPart } from "../syntax/control-flow.js";
import { declarationOf, isExported, isFree, referencesTo } from "../syntax/lexical.js";
import { isTransparent, writtenProperties } from "../syntax/nodes.js";
import { limits } from "./limits.js";

/** Parentheses, `satisfies` and `as const` leave a value's type alone; a cast and `!` are meant to change it. */
export function withoutDecoration(node: ts.Node): ts.Node {
  const isKept = ts.isAssertionExpression(node)
    ? ts.isConstTypeReference(node.type)
    : ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node);
  return isKept && isTransparent(node) ? node.expression : node;
}

export function isFoldable(node: ts.Node, isConstant: (part: ts.Node) => boolean): boolean {
  if (ts.isTemplateExpression(node)) return node.templateSpans.every((span) => isConstant(span.expression));
  if (ts.isPrefixUnaryExpression(node)) return isConstant(node.operand);
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === ts.SyntaxKind.PlusToken && isConstant(node.left) && isConstant(node.right);
  if (ts.isIdentifier(node)) return /^(?:undefined|NaN|Infinity)$/.test(node.text) && isFree(node);
  return (
    ts.isLiteralExpression(node) ||
    ts.isNullLiteral(node) ||
    ts.isBooleanLiteral(node) ||
    ts.isVoidExpression(node) ||
    ts.isOmittedExpression(node)
  );
}

/** The literal that a constant holds, where nothing can have changed it since. */
export function settledInitializer(name: ts.Identifier): ts.Node | undefined {
  const variable = declarationOf(name);
  if (!variable || !ts.isVariableDeclaration(variable) || variable.type || !variable.initializer) return undefined;
  if (!(ts.getCombinedNodeFlags(variable) & ts.NodeFlags.Const) || variable.end > name.pos) return undefined;
  const { initializer } = variable;
  if (ts.isLiteralExpression(initializer)) return initializer;
  if (!isPureData(initializer)) return undefined;
  const isFrozen = ts.isAssertionExpression(initializer) && ts.isConstTypeReference(initializer.type);
  if (isFrozen || isExported(variable)) return isFrozen ? initializer : undefined;
  const uses = referencesTo(variable);
  const isOnlyCopied = uses.every(({ parent }) => ts.isSpreadAssignment(parent) || ts.isSpreadElement(parent));
  return uses.length === 1 || (isOnlyCopied && !holdsContainer(initializer)) ? initializer : undefined;
}

/** Whether a literal has an array or an object inside, which its copies would share and could change. */
function holdsContainer(node: ts.Node): boolean {
  return holdsPart(node, (part) => ts.isArrayLiteralExpression(part) || ts.isObjectLiteralExpression(part));
}

function isPureData(node: ts.Node, depth = 0): boolean {
  const isPure = (part: ts.Node): boolean => depth < limits.nesting && isPureData(part, depth + 1);
  const inner = withoutDecoration(node);
  if (inner !== node) return isPure(inner);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isPure);
  const properties = writtenProperties(node);
  return properties ? [...properties.values()].every(({ value }) => isPure(value)) : isFoldable(node, isPure);
}
