import * as ts from "typescript/ast";
import { walk } from "./control-flow.js";
import type { FunctionNode } from "./nodes.js";

/** A function's own `return` statements. */
export function returnsIn({ body }: FunctionNode): ts.ReturnStatement[] {
  const found: ts.ReturnStatement[] = [];
  const visit = (node: ts.Node): boolean => {
    if (ts.isReturnStatement(node)) found.push(node);
    return !ts.isExpression(node) && !ts.isFunctionLikeDeclaration(node);
  };
  if (body && ts.isBlock(body)) walk(body, visit);
  return found;
}

/** The expressions that a function's own `return` statements give, or its body where that is an expression. */
export function returnedBy(fn: FunctionNode): ts.Node[] {
  return fn.body && !ts.isBlock(fn.body) ? [fn.body] : returnsIn(fn).flatMap(({ expression }) => expression ?? []);
}
