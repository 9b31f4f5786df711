import * as ts from "typescript/ast";
import type { Evaluation } from "../evaluator/evaluation.js";
import { valueOfTerm } from "../evaluator/expressions.js";
import type { Value } from "../evaluator/value.js";
import { unknown } from "../evaluator/value.js";
import { usesOf } from "../syntax/lexical.js";
import { keyText, nameNode, parametersOf, withWrapping } from "../syntax/nodes.js";
import type { Position } from "./dialect.js";
import type { Naming } from "./names.js";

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

/**
 * The names that a listener for all messages tells apart: those that it compares one of its parameters with, or a
 * property of one. Where it does anything else with the name, or nothing at all, it may hear any.
 */
export function comparedNames(evaluation: Evaluation, listener: Value, position: Position): Naming[] {
  const anyName: Naming = { value: unknown, term: undefined, handler: undefined };
  const [index, ...path] = String(position).split(".");
  const parameter = listener.kind === "function" ? parametersOf(listener.node)[Number(index)] : undefined;
  if (listener.kind !== "function" || !parameter || parameter.dotDotDotToken) return [anyName];
  const namings = readersOf(parameter, path).flatMap((reader) => {
    const others = reader && comparedWith(reader);
    return (others ?? [undefined]).map((node): Naming => {
      if (!node) return anyName;
      const term = { node, scope: listener.scope };
      return { value: valueOfTerm(evaluation, term), term, handler: undefined };
    });
  });
  return namings.length > 0 ? namings : [anyName];
}

/** The expressions that read a path under a declaration, with `undefined` for each place where its holder gets out of sight. */
function readersOf(declaration: ts.Node, path: readonly string[]): (ts.Node | undefined)[] {
  const name = nameNode(declaration);
  if (!name || !ts.isBindingPattern(name)) return usesOf(declaration).flatMap((use) => readersAt(use, path));
  return [...name.elements].flatMap((element) => {
    if (!ts.isBindingElement(element) || element.dotDotDotToken) return [undefined];
    return keyText(element.propertyName ?? element.name) === path[0] ? readersOf(element, path.slice(1)) : [];
  });
}

function readersAt(use: ts.Node, path: readonly string[]): (ts.Node | undefined)[] {
  const { parent } = withWrapping(use);
  if (ts.isVariableDeclaration(parent)) return readersOf(parent, path);
  if (path.length === 0) return [use];
  if (!ts.isPropertyAccessExpression(parent)) return [undefined];
  return parent.name.text === path[0] ? readersAt(parent, path.slice(1)) : [];
}
