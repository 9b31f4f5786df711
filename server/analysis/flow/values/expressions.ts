import * as ts from "typescript/ast";
import { lookUp } from "../../syntax/lexical.js";
import type { CallNode } from "../../syntax/nodes.js";
import { isUnterminated, keyText, unwrap, withWrapping } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { annotatedValue, typed } from "./annotations.js";
import { baseOf } from "./classes.js";
import { declaredValue } from "./declarations.js";
import { callResult, termsOf } from "./invocation.js";
import { element, member } from "./members.js";
import { binaryValue, concatenate, truthOf } from "./operators.js";
import { prototypeInstance } from "./prototypes.js";
import { sharedValue } from "./shared-scripts.js";
import { ownObject } from "./tables.js";
import {
  constant,
  derivedFrom,
  globalObject,
  type Scope,
  type Term,
  topScope,
  undefinedValue,
  union,
  unknown,
  type Value,
} from "./value.js";

export function valueOfTerm(evaluation: Evaluation, term: Term): Value {
  return term.value ?? evaluate(evaluation, term.node, term.scope);
}

/** The value of what is stored in a table, a global or an export, which may be defined by itself. */
export function storedValue(evaluation: Evaluation, term: Term): Value {
  if (!term.node) return term.value;
  const { node, scope } = term;
  // A declaration guards against its own cycles, and would take a second guard for one.
  if (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) return evaluate(evaluation, node, scope);
  return evaluation.remember(node, scope, () => evaluation.guarded(node, () => evaluate(evaluation, node, scope)));
}

/** The value of an expression, or of the function or property that a declaration declares. Nothing is executed. */
export function evaluate(evaluation: Evaluation, node: ts.Node, scope: Scope): Value {
  if (!evaluation.enter()) return unknown;
  try {
    return valueOfNode(evaluation, node, scope);
  } finally {
    evaluation.leave();
  }
}

function valueOfNode(evaluation: Evaluation, node: ts.Node, scope: Scope): Value {
  if (ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type)) {
    const value = evaluate(evaluation, node.expression, scope);
    const isLost = value.kind === "opaque" && value.root.kind === "unknown";
    return (isLost && annotatedValue(evaluation, node.type)) || typed(value, node.type);
  }
  const inner = unwrap(node);
  if (inner !== node) return evaluate(evaluation, (node as ts.ParenthesizedExpression).expression, scope);
  if (ts.isIdentifier(node)) return identifierValue(evaluation, node, scope);
  if (ts.isStringLiteralLikeNode(node)) return isUnterminated(node) ? unknown : constant(node.text, node);
  if (ts.isPropertyAccessExpression(node))
    return member(evaluation, evaluate(evaluation, node.expression, scope), node.name.text);
  if (ts.isCallOrNewExpression(node)) return chainValue(evaluation, node, scope);
  if (ts.isElementAccessExpression(node)) {
    return element(
      evaluation,
      evaluate(evaluation, node.expression, scope),
      evaluate(evaluation, node.argumentExpression, scope),
    );
  }
  if (ts.isQualifiedName(node)) return member(evaluation, evaluate(evaluation, node.left, scope), node.right.text);
  if (ts.isFunctionLikeDeclaration(node)) return { kind: "function", node, scope };
  if (ts.isClassLikeDeclaration(node)) return { kind: "class", node, scope };
  if (ts.isObjectLiteralExpression(node)) return { kind: "object", node, scope };
  if (ts.isArrayLiteralExpression(node))
    return { kind: "list", literal: node, made: { node, scope }, ...termsOf(evaluation, node.elements, scope) };
  if (ts.isBinaryExpression(node)) return binaryValue(evaluation, node, scope);
  if (ts.isTemplateExpression(node)) {
    let text: Value = constant(node.head.text);
    for (const span of node.templateSpans) {
      text = concatenate(concatenate(text, evaluate(evaluation, span.expression, scope)), constant(span.literal.text));
    }
    return text;
  }
  if (ts.isConditionalExpression(node)) {
    const truth = truthOf(evaluate(evaluation, node.condition, scope));
    const branches = truth === undefined ? [node.whenTrue, node.whenFalse] : [truth ? node.whenTrue : node.whenFalse];
    return union(branches.map((branch) => evaluate(evaluation, branch, scope)));
  }
  if (ts.isPrefixUnaryExpression(node)) return signedValue(node.operator, evaluate(evaluation, node.operand, scope));
  if (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) return declaredValue(evaluation, [node], scope);
  if (ts.isThisExpression(node)) return thisValue(node, scope);
  if (ts.isSuperExpression(node)) return superValue(evaluation, node, scope);
  return literalValue(node);
}

function literalValue(node: ts.Node): Value {
  if (ts.isNumericLiteral(node)) return constant(Number(node.text), node);
  if (ts.isBigIntLiteral(node)) return /^(?:\d+|0[xob][\da-f]+)n$/i.test(node.text) ? bigIntValue(node) : unknown;
  if (ts.isBooleanLiteral(node)) return constant(ts.isTrueLiteral(node));
  if (ts.isNullLiteral(node)) return constant(null);
  return ts.isVoidExpression(node) || ts.isOmittedExpression(node) ? undefinedValue : unknown;
}

