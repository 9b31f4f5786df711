import * as ts from "typescript/ast";
import { type Condition, conditionsOver, leaves } from "../syntax/conditions.js";
import { lookUp, referencesTo, statementOf } from "../syntax/lexical.js";
import { unwrap, writtenPath } from "../syntax/nodes.js";
import type { Evaluation } from "./evaluation.js";
import { evaluate, valueOfTerm } from "./values/expressions.js";
import { element, propertiesOf } from "./values/members.js";
import { truthOf } from "./values/operators.js";
import { constant, isNullish, type Scope, unknown, type Value } from "./values/value.js";

type Truth = boolean | undefined;

const maximumDepth = 20;
const not = (truth: Truth): Truth => (truth === undefined ? undefined : !truth);

/** Whether a wrapper or a loop passes a node by, given what its parameters and variables are bound to. */
export function isSkipped(evaluation: Evaluation, node: ts.Node, scope: Scope): boolean {
  if (scope.bindings.size === 0) return false;
  const guards = new Guards(evaluation, scope);
  return conditionsOver(node).some((condition) => guards.fails(condition));
}

/** Whether a condition is certainly met or certainly not met, given what is bound. */
export function isMet(evaluation: Evaluation, condition: Condition, scope: Scope): Truth {
  const guards = new Guards(evaluation, scope);
  if (guards.fails(condition)) return false;
  return (!condition.clause && guards.fails({ test: condition.test, holds: !condition.holds })) || undefined;
}

/** Decides only tests of what is bound. Any other state may have changed by the time that they run. */
class Guards {
  readonly #evaluation: Evaluation;
  readonly #scope: Scope;

  constructor(evaluation: Evaluation, scope: Scope) {
    this.#evaluation = evaluation;
    this.#scope = scope;
  }

  fails(condition: Condition): boolean {
    const { test, clause } = condition;
    if (!clause) return this.#truth(test, 0) === !condition.holds;
    if (!this.#isBound(test)) return false;
    const subject = this.#value(test);
    const clauses = [...(clause.parent as ts.CaseBlock).clauses];
    const outcomes = clauses.map((each) => ts.isCaseClause(each) && equals(subject, this.#value(each.expression)));
    if (outcomes.includes(undefined)) return false;
    const first = outcomes.includes(true) ? outcomes.indexOf(true) : clauses.findIndex(ts.isDefaultClause);
    const own = clauses.indexOf(clause);
    return first < 0 || first > own || clauses.slice(first, own).some(({ statements }) => leaves(statements.at(-1)));
  }

  #truth(test: ts.Node, depth: number): Truth {
    const node = unwrap(test);
    if (depth > maximumDepth) return undefined;
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
      return not(this.#truth(node.operand, depth + 1));
    if (ts.isCallExpression(node)) return this.#methodTruth(node);
    if (!ts.isBinaryExpression(node)) return this.#isBound(node) ? truthOf(this.#value(node)) : undefined;
    const operator = node.operatorToken.kind;
    if (!ts.isLogicalOperator(operator)) return this.#comparison(node);
    const deciding = operator === ts.SyntaxKind.BarBarToken;
    const sides = [node.left, node.right].map((side) => this.#truth(side, depth + 1));
    return sides.includes(deciding) ? deciding : sides.includes(undefined) ? undefined : !deciding;
  }

  #comparison({ left, right, operatorToken }: ts.BinaryExpression): Truth {
    if (!this.#isBound(left) && !this.#isBound(right)) return undefined;
    const [a, b] = [this.#value(left), this.#value(right)];
    const loosely = (): Truth => (isNullish(a) && isNullish(b)) || equals(a, b);
    switch (operatorToken.kind) {
      case ts.SyntaxKind.EqualsEqualsEqualsToken:
        return equals(a, b);
      case ts.SyntaxKind.ExclamationEqualsEqualsToken:
        return not(equals(a, b));
      case ts.SyntaxKind.EqualsEqualsToken:
        return loosely();
      case ts.SyntaxKind.ExclamationEqualsToken:
        return not(loosely());
      case ts.SyntaxKind.InKeyword: {
        if (a.kind !== "constant") return undefined;
        const { known, rest } = propertiesOf(this.#evaluation, b);
        return known.has(String(a.value)) || (rest || !isRouted(left) ? undefined : false);
      }
      default:
        return undefined;
    }
  }

  #methodTruth(call: ts.CallExpression): Truth {
    const callee = unwrap(call.expression);
    const [argument] = call.arguments;
    if (!ts.isPropertyAccessExpression(callee) || !argument || call.arguments.length > 1) return undefined;
    const method = callee.name.text;
    if (method !== "startsWith" && method !== "endsWith" && method !== "includes" && method !== "has") return undefined;
    if (!this.#isBound(callee.expression) && !this.#isBound(argument)) return undefined;
    const [owner, sought] = [this.#value(callee.expression), this.#value(argument)];
    if (sought.kind !== "constant") return undefined;
    if (owner.kind === "constant" && typeof owner.value === "string" && method !== "has")
      return owner.value[method](String(sought.value));
    if (owner.kind !== "list" || owner.filtered) return undefined;
    const outcomes = owner.items.map((item) => {
      const value = valueOfTerm(this.#evaluation, item);
      return equals(sought, owner.keyed ? element(this.#evaluation, value, constant(0)) : value);
    });
    if (outcomes.includes(true)) return true;
    return owner.rest || outcomes.includes(undefined) || !isRouted(argument) ? undefined : false;
  }

  #value(expression: ts.Node): Value {
    const node = unwrap(expression);
    if (!ts.isTypeOfExpression(node)) return evaluate(this.#evaluation, node, this.#scope);
    const value = evaluate(this.#evaluation, node.expression, this.#scope);
    if (value.kind === "constant") return constant(typeof value.value);
    if (value.kind === "function") return constant("function");
    return value.kind === "object" || value.kind === "list" ? constant("object") : unknown;
  }

  #isBound(expression: ts.Node): boolean {
    let node = unwrap(expression);
    while (ts.isTypeOfExpression(node) || ts.isAccessExpression(node)) node = unwrap(node.expression);
    const [declaration] = ts.isIdentifier(node) ? lookUp(node.text, node, "value") : [];
    if (!declaration) return false;
    const end = statementOf(declaration);
    for (let part = declaration; ; part = part.parent) {
      if (this.#scope.bindings.has(part)) return true;
      if (part === end) return false;
    }
  }
}

function equals(a: Value, b: Value): Truth {
  if (a.kind === "constant" && b.kind === "constant") return a.value === b.value;
  const isObject = (value: Value): boolean => value.kind !== "constant" && truthOf(value) === true;
  return (a.kind === "constant" && isObject(b)) || (b.kind === "constant" && isObject(a)) ? false : undefined;
}

/**
 * Whether a name has more than one way to go. A list with one way behind it only lets names in, and to pass it a name
 * that it lacks is the very mistake to report.
 */
function isRouted(name: ts.Node): boolean {
  const [declaration] = ts.isIdentifier(name) ? lookUp(name.text, name, "value") : [];
  const ways = (declaration ? referencesTo(declaration) : []).filter((use) => {
    const { parent } = use;
    if (!ts.isCallExpression(parent) || parent.arguments[0] !== use) return false;
    return !/^(?:includes|has|log|warn|error)$/.test(writtenPath(parent.expression).at(-1) ?? "");
  });
  return ways.length > 1;
}
