// The one decider of tests. It decides only what rests on a bound parameter or loop variable, such as the name that a
// wrapper is called with. Any other state may have changed by the time that the test runs.

import * as ts from "typescript/ast";
import type { Condition } from "../syntax/conditions.js";
import { conditionsOver, leaves } from "../syntax/conditions.js";
import { declarationOf } from "../syntax/lexical.js";
import { unwrap } from "../syntax/nodes.js";
import type { Evaluation } from "./evaluation.js";
import { libraryPathOf } from "./library/functions.js";
import type { LookupForm } from "./library/lookups.js";
import { lookupForm } from "./library/lookups.js";
import { limits } from "./limits.js";
import type { Use } from "./use.js";
import { onlyShows } from "./use.js";
import { usesOf } from "./uses.js";
import { evaluate, valueOfTerm } from "./values/expressions.js";
import { enter, termsOf } from "./values/invocation.js";
import { element, propertiesOf } from "./values/members.js";
import { assignmentsTo } from "./values/mutation.js";
import { truthOf } from "./values/operators.js";
import type { Constant, Scope, Value } from "./values/value.js";
import { alternatives, constant, isNullish, unknown } from "./values/value.js";

type Truth = boolean | undefined;

/** One place where code asks whether a list, a set or the keys of an object hold a value. */
export interface Lookup {
  /** The expressions for the list, and for what is looked for. */
  readonly written: ts.Node;
  readonly sought: ts.Node;
  readonly list: Value;
  /** The items that are known. */
  readonly items: readonly Constant[];
}

export interface Decision {
  readonly truth: Truth;
  /** The lists that decide it by lacking the value. */
  readonly lacking: readonly Lookup[];
  /** All the lists that the test looks the value up in. */
  readonly lookups: readonly Lookup[];
}

const undecided: Decision = { truth: undefined, lacking: [], lookups: [] };
const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

/** What a test comes to in a scope. */
export function decide(evaluation: Evaluation, test: ts.Node, scope: Scope, depth = 0): Decision {
  const node = unwrap(test);
  if (depth > limits.nesting || scope.bindings.size === 0) return undecided;
  const inner = (part: ts.Node, innerScope = scope): Decision => decide(evaluation, part, innerScope, depth + 1);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    const operand = inner(node.operand);
    return { ...operand, truth: not(operand.truth) };
  }
  if (ts.isBinaryExpression(node) && ts.isLogicalOperator(node.operatorToken.kind)) {
    const deciding = node.operatorToken.kind === ts.SyntaxKind.BarBarToken;
    const sides = [inner(node.left), inner(node.right)];
    const decisive = sides.find(({ truth }) => truth === deciding);
    const lookups = sides.flatMap((side) => side.lookups);
    if (decisive || sides.some(({ truth }) => truth === undefined)) return { ...(decisive ?? undecided), lookups };
    return { truth: !deciding, lacking: sides.flatMap(({ lacking }) => lacking), lookups };
  }
  const form = lookupForm(node);
  const found = form && isBound(form.sought, scope) ? lookUpIn(evaluation, form, scope) : undefined;
  if (found) return form?.isNegated ? { ...found, truth: not(found.truth) } : found;
  const meant = standsFor(evaluation, node, scope);
  return meant ? inner(meant.node, meant.scope) : { ...undecided, truth: truthOfBound(evaluation, node, scope) };
}

/** Whether a condition is certainly met or certainly not met. */
export function isMet(evaluation: Evaluation, condition: Condition, scope: Scope): Truth {
  const { test, clause } = condition;
  if (!clause) {
    const { truth } = decide(evaluation, test, scope);
    return truth === undefined ? undefined : truth === condition.holds;
  }
  if (!isBound(test, scope)) return undefined;
  const subject = operandValue(evaluation, test, scope);
  const clauses = [...(clause.parent as ts.CaseBlock).clauses];
  const outcomes = clauses.map(
    (each) => ts.isCaseClause(each) && equals(subject, evaluate(evaluation, each.expression, scope)),
  );
  if (outcomes.includes(undefined)) return undefined;
  const first = outcomes.includes(true) ? outcomes.indexOf(true) : clauses.findIndex(ts.isDefaultClause);
  const own = clauses.indexOf(clause);
  return first >= 0 && first <= own && !clauses.slice(first, own).some(({ statements }) => leaves(statements.at(-1)));
}

