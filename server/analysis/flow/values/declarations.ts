import * as ts from "typescript/ast";
import { isExported, statementOf } from "../../syntax/lexical.js";
import { enclosingFunction, type FunctionNode, hasModifier, keyText, unwrap } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { annotatedValue, withAnnotation } from "./annotations.js";
import { evaluate, valueOfTerm } from "./expressions.js";
import { importedValue } from "./imports.js";
import { element, member } from "./members.js";
import { assignmentsTo, mutableValue } from "./mutation.js";
import { changesTo, isTable, withChanges, withMutations } from "./tables.js";
import {
  alternatives,
  constant,
  derivedFrom,
  globalObject,
  isNullish,
  mapAlternatives,
  type Scope,
  topScope,
  unknown,
  type Value,
} from "./value.js";

/** The value of a name, given the declarations that it refers to. */
export function declaredValue(evaluation: Evaluation, declarations: readonly ts.Node[], scope: Scope): Value {
  const declaration = declarations.find(isImplementation) ?? declarations[0];
  if (!declaration) return unknown;
  if (ts.isEnumDeclaration(declaration) || ts.isModuleDeclaration(declaration)) {
    return {
      kind: "namespace",
      nodes: declarations.filter((node) => ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node)),
    };
  }
  const home = isInLocalScope(declaration) ? scope : topScope;
  // `declare function acquireVsCodeApi(): …` only describes the global of that name.
  if (
    ts.isFunctionDeclaration(declaration) &&
    hasModifier(declaration, ts.SyntaxKind.DeclareKeyword) &&
    !isExported(declaration)
  ) {
    const isTyped = declaration.type && annotatedValue(evaluation, declaration.type);
    if (!isTyped) return member(evaluation, globalObject, declaration.name?.text ?? "");
  }
  if (ts.isClassLikeDeclaration(declaration)) return evaluate(evaluation, declaration, home);
  if (ts.isFunctionLikeDeclaration(declaration))
    return reassigned(evaluation, declaration, evaluate(evaluation, declaration, home), home);
  const bound = scope.bindings.get(declaration);
  if (bound && !bound.node && bound.isUnchanged) return bound.value;
  if (bound) return changed(evaluation, declaration, valueOfTerm(evaluation, bound), scope);
  return evaluation.remember(declaration, home, () =>
    evaluation.guarded(declaration, () => computeValue(evaluation, declaration, home)),
  );
}

function isImplementation(node: ts.Node): boolean {
  return ts.isClassDeclaration(node) || (ts.isFunctionDeclaration(node) && node.body !== undefined);
}

function isInLocalScope(declaration: ts.Node): boolean {
  const statement = statementOf(declaration);
  if (ts.isIterationStatement(statement, false)) return true;
  return !ts.isSourceFile(statement.parent) && !ts.findAncestor(declaration, ts.isImportDeclaration);
}

function computeValue(evaluation: Evaluation, declaration: ts.Node, scope: Scope): Value {
  if (ts.isParameterDeclaration(declaration))
    return reassigned(
      evaluation,
      declaration,
      awaited(evaluation, declaration, scope) ?? unbound(evaluation, declaration, scope),
      scope,
    );
  if (ts.isVariableDeclaration(declaration)) return variableValue(evaluation, declaration, scope);
  if (ts.isBindingElement(declaration))
    return changed(evaluation, declaration, destructured(evaluation, declaration, scope), scope);
  if (ts.isEnumMember(declaration))
    return declaration.initializer ? evaluate(evaluation, declaration.initializer, topScope) : unknown;
  return importedValue(evaluation, declaration, "value");
}