function bigIntValue(node: ts.BigIntLiteral): Value {
  try {
    return constant(BigInt(node.text.slice(0, -1)), node);
  } catch {
    return unknown;
  }
}

function signedValue(operator: ts.SyntaxKind, operand: Value): Value {
  if (operand.kind !== "constant") return derivedFrom(operand);
  const { value } = operand;
  if (operator === ts.SyntaxKind.ExclamationToken) return constant(!value);
  if (operator === ts.SyntaxKind.MinusToken && (typeof value === "number" || typeof value === "bigint"))
    return constant(-value);
  return operator === ts.SyntaxKind.PlusToken && typeof value === "number" ? operand : unknown;
}

/** A chain of a thousand `register` calls is folded from its start, so that it needs no deep recursion. */
function chainValue(evaluation: Evaluation, call: ts.CallExpression | ts.NewExpression, scope: Scope): Value {
  const links = [call];
  for (
    let link = call;
    ts.isPropertyAccessExpression(link.expression) && ts.isCallExpression(link.expression.expression);
  ) {
    if (scope === topScope && evaluation.isSettled(link)) break;
    link = link.expression.expression;
    links.push(link);
  }
  const valueAt = (index: number): Value => {
    const link = links[index] as CallNode;
    return evaluation.remember(link, scope, () => {
      const receiver = index + 1 < links.length ? valueAt(index + 1) : undefined;
      const callee = receiver
        ? member(evaluation, receiver, (link.expression as ts.PropertyAccessExpression).name.text)
        : evaluate(evaluation, link.expression, scope);
      return callResult(evaluation, callee, link, scope, receiver);
    });
  };
  for (let index = links.length - 1; index > 0; index--) valueAt(index);
  return valueAt(0);
}

const globalConstants: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["undefined", undefinedValue],
  ["NaN", constant(Number.NaN)],
  ["Infinity", constant(Number.POSITIVE_INFINITY)],
]);

function identifierValue(evaluation: Evaluation, node: ts.Identifier, scope: Scope): Value {
  const name = node.text;
  if (name === "") return unknown;
  const declarations = lookUp(name, node, "value");
  if (declarations.length > 0) return declaredValue(evaluation, declarations, scope);
  if (name === "arguments") {
    const body = ts.findAncestor(node, (outer) => ts.isBlock(outer) && ownsThis(outer.parent));
    const passed = body && scope.bindings.get(body);
    const first = body && (body.parent as ts.FunctionLikeDeclaration).parameters[0];
    return passed ? valueOfTerm(evaluation, passed) : derivedFrom(first && declaredValue(evaluation, [first], scope));
  }
  return globalConstants.get(name) ?? sharedValue(evaluation, node) ?? member(evaluation, globalObject, name);
}

function ownsThis(node: ts.Node): boolean {
  if (ts.isFunctionLikeDeclaration(node)) return !ts.isArrowFunction(node);
  return ts.isPropertyDeclaration(node) || ts.isClassStaticBlockDeclaration(node);
}

function thisValue(node: ts.Node, scope: Scope): Value {
  const owner = ts.findAncestor(node.parent, ownsThis);
  if (!owner) return globalObject;
  const [first] = ts.isFunctionLikeDeclaration(owner) && !ts.isClassElement(owner) ? owner.parameters : [];
  if (first?.type && keyText(first.name) === "this" && !ts.isObjectLiteralExpression(owner.parent))
    return typed(unknown, first.type);
  const constructed = prototypeInstance(owner, scope);
  if (constructed) return constructed;
  const holder = ts.isFunctionExpression(owner) ? withWrapping(owner).parent.parent : owner.parent;
  if (holder && ts.isObjectLiteralExpression(holder))
    return ownObject(holder, hasLocalScope(holder) ? scope : topScope);
  if (!holder || !ts.isClassLikeDeclaration(holder)) return unknown;
  const isStatic =
    ts.isClassStaticBlockDeclaration(owner) ||
    ts.getCombinedModifierFlags(owner as ts.Declaration) & ts.ModifierFlags.Static;
  if (isStatic) return { kind: "class", node: holder, scope, inherited: ts.isMethodDeclaration(owner) };
  // A known instance may be of a subclass that overrides what this class declares.
  const instance = scope.bindings.get(holder);
  return {
    kind: "instance",
    node: instance?.node && ts.isClassLikeDeclaration(instance.node) ? instance.node : holder,
    scope,
  };
}

/** Whether parameters or loop variables can be seen from a node. Elsewhere its value is the same in every scope. */
function hasLocalScope(node: ts.Node): boolean {
  const binds = (outer: ts.Node): boolean =>
    ts.isFunctionLikeDeclaration(outer) || ts.isClassLikeDeclaration(outer) || ts.isIterationStatement(outer, false);
  return ts.findAncestor(node.parent, binds) !== undefined;
}

function superValue(evaluation: Evaluation, node: ts.Node, scope: Scope): Value {
  const holder = ts.findAncestor(node, ts.isClassLikeDeclaration);
  const base = holder && baseOf(evaluation, { kind: "class", node: holder, scope });
  if (base?.kind !== "class") return base ?? unknown;
  return ts.isCallExpression(node.parent) ? base : { kind: "instance", node: base.node, scope };
}
