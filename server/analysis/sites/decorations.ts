import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { baseOf } from "../flow/values/classes.js";
import { evaluate } from "../flow/values/expressions.js";
import { topScope, type Value } from "../flow/values/value.js";
import { writtenPath } from "../syntax/nodes.js";

/** A decorator by the name that its package exports, or else by the name that is written. */
export interface Decoration {
  readonly name: string;
  /** The package that exports it. */
  readonly specifier: string | undefined;
  readonly callee: Value;
  readonly args: readonly ts.Node[];
  readonly node: ts.Node;
}

export function decorationsOf(evaluation: Evaluation, node: ts.Node | undefined): Decoration[] {
  const modifiers: Iterable<ts.Node> = (node as ts.ParameterDeclaration | undefined)?.modifiers ?? [];
  return [...modifiers].filter(ts.isDecorator).map((decorator) => {
    const { expression } = decorator;
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    const value = evaluate(evaluation, callee, topScope);
    const name = (value.kind === "opaque" ? value.name : undefined) ?? writtenPath(callee).at(-1) ?? "";
    const specifier = value.kind === "opaque" && value.root.kind === "package" ? value.root.specifier : undefined;
    const args = ts.isCallExpression(expression) ? [...expression.arguments] : [];
    return { name, specifier, callee: value, args, node: decorator };
  });
}

/** A class and its bases in the workspace, whose decorators it inherits. */
export function classesOf(evaluation: Evaluation, node: ts.Node): ts.ClassLikeDeclaration[] {
  const classes: ts.ClassLikeDeclaration[] = [];
  for (let next: ts.Node | undefined = node; next && ts.isClassLikeDeclaration(next) && !classes.includes(next); ) {
    classes.push(next);
    const base = baseOf(evaluation, { kind: "class", node: next, scope: topScope });
    next = base?.kind === "class" ? base.node : undefined;
  }
  return classes;
}
