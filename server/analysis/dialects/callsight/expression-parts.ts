import * as ts from "typescript/ast";
import { declarationOf } from "../../syntax/lexical.js";

/** Whether a part of an expression passes a test, or a part of the variables and functions that it names. */
export function holds(node: ts.Node, test: (part: ts.Node) => boolean, depth = 0): boolean {
  if (test(node)) return true;
  const isMember = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
  const named = !isMember && depth < 2 ? declarationOf(node) : undefined;
  const inner =
    named && (ts.isVariableDeclaration(named) ? named.initializer : ts.isFunctionDeclaration(named) && named.body);
  // The expression that makes a registry spells every name in it.
  if (inner && !/\bcreate(?:Registry|Tree)\(/.test(inner.getText())) return holds(inner, test, depth + 1);
  return node.forEachChild((child) => holds(child, test, depth) || undefined) === true;
}
