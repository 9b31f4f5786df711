import * as ts from "typescript/ast";
import { lookUp } from "../syntax/lexical.js";
import { unwrap, writtenPath } from "../syntax/nodes.js";
import type { Evaluation } from "./evaluation.js";
import { isMet } from "./guards.js";
import { evaluate, valueOfTerm } from "./values/expressions.js";
import { enter, termsOf } from "./values/invocation.js";
import { element, propertiesOf } from "./values/members.js";
import { assignmentsTo } from "./values/mutation.js";
import { alternatives, type Constant, constant, type Scope, unknown, type Value } from "./values/value.js";

/** One place where code asks whether a list, a set or the keys of an object hold a name. */
export interface Lookup {
  /** The expression for the list. */
  readonly written: ts.Node;
  readonly list: Value;
  /** The items that are known. */
  readonly items: readonly Constant[];
}

/** What a test comes to for one name. */
export interface TestResult {
  readonly truth: boolean | undefined;
  /** The lists that decide it by lacking the name. */
  readonly lacking: readonly Lookup[];
}

const undecided: TestResult = { truth: undefined, lacking: [] };
const maximumDepth = 12;

/** Decides the tests of a wrapper for one name, and keeps the lists in which they look it up. */
export class ListTests {
  readonly lookups: Lookup[] = [];

  constructor(
    readonly evaluation: Evaluation,
    readonly name: string,
  ) {}

  isName(node: ts.Node, scope: Scope): boolean {
    const values = alternatives(evaluate(this.evaluation, node, scope));
    return values.some((value) => value.kind === "constant" && value.value === this.name);
  }

  /** The body of the workspace's function that a call runs, and the scope inside it. */
  calledBy(call: ts.CallExpression, scope: Scope): { body: ts.Node; scope: Scope } | undefined {
    const fn = scope.calls.includes(call) ? unknown : evaluate(this.evaluation, call.expression, scope);
    if (fn.kind !== "function" || !fn.node.body || ts.getCombinedModifierFlags(fn.node) & ts.ModifierFlags.Async)
      return undefined;
    return { body: fn.node.body, scope: enter(fn, termsOf(this.evaluation, call.arguments, scope), call, scope) };
  }

  decide(test: ts.Node, scope: Scope, depth = 0): TestResult {
    const node = unwrap(test);
    if (depth > maximumDepth) return undecided;
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
      return negated(this.decide(node.operand, scope, depth + 1));
    if (ts.isBinaryExpression(node) && ts.isLogicalOperator(node.operatorToken.kind)) {
      const deciding = node.operatorToken.kind === ts.SyntaxKind.BarBarToken;
      const sides = [node.left, node.right].map((side) => this.decide(side, scope, depth + 1));
      const decisive = sides.find(({ truth }) => truth === deciding);
      if (decisive || sides.some(({ truth }) => truth === undefined)) return decisive ?? undecided;
      return { truth: !deciding, lacking: sides.flatMap(({ lacking }) => lacking) };
    }
    const form = lookupForm(node);
    if (form && this.isName(form.sought, scope)) {
      const result = this.#lookUp(form, scope);
      return form.isNegated ? negated(result) : result;
    }
    const inner = this.#standsFor(node, scope);
    if (inner) return this.decide(inner.node, inner.scope, depth + 1);
    return { truth: isMet(this.evaluation, { test: node, holds: true }, scope), lacking: [] };
  }

