import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { enter, termsOf } from "../../flow/values/invocation.js";
import { assignmentAt, assignmentsTo } from "../../flow/values/mutation.js";
import { type Scope, type Term, topScope } from "../../flow/values/value.js";
import { asPassed } from "../../sites/positions.js";
import { isExported, lookUp, referencesTo } from "../../syntax/lexical.js";
import { contains, hasModifier, isTransparent, keyText, namesIn, withWrapping } from "../../syntax/nodes.js";
import { returnedBy } from "../../syntax/returns.js";
import { isTestedForType } from "../argument-shapes.js";

/** The one expression that a value comes from, and the properties that lead from there to the value. */
export interface Source {
  readonly node: ts.Node;
  readonly scope: Scope;
  readonly path: readonly string[];
  /** The expressions on the way, the first of which was asked about. */
  readonly trail: readonly ts.Node[];
  /** The variables and parameters on the way, through which the value may be changed. */
  readonly holders: readonly ts.Node[];
  readonly isAwaited: boolean;
}

const maximumSteps = 40;

/** Follows a value back for as long as there is only one place that it can come from. */
export function sourceOf(evaluation: Evaluation, node: ts.Node, scope: Scope, isAwaited = false): Source {
  let source: Source = { node, scope, path: [], trail: [node], holders: [], isAwaited };
  for (let steps = 0; steps < maximumSteps; steps++) {
    const next = stepBack(evaluation, source);
    if (!next) break;
    source = { ...source, ...next, trail: [...source.trail, next.node] };
  }
  return source;
}

type StepBack = (Partial<Source> & Pick<Source, "node">) | undefined;

function stepBack(evaluation: Evaluation, source: Source): StepBack {
  const { node, path, isAwaited } = source;
  if (isTransparent(node)) return { node: node.expression, isAwaited: isAwaited || ts.isAwaitExpression(node) };
  if (ts.isPropertyAccessExpression(node)) return { node: node.expression, path: [node.name.text, ...path] };
  if (ts.isIdentifier(node)) return isTestedForType(node) ? undefined : stepToDeclaration(evaluation, source, node);
  return ts.isCallExpression(node) ? stepIntoCall(evaluation, source, node) : undefined;
}

function stepToDeclaration(evaluation: Evaluation, source: Source, name: ts.Identifier): StepBack {
  const [local, rival] = lookUp(name.text, name, "value");
  if (!local || rival) return undefined;
  const isImported = ts.isImportSpecifier(local) || ts.isImportClause(local);
  const declaration = isImported ? importedVariable(evaluation, name) : local;
  if (!declaration || assignmentsTo(declaration).length > 0) return undefined;
  const holders = [...source.holders, declaration];
  const path = [...source.path];
  let whole = declaration;
  for (; ts.isBindingElement(whole); whole = whole.parent.parent) {
    const key = keyText(whole.propertyName ?? whole.name);
    if (key === undefined || whole.dotDotDotToken || whole.initializer || ts.isArrayBindingPattern(whole.parent))
      return undefined;
    path.unshift(key);
  }
  if (ts.isVariableDeclaration(whole) && whole.initializer)
    return { node: whole.initializer, scope: isImported ? topScope : source.scope, path, holders };
  const passed: Term = asPassed({ node: name, scope: source.scope }, (use) => use === name);
  return passed.node && passed.node !== name ? { node: passed.node, scope: passed.scope, holders } : undefined;
}

/** The variable of another file whose initializer makes the imported value. */
function importedVariable(evaluation: Evaluation, name: ts.Identifier): ts.Node | undefined {
  const value = evaluate(evaluation, name, topScope);
  const made = value.kind === "object" ? value.node : value.kind === "opaque" ? value.call?.node : undefined;
  const holder = made && withWrapping(made).parent;
  return holder && ts.isVariableDeclaration(holder) && keyText(holder.name) === name.text ? holder : undefined;
}

function stepIntoCall(evaluation: Evaluation, { scope, isAwaited }: Source, call: ts.CallExpression): StepBack {
  const callee = evaluate(evaluation, call.expression, scope);
  if (callee.kind !== "function" || callee.overridable || scope.calls.includes(call)) return undefined;
  const { node: fn } = callee;
  if (hasModifier(fn, ts.SyntaxKind.Decorator) || (hasModifier(fn, ts.SyntaxKind.AsyncKeyword) && !isAwaited))
    return undefined;
  const [node, other] = returnedBy(fn);
  return node && !other
    ? { node, scope: enter(callee, termsOf(evaluation, call.arguments, scope), call, scope) }
    : undefined;
}

/** Whether the part under a key stays as it was made: nothing writes to it, and no unknown code gets the whole. */
export function keepsPart({ files }: Evaluation, { holders, trail }: Source, key: string): boolean {
  const mentions = (holder: ts.Node): readonly ts.Node[] => {
    const name = ts.isVariableDeclaration(holder) && isExported(holder) ? keyText(holder.name) : undefined;
    if (name === undefined) return referencesTo(holder);
    const trees = files.holding(name).flatMap((file) => files.tree(file) ?? []);
    return trees.flatMap((tree) => namesIn(tree, name)).filter(({ parent }) => parent !== holder);
  };
  const isOnTrail = (use: ts.Node): boolean => trail.some((node) => node === use);
  return holders.flatMap(mentions).every((use) => isOnTrail(use) || leavesAlone(use, key));
}

function leavesAlone(use: ts.Node, key: string): boolean {
  const { parent } = withWrapping(use);
  if (ts.isImportSpecifier(parent)) return !parent.propertyName;
  if (!ts.isPropertyAccessExpression(parent) || contains(parent.name, use)) return ts.isSpreadAssignment(parent);
  const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
  // A list's own methods may move or remove its items.
  if (/^\d+$/.test(key)) return !isCalled && !assignmentAt(parent);
  return parent.name.text !== key || isCalled;
}

/** The expression that a literal gives to a key, unless a later spread or computed key may replace it. */
export function writtenUnder(literal: ts.Node, key: string): ts.Node | undefined {
  for (const property of ts.isObjectLiteralExpression(literal) ? [...literal.properties].reverse() : []) {
    const name = ts.isSpreadAssignment(property) ? undefined : keyText(property.name);
    if (name === undefined) return undefined;
    if (name !== key) continue;
    if (ts.isPropertyAssignment(property)) return property.initializer;
    if (ts.isShorthandPropertyAssignment(property)) return property.name;
    return ts.isMethodDeclaration(property) ? property : undefined;
  }
  return undefined;
}

export function writtenKeys(literal: ts.Node): string[] {
  const properties = ts.isObjectLiteralExpression(literal) ? [...literal.properties] : [];
  const keys = properties.flatMap((each) => (ts.isSpreadAssignment(each) ? [] : (keyText(each.name) ?? [])));
  return keys.filter((key) => key !== "__proto__");
}
