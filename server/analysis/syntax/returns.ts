import * as ts from "typescript/ast";
import { walk } from "./control-flow.js";
import type { FunctionNode } from "./nodes.js";

/** A function's own `return` statements. */
export function returnsIn({ body }: FunctionNode): ts.ReturnStatement[] {
  const found: ts.ReturnStatement[] = [];
  const visit = (node: ts.Node): boolean => {
    if (ts.isReturnStatement(node)) found.push(node);
    return !ts.isExpression(node) && !ts.isDeclarationStatement(node) && !ts.isVariableStatement(node);
  };
  if (body && ts.isBlock(body)) walk(body, visit);
  return found;
}

const returnedLists = new WeakMap<FunctionNode, readonly ts.Node[]>();

/**
 * The expressions that a function's own `return` statements give, or its body where that is an expression. A generator
 * has none, since its caller gets an iterator.
 */
export function returnedBy(fn: FunctionNode): readonly ts.Node[] {
  let returned = returnedLists.get(fn);
  if (!returned) {
    if ("asteriskToken" in fn && fn.asteriskToken) returned = [];
    else if (fn.body && !ts.isBlock(fn.body)) returned = [fn.body];
    else returned = returnsIn(fn).flatMap(({ expression }) => expression ?? []);
    returnedLists.set(fn, returned);
  }
  return returned;
}