  /** The test behind a variable, a parameter, or a call of a function that only returns it. */
  #standsFor(node: ts.Node, scope: Scope): { node: ts.Node; scope: Scope } | undefined {
    if (ts.isCallExpression(node)) {
      const called = this.calledBy(node, scope);
      if (!called || !ts.isBlock(called.body)) return called && { node: called.body, scope: called.scope };
      const last = [...called.body.statements].find((statement) => !ts.isVariableStatement(statement));
      const returned = last && ts.isReturnStatement(last) ? last.expression : undefined;
      return returned && { node: returned, scope: called.scope };
    }
    const [declaration] = ts.isIdentifier(node) ? lookUp(node.text, node, "value") : [];
    if (!declaration || assignmentsTo(declaration).length > 0) return undefined;
    const bound = scope.bindings.get(declaration);
    if (bound) return bound.node && !ts.isLiteralExpression(bound.node) ? bound : undefined;
    const initializer = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    return initializer && { node: initializer, scope };
  }

  #lookUp({ written, byKey }: LookupForm, scope: Scope): TestResult {
    const { evaluation } = this;
    const results = alternatives(evaluate(evaluation, written, scope)).map((list): TestResult => {
      const values = (byKey ? keysIn(evaluation, list) : itemsIn(evaluation, list)).flatMap(alternatives);
      const items = values.filter((value) => value.kind === "constant");
      const lookup: Lookup = { written, list, items };
      this.lookups.push(lookup);
      if (items.some(({ value }) => value === this.name)) return { truth: true, lacking: [] };
      return items.length === values.length ? { truth: false, lacking: [lookup] } : undecided;
    });
    const [{ truth } = undecided] = results;
    const isAgreed = results.every((result) => result.truth === truth);
    return isAgreed ? { truth, lacking: results.flatMap(({ lacking }) => lacking) } : undecided;
  }
}

function negated({ truth, lacking }: TestResult): TestResult {
  return truth === undefined ? undecided : { truth: !truth, lacking };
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

interface LookupForm {
  readonly written: ts.Node;
  readonly sought: ts.Node;
  readonly byKey?: boolean;
  /** Whether the test holds where the name is absent. */
  readonly isNegated?: boolean;
}

/** For each way to compare the result of `indexOf`: whether it means that nothing was found. */
const indexComparisons: ReadonlyMap<string, boolean> = new Map([
  ...["===-1", "==-1", "<0", "<=-1"].map((text) => [text, true] as const),
  ...["!==-1", "!=-1", ">=0", ">-1"].map((text) => [text, false] as const),
]);

function lookupForm(node: ts.Node): LookupForm | undefined {
  if (ts.isElementAccessExpression(node))
    return { written: node.expression, sought: node.argumentExpression, byKey: true };
  if (ts.isPrefixUnaryExpression(node))
    return node.operator === ts.SyntaxKind.TildeToken ? methodForm(unwrap(node.operand), /^indexOf$/) : undefined;
  if (ts.isBinaryExpression(node)) {
    const { left, operatorToken, right } = node;
    if (operatorToken.kind === ts.SyntaxKind.InKeyword) return { written: right, sought: left, byKey: true };
    const form = methodForm(unwrap(left), /^indexOf$/);
    const isNegated = form && indexComparisons.get(operatorToken.getText() + right.getText());
    return form && isNegated !== undefined ? { ...form, isNegated } : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  const [written, sought] = node.arguments;
  const asksForKey = /(?:^Object\.hasOwn|^Reflect\.has|hasOwnProperty\.call)$/;
  if (written && sought && asksForKey.test(writtenPath(node.expression).join(".")))
    return { written, sought, byKey: true };
  const own = methodForm(node, /^hasOwnProperty$/);
  return own ? { ...own, byKey: true } : (methodForm(node, /^(?:includes|has)$/) ?? searchForm(node));
}

function methodForm(call: ts.Node, method: RegExp): LookupForm | undefined {
  if (!ts.isCallExpression(call)) return undefined;
  const callee = unwrap(call.expression);
  const [sought, surplus] = call.arguments;
  const isMatch = ts.isPropertyAccessExpression(callee) && method.test(callee.name.text);
  return isMatch && sought && !surplus ? { written: callee.expression, sought } : undefined;
}

/** `list.some((each) => each === name)`. */
function searchForm(call: ts.Node): LookupForm | undefined {
  const form = methodForm(call, /^(?:some|find)$/);
  const callback = form && unwrap(form.sought);
  if (!form || !callback || !ts.isArrowFunction(callback)) return undefined;
  const body = unwrap(callback.body);
  if (!ts.isBinaryExpression(body) || !/^===?$/.test(body.operatorToken.getText())) return undefined;
  const item = callback.parameters[0]?.name.getText();
  const [sought, other] = [body.left, body.right].filter((side) => side.getText() !== item);
  return sought && !other ? { written: form.written, sought } : undefined;
}