/** The parameter of a `then` callback is what `await` would give. */
function awaited(evaluation: Evaluation, parameter: ts.ParameterDeclaration, scope: Scope): Value | undefined {
  const callback = parameter.parent as FunctionNode;
  const call = callback.parent;
  if (!ts.isCallExpression(call) || call.arguments[0] !== callback || callback.parameters[0] !== parameter)
    return undefined;
  const method = call.expression;
  if (!ts.isPropertyAccessExpression(method) || method.name.text !== "then" || parameter.type) return undefined;
  const source = unwrap(method.expression);
  // What a package's function promises is not known, and neither is what an earlier `then` made of it.
  const isFollowed =
    ts.isCallExpression(source) &&
    (ts.isImportExpression(source.expression) || evaluate(evaluation, source.expression, scope).kind === "function");
  const value = isFollowed ? evaluate(evaluation, source, scope) : unknown;
  return isLost(value) ? undefined : value;
}

function changed(evaluation: Evaluation, declaration: ts.Node, initial: Value, scope: Scope): Value {
  const value = reassigned(evaluation, declaration, initial, scope);
  return isTable(value) ? withChanges(value, changesTo(declaration), scope) : value;
}

function unbound(
  evaluation: Evaluation,
  declaration: ts.ParameterDeclaration | ts.VariableDeclaration,
  scope: Scope,
): Value {
  const declared = declaration.type && annotatedValue(evaluation, declaration.type);
  return { kind: "opaque", root: { kind: "variable", need: { declaration, scope }, declared } };
}

function variableValue(evaluation: Evaluation, variable: ts.VariableDeclaration, scope: Scope): Value {
  const statement = statementOf(variable);
  if (ts.isForOfStatement(statement) || ts.isForInStatement(statement))
    return reassigned(evaluation, variable, unbound(evaluation, variable, scope), scope);
  if (hasModifier(statement, ts.SyntaxKind.DeclareKeyword) && !variable.initializer) {
    const declared = variable.type && annotatedValue(evaluation, variable.type);
    return declared ?? member(evaluation, globalObject, keyText(variable.name) ?? "");
  }
  const initial = variable.initializer && evaluate(evaluation, variable.initializer, scope);
  const value = withMutations(evaluation, variable, reassigned(evaluation, variable, initial, scope), scope);
  return withAnnotation(evaluation, value, variable.type);
}

/** Whether a value says less than the annotation of what holds it may. */
export function isLost(value: Value): boolean {
  return alternatives(value).every(
    (member) =>
      isNullish(member) ||
      (member.kind === "opaque" && (member.root.kind === "unknown" || member.root.kind === "global")),
  );
}

function reassigned(evaluation: Evaluation, declaration: ts.Node, initial: Value | undefined, scope: Scope): Value {
  const isConstant = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant;
  const assignments = isConstant ? [] : assignmentsTo(declaration);
  if (assignments.length === 0) return initial ?? unknown;
  const home = enclosingFunction(declaration) ? scope : topScope;
  return evaluation.guarded(assignments[0]?.target ?? declaration, () =>
    mutableValue([
      ...(initial ? [initial] : []),
      ...assignments.map(({ value }) => (value ? evaluate(evaluation, value, home) : unknown)),
    ]),
  );
}

function destructured(evaluation: Evaluation, binding: ts.BindingElement, scope: Scope): Value {
  const pattern = binding.parent as ts.BindingPattern;
  const whole = declaredValue(evaluation, [pattern.parent], scope);
  const index = [...pattern.elements].indexOf(binding);
  if (binding.dotDotDotToken) {
    return whole.kind === "list" && !whole.filtered
      ? { ...whole, items: whole.items.slice(index) }
      : derivedFrom(whole);
  }
  const name = binding.propertyName ?? binding.name;
  const key = ts.isArrayBindingPattern(pattern)
    ? constant(index)
    : name && ts.isComputedPropertyName(name)
      ? evaluate(evaluation, name.expression, scope)
      : constant(keyText(name));
  const { initializer } = binding;
  return mapAlternatives(element(evaluation, whole, key), (part) => {
    if (initializer && part.kind === "opaque") return { ...part, fallback: { node: initializer, scope } };
    return initializer && part.kind === "constant" && part.value === undefined
      ? evaluate(evaluation, initializer, scope)
      : part;
  });
}
