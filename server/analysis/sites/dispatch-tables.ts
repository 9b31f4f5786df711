import * as ts from "typescript/ast";
import { callersOf, mentionsOf } from "../flow/callers.js";
import type { Evaluation } from "../flow/evaluation.js";
import { evaluate, valueOfTerm } from "../flow/values/expressions.js";
import { enter, termsOf } from "../flow/values/invocation.js";
import { member } from "../flow/values/members.js";
import { assignmentAt } from "../flow/values/mutation.js";
import { changesTo } from "../flow/values/tables.js";
import { alternatives, needOf, type Scope, topScope, unknown, type Value } from "../flow/values/value.js";
import { isExported, lookUp, referencesTo } from "../syntax/lexical.js";
import { type FunctionNode, fileOf, unwrap, withWrapping, writtenPath } from "../syntax/nodes.js";
import { keysOf, type Naming } from "./names.js";

/** Stands for whatever names cannot be read. */
export const anyName: Naming = { value: unknown, term: undefined, handler: undefined };

function variableOf(expression: ts.Node): ts.VariableDeclaration | undefined {
  const [declaration] = ts.isIdentifier(expression) ? lookUp(expression.text, expression, "value") : [];
  return declaration && ts.isVariableDeclaration(declaration) ? declaration : undefined;
}

/** What a variable starts with, or else the expression itself. */
export function heldExpression(expression: ts.Node): ts.Node {
  return unwrap(variableOf(expression)?.initializer ?? expression);
}

/** What a callee may be. A React ref holds whatever is assigned to its `current`. */
export function functionsCalledAs(evaluation: Evaluation, callee: ts.Node, scope: Scope): Value[] {
  const ref =
    ts.isPropertyAccessExpression(callee) && callee.name.text === "current" ? variableOf(callee.expression) : undefined;
  const made = ref?.initializer && unwrap(ref.initializer);
  if (!ref || !made || !ts.isCallExpression(made) || writtenPath(made.expression).at(-1) !== "useRef")
    return [evaluate(evaluation, callee, scope)];
  const stored = referencesTo(ref).flatMap(({ parent }) =>
    ts.isPropertyAccessExpression(parent) ? (assignmentAt(parent)?.value ?? []) : [],
  );
  const values = [...made.arguments, ...stored].map((node) => evaluate(evaluation, node, scope));
  return stored.length > 0 ? values : [...values, unknown];
}

/** The names that an object, a map, a set or an array holds, in which a listener looks a name up. */
export function namesInTable(evaluation: Evaluation, expression: ts.Node, scope: Scope): Naming[] {
  const added = addedNames(evaluation, unwrap(expression));
  return (
    added ??
    alternatives(evaluate(evaluation, expression, scope)).flatMap((table) => {
      if (table.kind === "object")
        return keysOf(evaluation, table, undefined).map((each) => ({ ...each, handler: undefined }));
      if (table.kind !== "list") return [anyName];
      const items = table.items.map((term): Naming => {
        const item = valueOfTerm(evaluation, term);
        return { ...anyName, value: table.keyed ? member(evaluation, item, "0") : item, key: term.node };
      });
      return table.rest ? [...items, anyName] : items;
    })
  );
}

/** The keys of a home-made router: a table that starts empty, stays in its file, and is filled key by key. */
function addedNames(evaluation: Evaluation, table: ts.Node): Naming[] | undefined {
  const variable = variableOf(table);
  const start = variable?.initializer && unwrap(variable.initializer);
  const isEmpty =
    start &&
    (ts.isObjectLiteralExpression(start)
      ? start.properties.length === 0
      : ts.isNewExpression(start) && !start.arguments?.length);
  if (!variable || !isEmpty || isExported(variable)) return undefined;
  const staysHome = referencesTo(variable).every((use) => {
    const { parent } = withWrapping(use);
    return (
      ts.isAccessExpression(parent) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword)
    );
  });
  const keys = changesTo(variable).map((use) => {
    const { parent } = withWrapping(use);
    if (ts.isElementAccessExpression(parent)) return parent.argumentExpression;
    return ts.isCallExpression(parent.parent) ? parent.parent.arguments[0] : undefined;
  });
  if (!staysHome || keys.length === 0 || !keys.every((key) => key !== undefined)) return undefined;
  return keys.flatMap((key) => namesFromCallers(evaluation, key));
}

/** The values of a key, which may be a parameter of the function that adds it. */
function namesFromCallers(evaluation: Evaluation, key: ts.Node): Naming[] {
  const value = evaluate(evaluation, key, topScope);
  const parameter = needOf(value)?.declaration;
  if (!parameter || !ts.isParameterDeclaration(parameter)) return [{ ...anyName, value, key }];
  const fn = parameter.parent as FunctionNode;
  const callers = callersOf(evaluation, fn);
  const namings = callers
    .filter(({ call }) => !evaluation.files.isTest(fileOf(call)))
    .map(({ call }): Naming => {
      const args = termsOf(evaluation, call.arguments, topScope);
      const scope = enter({ kind: "function", node: fn, scope: topScope }, args, call, topScope);
      return { ...anyName, value: evaluate(evaluation, key, scope) };
    });
  const areAllSeen = callers.length > 0 && mentionsOf(evaluation, fn)?.length === callers.length;
  return areAllSeen ? namings : [...namings, anyName];
}
