import * as ts from "typescript/ast";
import { isAssignment, namesIn, withWrapping, writtenPath } from "./nodes.js";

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

/** The outermost expression that stands for a function: with its casts and parentheses, and with a `bind` on it. */
export function withBinding(fn: ts.Node): ts.Node {
  return withWrapping(bindCallOn(fn) ?? fn);
}

/** The assignments in a file to the variable or the property that is written as `path`. */
export function assignmentsToPath(tree: ts.SourceFile, path: readonly string[]): ts.BinaryExpression[] {
  return namesIn(tree, path.at(-1) ?? "").flatMap((name) => {
    const target = ts.isPropertyAccessExpression(name.parent) ? name.parent : name;
    const { parent } = target;
    return isAssignment(parent) && parent.left === target && writtenPath(target).join(".") === path.join(".")
      ? [parent]
      : [];
  });
}

/** The call `fn.bind(…)`, where an expression is its `fn`. */
export function bindCallOn(expression: ts.Node): ts.CallExpression | undefined {
  const access = withWrapping(expression).parent;
  if (!ts.isPropertyAccessExpression(access) || access.name.text !== "bind") return undefined;
  const call = access.parent;
  return ts.isCallExpression(call) && call.expression === access ? call : undefined;
}
