import * as ts from "typescript/ast";
import { withWrapping } from "./nodes.js";

/** Whether the code around an expression only tests its value or drops it, so that the value gets no further. */
export function isOnlyTested(expression: ts.Node): boolean {
  const outer = withWrapping(expression);
  const { parent } = outer;
  if (ts.isConditionalExpression(parent)) return parent.condition === outer;
  return (
    ts.isIfStatement(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isWhileStatement(parent) ||
    ts.isDoStatement(parent) ||
    ts.isForStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isTypeQueryNode(parent) ||
    ts.isExpressionStatement(parent)
  );
}

/** The call `fn.bind(…)`, where an expression is its `fn`. */
export function bindCallOn(expression: ts.Node): ts.CallExpression | undefined {
  const access = withWrapping(expression).parent;
  if (!ts.isPropertyAccessExpression(access) || access.name.text !== "bind") return undefined;
  const call = access.parent;
  return ts.isCallExpression(call) && call.expression === access ? call : undefined;
}
