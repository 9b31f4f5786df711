// The ways in which the language asks whether a list, a set or an object holds something.

import * as ts from "typescript/ast";
import { unwrap, writtenPath } from "../../syntax/nodes.js";

export interface LookupForm {
  readonly written: ts.Node;
  readonly sought: ts.Node;
  readonly byKey?: boolean;
  /** Whether the test holds where the name is absent. */
  readonly isNegated?: boolean;
}

/** For each way to compare the result of `indexOf`: whether it means that nothing was found. */
const indexComparisons: ReadonlyMap<string, boolean> = new Map([
  ...["===-1", "==-1", "<0", "<=-1"].map((text) => [text, true] as const),
  ...["!==-1", "!=-1", ">=0", ">-1"].map((text) => [text, false] as const),
]);

export function lookupForm(node: ts.Node): LookupForm | undefined {
  if (ts.isElementAccessExpression(node))
    return { written: node.expression, sought: node.argumentExpression, byKey: true };
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.TildeToken ? methodForm(unwrap(node.operand), /^indexOf$/) : undefined;
  if (ts.isBinaryExpression(node)) {
    const { left, operatorToken, right } = node;
    if (operatorToken.kind === ts.SyntaxKind.InKeyword) return { written: right, sought: left, byKey: true };
    const form = methodForm(unwrap(left), /^indexOf$/);
    const isNegated = form && indexComparisons.get(operatorToken.getText() + right.getText());
    return form && isNegated !== undefined ? { ...form, isNegated } : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const [written, sought] = node.arguments;
  const asksForKey = /(?:^Object\.hasOwn|^Reflect\.has|hasOwnProperty\.call)$/;
  if (written && sought && asksForKey.test(writtenPath(node.expression).join(".")))
    return { written, sought, byKey: true };
  const own = methodForm(node, /^hasOwnProperty$/);
  return own ? { ...own, byKey: true } : (methodForm(node, /^(?:includes|has)$/) ?? searchForm(node));
}

function methodForm(call: ts.Node, method: RegExp): LookupForm | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const callee = unwrap(call.expression);
  const [sought, surplus] = call.arguments;
  const isMatch = ts.isPropertyAccessExpression(callee) && method.test(callee.name.text);
  return isMatch && sought && !surplus ? { written: callee.expression, sought } : undefined;
}

/** `list.some((each) => each === name)`. */
function searchForm(call: ts.Node): LookupForm | undefined {
  const form = methodForm(call, /^(?:some|find)$/);
  const callback = form && unwrap(form.sought);
  if (!form || !callback || !ts.isArrowFunction(callback)) return undefined;
  const body = unwrap(callback.body);
  if (!ts.isBinaryExpression(body) || !/^===?$/.test(body.operatorToken.getText())) return undefined;
  const item = callback.parameters[0]?.name.getText();
  const [sought, other] = [body.left, body.right].filter((side) => side.getText() !== item);
  return sought && !other ? { written: form.written, sought } : undefined;
}
