import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { addingMethods } from "../flow/library/containers.js";
import { sourcesOf } from "../flow/sources.js";
import { allUses, isOutOfSight } from "../flow/use.js";
import { usesOf } from "../flow/uses.js";
import { evaluate, valueOfTerm } from "../flow/values/expressions.js";
import { member } from "../flow/values/members.js";
import { alternatives, needOf, type Scope, topScope, unknown } from "../flow/values/value.js";
import { declarationOf, isExported } from "../syntax/lexical.js";
import { unwrap, withWrapping } from "../syntax/nodes.js";
import { keysOf, type Naming } from "./names.js";

/** Stands for whatever names cannot be read. */
export const anyName: Naming = { value: unknown, term: undefined, handler: undefined };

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
  const declaration = declarationOf(table);
  const variable = declaration && ts.isVariableDeclaration(declaration) ? declaration : undefined;
  const start = variable?.initializer && unwrap(variable.initializer);
  const isEmpty =
    start &&
    (ts.isObjectLiteralExpression(start)
      ? start.properties.length === 0
      : ts.isNewExpression(start) && !start.arguments?.length);
  if (!variable || !isEmpty || isExported(variable)) return undefined;
  const uses = allUses(usesOf(evaluation, variable, topScope), ({ path }) => path.length === 0);
  if (uses.some((use) => use.path.length === 0 && isOutOfSight(use))) return undefined;
  const keys = uses.flatMap((use): (ts.Node | undefined)[] => {
    const { parent } = withWrapping(use.node);
    if (use.kind === "changed" && use.path.length === 0)
      return [ts.isElementAccessExpression(parent) ? parent.argumentExpression : undefined];
    return use.kind === "called" && addingMethods.has(use.path.join()) ? [use.call.arguments?.[0]] : [];
  });
  return keys.length > 0 && keys.every((key) => key !== undefined)
    ? keys.flatMap((key) => namesOfKey(evaluation, key))
    : undefined;
}

/** The values of a key, which may be a parameter of the function that adds it. */
function namesOfKey(evaluation: Evaluation, key: ts.Node): Naming[] {
  const value = evaluate(evaluation, key, topScope);
  if (!needOf(value)) return [{ ...anyName, value, key }];
  const { sources, isComplete } = sourcesOf(evaluation, { node: key, scope: topScope });
  const namings = sources.map((source): Naming => ({ ...anyName, value: source.value }));
  return isComplete ? namings : [...namings, anyName];
}
