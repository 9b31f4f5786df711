import * as ts from "typescript/ast";
import type { Evaluation } from "../flow/evaluation.js";
import { valueOfTerm } from "../flow/values/expressions.js";
import { alternatives, type Term, topScope, type Value } from "../flow/values/value.js";
import type { Route } from "../index/records.js";
import { withWrapping } from "../syntax/nodes.js";
import type { Naming } from "./names.js";
import { structuredName } from "./structured-names.js";

/** The namings of a route, with the handler that a decorator stands on and with names that are no strings as text. */
export function completeNamings(evaluation: Evaluation, route: Route, namings: readonly Naming[]): readonly Naming[] {
  const { dialect, rule } = route;
  const handled = rule.decorator
    ? namings.flatMap((naming) =>
        listedNames(evaluation, naming.value).map((value) => ({ ...naming, value, handler: decoratedMethod(route) })),
      )
    : namings;
  return dialect.structuredNames
    ? handled.map((naming) => ({ ...naming, value: structuredName(evaluation, naming.value) }))
    : handled;
}

/** A decorator may be given a list of names. */
function listedNames(evaluation: Evaluation, value: Value): readonly Value[] {
  if (alternatives(value).every(({ kind }) => kind !== "list")) return [value];
  return alternatives(value).flatMap((each) =>
    each.kind === "list"
      ? [...each.items.map((item) => valueOfTerm(evaluation, item)), ...(each.rest ? [each.rest] : [])]
      : [each],
  );
}

/** The outermost call is the decorator, be it the registry's own or a function that returns that one. */
function decoratedMethod({ steps: [step] }: Route): Term | undefined {
  const decorator = step && withWrapping(step.call).parent;
  if (!decorator || !ts.isDecorator(decorator) || !ts.isMethodDeclaration(decorator.parent)) return undefined;
  return { value: { kind: "function", node: decorator.parent, scope: topScope } };
}
