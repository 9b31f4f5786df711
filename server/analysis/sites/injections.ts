// A framework may fill in a field or a parameter because of a decorator, as in `@WebSocketServer() server`. No code
// passes such a value, so the search for sources cannot find it.

import * as ts from "typescript/ast";
import { initializerOf } from "../flow/aliases.js";
import type { Evaluation } from "../flow/evaluation.js";
import { evaluate } from "../flow/values/expressions.js";
import { alternatives, topScope } from "../flow/values/value.js";
import { declarationOf } from "../syntax/lexical.js";
import { keyText, nameNode, unwrap } from "../syntax/nodes.js";
import { classesOf, decorationsOf } from "./decorations.js";
import type { ReceiverRule } from "./dialect.js";

export interface Injection {
  readonly kind: string;
  readonly declaration: ts.PropertyDeclaration | ts.ParameterDeclaration;
  /** The properties and methods that lead on from it: `["to"]` in `this.server.to(room)`. */
  readonly keys: readonly string[];
}

/** The injected value that an expression is got from. */
export function injectionAt(
  evaluation: Evaluation,
  rules: Readonly<Record<string, ReceiverRule>>,
  expression: ts.Node,
): Injection | undefined {
  const keys: string[] = [];
  for (let node: ts.Node | undefined = unwrap(expression); node; ) {
    const declaration = ts.isPropertyAccessExpression(node) ? fieldAt(evaluation, node) : declarationOf(node);
    if (declaration && (ts.isPropertyDeclaration(declaration) || ts.isParameterDeclaration(declaration))) {
      const marks = marksOn(evaluation, declaration);
      const kind = Object.keys(rules).find((each) => rules[each]?.injectedBy?.some((mark) => marks.includes(mark)));
      return kind === undefined ? undefined : { kind, declaration, keys };
    }
    if (ts.isPropertyAccessExpression(node)) keys.unshift(node.name.text);
    const inner: ts.Node | undefined =
      ts.isPropertyAccessExpression(node) || ts.isCallExpression(node) ? node.expression : initializerOf(node);
    // A variable may be defined by itself.
    node = inner && inner.pos <= node.pos && inner.end < node.end ? unwrap(inner) : undefined;
  }
  return undefined;
}

/** The property or constructor parameter that `this.name` or `gateway.name` reads. */
export function fieldAt(evaluation: Evaluation, access: ts.PropertyAccessExpression): ts.Node | undefined {
  const owner = evaluate(evaluation, access.expression, topScope);
  const declared = owner.kind === "opaque" && owner.root.kind === "variable" && !owner.parent && owner.root.declared;
  return alternatives(declared || owner)
    .flatMap((each) => (each.kind === "instance" ? classesOf(evaluation, each.node) : []))
    .flatMap(({ members }) => [...members])
    .flatMap((each): ts.Node[] => (ts.isConstructorDeclaration(each) ? [...each.parameters] : [each]))
    .find((each) => keyText(nameNode(each)) === access.name.text);
}

/** What `injectedBy` may name for a declaration. */
function marksOn(evaluation: Evaluation, declaration: ts.PropertyDeclaration | ts.ParameterDeclaration): string[] {
  const namesOn = (node: ts.Node): string[] => decorationsOf(evaluation, node).map(({ name }) => name);
  const method = declaration.parent;
  const isFirstOfPlainMethod =
    ts.isMethodDeclaration(method) &&
    method.parameters[0] === declaration &&
    method.parameters.every((each) => namesOn(each).length === 0);
  if (!isFirstOfPlainMethod) return namesOn(declaration);
  return [...namesOn(method), ...namesOn(method.parent).map((name) => `${name}.${keyText(method.name)}`)];
}
