import * as ts from "typescript/ast";
import { referencesTo } from "../syntax/lexical.js";
import type { CallNode, FunctionNode } from "../syntax/nodes.js";
import { fileOf, parametersOf, unwrap } from "../syntax/nodes.js";
import { callersOf, mentionsOf } from "./callers.js";
import { itemsOf } from "./containers.js";
import { visitingMethods } from "./library/containers.js";
import type { Source, SourceSearch } from "./source-search.js";
import { isUnknown, lost, sourceOf, through } from "./source-search.js";
import type { Use, UseOfKind } from "./use.js";
import { allUses, isOriginal, isOutOfSight } from "./use.js";
import { usesOf } from "./uses.js";
import { evaluate } from "./values/expressions.js";
import { enter, termsOf } from "./values/invocation.js";
import { assignmentAt } from "./values/mutation.js";
import type { FunctionValue, Scope, Term, Value } from "./values/value.js";
import { alternatives, constant, makerOf, topScope } from "./values/value.js";
import { wordFor } from "./words.js";

/** What a parameter is given: by the calls of its function, and by the code which that function is handed to. */
export function passedFor(search: SourceSearch, parameter: ts.ParameterDeclaration): readonly Source[] {
  const { evaluation } = search;
  const fn = parameter.parent;
  if (!ts.isFunctionLikeDeclaration(fn)) return lost;
  const position = parametersOf(fn).indexOf(parameter);
  const counts = (node: ts.Node): boolean => fileOf(node) === fileOf(fn) || !evaluation.files.isTest(fileOf(node));
  const ofCall = (call: CallNode, scope: Scope, callee?: Value): readonly Source[] => {
    const called: FunctionValue = callee?.kind === "function" ? callee : { kind: "function", node: fn, scope };
    const passed = enter(called, termsOf(evaluation, call.arguments, scope), call, scope).bindings.get(parameter);
    const fallback = parameter.initializer && { node: parameter.initializer, scope };
    return through(search.withDefault(passed ? search.ofTerm(passed) : lost, fallback), {
      via: [call],
      certainty: "must",
    });
  };
  const ofUse = (use: Use): readonly Source[] => {
    if (use.kind === "called") return use.path.length === 0 ? ofCall(use.call, use.scope) : ofMethod(use);
    if (use.kind === "escapes" && use.from?.kind === "passed" && use.packed.length === 0)
      return givenToCallback(search, use.from, position);
    return isOutOfSight(use) && use.path.length === 0 ? lost : [];
  };
  // `fn.bind(this)` has the parameters of `fn`.
  const ofMethod = ({ call, path, scope }: UseOfKind<"called">): readonly Source[] =>
    path.join() === "bind" && call.arguments?.length === 1 ? ofHolder(call, scope) : lost;
  const ofHolder = (node: ts.Node, scope: Scope): readonly Source[] => {
    if (ts.isJsxOpeningLikeElement(node.parent)) return position === 0 ? [sourceOf(propsOf(node.parent, fn))] : lost;
    return ts.isJsxClosingElement(node.parent)
      ? []
      : allUses(usesOf(evaluation, node, scope), leadsToCall)
          .filter(isOriginal)
          .flatMap(ofUse);
  };

  const mentions = wordFor(fn) === undefined ? undefined : mentionsOf(evaluation, fn);
  const callers = mentions ? callersOf(evaluation, fn).filter(({ call }) => counts(call)) : [];
  const isCalled = (mention: ts.Node): boolean => callers.some(({ call }) => unwrap(call.expression) === mention);
  const ofMention = (mention: ts.Node): readonly Source[] => {
    const values = alternatives(evaluate(evaluation, mention, topScope));
    if (values.some((value) => makerOf(value) === fn)) return ofHolder(mention, topScope);
    // A subclass calls a constructor without its name.
    if (ts.isConstructorDeclaration(fn)) return ts.isExpressionWithTypeArguments(mention.parent) ? lost : [];
    // `anything.attach(…)` may call a method of that name, and so may `this.attach(…)` in a base class.
    if (!ts.isPropertyAccessExpression(mention)) return [];
    const mayOverride =
      ts.isThisExpression(mention.expression) &&
      ts.isClassLikeDeclaration(fn.parent) &&
      fn.parent.heritageClauses !== undefined;
    return mayOverride || values.some(isUnknown) ? lost : [];
  };
  const found = [
    ...(ts.isFunctionExpression(fn) ? referencesTo(fn).flatMap((own) => ofHolder(own, topScope)) : []),
    ...callers.flatMap(({ call, callee }) => ofCall(call, topScope, callee)),
    ...(mentions ?? []).filter((each) => counts(each) && !isCalled(each) && !assignmentAt(each)).flatMap(ofMention),
    ...(wordFor(fn) === undefined && ts.isExpression(fn) ? ofHolder(fn, topScope) : []),
  ];
  return found.length === 0 ? lost : found.length > 1 ? through(found, {}) : found;
}

function leadsToCall(use: Use): boolean {
  return use.kind === "passed" || (use.kind === "read" && use.path.length === 0);
}

/** What a function that cannot be read hands to a callback. */
function givenToCallback(
  search: SourceSearch,
  { call, callee, scope, position: place }: UseOfKind<"passed">,
  position: number,
): readonly Source[] {
  const method = position === 0 && place === 0 && ts.isPropertyAccessExpression(callee) ? callee : undefined;
  const owners = (): readonly Source[] =>
    search.ofTerm({ node: (method as ts.PropertyAccessExpression).expression, scope });
  // The evaluator takes a promise for what it gives.
  if (method?.name.text === "then")
    return search.eachOf(owners(), (value) =>
      value.kind === "opaque" &&
      value.call &&
      ts.isPropertyAccessExpression(value.call.node.expression) &&
      value.parent?.name === "then"
        ? lost
        : [sourceOf(value)],
    );
  if (method && visitingMethods.has(method.name.text))
    return search.eachOf(owners(), (table) => itemsOf(search, table));
  return search.eachOf(search.ofTerm({ node: callee, scope }), (parent) =>
    parent.kind === "opaque"
      ? [sourceOf({ kind: "opaque", root: parent.root, parent, given: { node: call, scope, position } })]
      : lost,
  );
}

/** The object that `<View socket={socket} />` calls its component with. */
function propsOf({ attributes }: ts.JsxOpeningLikeElement, component: FunctionNode): Value {
  const written = [...attributes.properties].filter(ts.isJsxAttribute);
  const assigned = new Map(written.map((each): [string, Term[]] => [each.name.getText(), [attributeTerm(each)]]));
  return {
    kind: "object",
    node: component,
    scope: topScope,
    assigned,
    growing: written.length < attributes.properties.length,
  };
}

export function attributeTerm({ initializer }: ts.JsxAttribute): Term {
  const node = initializer && ts.isJsxExpression(initializer) ? initializer.expression : initializer;
  return node ? { node, scope: topScope } : { value: constant(true) };
}