/** Whether a wrapper or a loop passes a node by, given what its parameters and variables are bound to. */
export function isSkipped(evaluation: Evaluation, node: ts.Node, scope: Scope): boolean {
  if (scope.bindings.size === 0) return false;
  return conditionsOver(node).some((condition) => {
    if (condition.clause) return isMet(evaluation, condition, scope) === false;
    const { truth, lacking } = decide(evaluation, condition.test, scope);
    return truth === !condition.holds && lacking.every(({ sought }) => isRouted(evaluation, sought, scope));
  });
}

/**
 * In `if (online.includes(name)) invoke(name); else cached(name)`, the list picks one of two ways. A list with one way
 * behind it only lets names in, and to pass it a name that it lacks is the very mistake to report.
 */
function isRouted(evaluation: Evaluation, name: ts.Node, scope: Scope): boolean {
  const declaration = declarationOf(name);
  const uses = declaration ? usesOf(evaluation, declaration, scope) : [];
  const isWay = (use: Use): boolean =>
    use.kind === "passed" &&
    use.position === 0 &&
    use.likeness === "same" &&
    use.packed.length === 0 &&
    !onlyShows(use);
  return uses.filter(isWay).length > 1;
}

/** The body of the workspace's function that a call runs at once, and the scope inside it. */
export function calledBy(
  evaluation: Evaluation,
  call: ts.CallExpression,
  scope: Scope,
): { body: ts.Node; scope: Scope } | undefined {
  const fn = scope.calls.includes(call) ? unknown : evaluate(evaluation, call.expression, scope);
  if (fn.kind !== "function" || !fn.node.body || ts.getCombinedModifierFlags(fn.node) & ts.ModifierFlags.Async)
    return undefined;
  return { body: fn.node.body, scope: enter(fn, termsOf(evaluation, call.arguments, scope), call, scope) };
}

/** The test behind a local variable, a parameter, or a call of a function that only returns it. */
function standsFor(evaluation: Evaluation, node: ts.Node, scope: Scope): { node: ts.Node; scope: Scope } | undefined {
  if (ts.isCallExpression(node)) {
    const called = node.arguments.some((each) => isBound(each, scope)) ? calledBy(evaluation, node, scope) : undefined;
    if (!called || !ts.isBlock(called.body)) return called && { node: called.body, scope: called.scope };
    const last = [...called.body.statements].find((statement) => !ts.isVariableStatement(statement));
    const returned = last && ts.isReturnStatement(last) ? last.expression : undefined;
    return returned && { node: returned, scope: called.scope };
  }
  const declaration = declarationOf(node);
  if (!declaration || assignmentsTo(declaration).length > 0) return undefined;
  const bound = scope.bindings.get(declaration);
  if (bound) return bound.node && truthOf(valueOfTerm(evaluation, bound)) === undefined ? bound : undefined;
  const initializer = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  return initializer && { node: initializer, scope };
}

function lookUpIn(evaluation: Evaluation, { written, sought, byKey }: LookupForm, scope: Scope): Decision | undefined {
  const wanted = evaluate(evaluation, sought, scope);
  const lists = alternatives(evaluate(evaluation, written, scope));
  if (wanted.kind !== "constant" || lists.some(({ kind }) => kind === "constant")) return undefined;
  const results = lists.map((list): Decision => {
    const values = (byKey ? keysIn(evaluation, list) : itemsIn(evaluation, list)).flatMap(alternatives);
    const items = values.filter((value) => value.kind === "constant");
    const lookups = [{ written, sought, list, items }];
    if (items.some(({ value }) => value === (byKey ? String(wanted.value) : wanted.value))) {
      // `disabled[name]` asks for the value under the key, and not whether there is one.
      const stored = ts.isElementAccessExpression(sought.parent)
        ? truthOf(element(evaluation, list, wanted))
        : undefined;
      return { truth: stored ?? true, lacking: [], lookups };
    }
    return items.length === values.length ? { truth: false, lacking: lookups, lookups } : { ...undecided, lookups };
  });
  const [{ truth } = undecided] = results;
  const lookups = results.flatMap((result) => result.lookups);
  const isAgreed = results.every((result) => result.truth === truth);
  return isAgreed ? { truth, lacking: results.flatMap(({ lacking }) => lacking), lookups } : { ...undecided, lookups };
}

function itemsIn(evaluation: Evaluation, list: Value): Value[] {
  if (list.kind !== "list") return [unknown];
  const values = list.items.map((item) => valueOfTerm(evaluation, item));
  const items = list.keyed ? values.map((pair) => element(evaluation, pair, constant(0))) : values;
  return list.rest ? [...items, unknown] : items;
}

function keysIn(evaluation: Evaluation, table: Value): Value[] {
  const { known, rest } = propertiesOf(evaluation, table);
  const keys = [...known.values()].map(({ key, origin }) => constant(key, origin));
  return rest || table.kind === "list" ? [...keys, unknown] : keys;
}

function truthOfBound(evaluation: Evaluation, node: ts.Node, scope: Scope): Truth {
  const read = (operand: ts.Node): Value => operandValue(evaluation, operand, scope);
  if (ts.isCallExpression(node)) {
    const callee = unwrap(node.expression);
    const [argument, surplus] = node.arguments;
    if (!ts.isPropertyAccessExpression(callee) || !argument || surplus) return undefined;
    if (!isBound(callee.expression, scope) && !isBound(argument, scope)) return undefined;
    const [owner, given, method] = [read(callee.expression), read(argument), callee.name.text];
    if (libraryPathOf(owner)?.name === "Array" && method === "isArray")
      return typeOf(given) === undefined ? undefined : given.kind === "list";
    if (owner.kind !== "constant" || typeof owner.value !== "string" || given.kind !== "constant") return undefined;
    const isSearch = method === "startsWith" || method === "endsWith" || method === "includes";
    return isSearch ? owner.value[method](String(given.value)) : undefined;
  }
  if (!ts.isBinaryExpression(node)) return isBound(node, scope) ? truthOf(read(node)) : undefined;
  const operator = node.operatorToken.getText();
  if (!/^[=!]==?$/.test(operator) || !(isBound(node.left, scope) || isBound(node.right, scope))) return undefined;
  const [a, b] = [read(node.left), read(node.right)];
  const isLoose = operator.length === 2;
  // `"1" == 1` holds, so a loose comparison of different types is left open.
  const mayConvert = isLoose && !isNullish(a) && !isNullish(b) && typeOf(a) !== typeOf(b);
  const isEqual = mayConvert ? undefined : (isLoose && isNullish(a) && isNullish(b)) || equals(a, b);
  return operator.startsWith("!") ? not(isEqual) : isEqual;
}

function operandValue(evaluation: Evaluation, expression: ts.Node, scope: Scope): Value {
  const node = unwrap(expression);
  if (!ts.isTypeOfExpression(node)) return evaluate(evaluation, node, scope);
  const type = typeOf(evaluate(evaluation, node.expression, scope));
  return type === undefined ? unknown : constant(type);
}

function typeOf(value: Value): string | undefined {
  if (value.kind === "constant") return typeof value.value;
  if (value.kind === "object" || value.kind === "list") return "object";
  return value.kind === "text" ? "string" : value.kind === "function" ? "function" : undefined;
}

function equals(a: Value, b: Value): Truth {
  if (a.kind === "constant" && b.kind === "constant") return a.value === b.value;
  const [other, fixed] = a.kind === "constant" ? [b, a] : [a, b];
  if (fixed.kind !== "constant") return undefined;
  return truthOf(other) === true || (other.kind === "text" && typeof fixed.value !== "string") ? false : undefined;
}

/** Whether an expression reads a parameter or a loop variable that the scope binds, be it through local constants. */
export function isBound(expression: ts.Node, scope: Scope, depth = 0): boolean {
  let node = unwrap(expression);
  while (ts.isTypeOfExpression(node) || ts.isAccessExpression(node)) node = unwrap(node.expression);
  if (depth > limits.nesting) return false;
  if (ts.isTemplateExpression(node))
    return node.templateSpans.some((span) => isBound(span.expression, scope, depth + 1));
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
    return isBound(node.left, scope, depth + 1) || isBound(node.right, scope, depth + 1);
  const declaration = declarationOf(node);
  if (!declaration) return false;
  let whole = declaration;
  for (; !scope.bindings.has(whole); whole = whole.parent.parent) {
    if (ts.isBindingElement(whole)) continue;
    const initializer =
      ts.isVariableDeclaration(whole) && assignmentsTo(declaration).length === 0 ? whole.initializer : undefined;
    return initializer !== undefined && isBound(initializer, scope, depth + 1);
  }
  return true;
}
