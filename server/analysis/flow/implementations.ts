import * as ts from "typescript/ast";
import { keyText, nameNode, namesIn } from "../syntax/nodes.js";
import type { Evaluation } from "./evaluation.js";
import { limits } from "./limits.js";
import { evaluate } from "./values/expressions.js";
import { returnedValue } from "./values/invocation.js";
import { member } from "./values/members.js";
import type { Value } from "./values/value.js";
import { alternatives, globalObject, topScope } from "./values/value.js";

/**
 * The values that stand behind a member of an interface or a type alias: that member of whatever the workspace
 * declares with the type. This finds a bridge that is known only by its type where it is used.
 */
export function implementationsOf(evaluation: Evaluation, signature: ts.Node): readonly Value[] {
  const path: string[] = [];
  let holder = signature;
  for (; !ts.isInterfaceDeclaration(holder) && !ts.isTypeAliasDeclaration(holder); holder = holder.parent) {
    if (ts.isTypeElement(holder)) path.unshift(keyText(nameNode(holder)) ?? "");
    else if (!ts.isTypeLiteralNode(holder) && !ts.isIntersectionTypeNode(holder)) return [];
  }
  const { name } = holder;
  const owners = evaluation.remember(name, topScope, () => declaredAs(evaluation, name.text));
  return owners.flatMap((owner) => alternatives(path.reduce((value, key) => member(evaluation, value, key), owner)));
}

function declaredAs(evaluation: Evaluation, typeName: string): Value[] {
  const { files } = evaluation;
  const holders = typeName === "Window" ? [] : (files.naming(typeName, limits.filesOfWord) ?? []);
  return holders.flatMap((file) => {
    const tree = files.isTest(file) ? undefined : files.tree(file);
    return (tree ? namesIn(tree, typeName) : []).flatMap(({ parent: type }) => {
      const isReference = ts.isTypeReferenceNode(type) || ts.isExpressionWithTypeArguments(type);
      return (isReference && valueWithType(evaluation, type)) || [];
    });
  });
}

function valueWithType(evaluation: Evaluation, type: ts.Node): Value | undefined {
  const { parent } = type;
  if (ts.isVariableOrPropertyDeclaration(parent))
    return parent.initializer && evaluate(evaluation, parent.initializer, topScope);
  if (ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent))
    return evaluate(evaluation, parent.expression, topScope);
  if (ts.isFunctionLikeDeclaration(parent) && parent.type === type) return returnedValue(evaluation, parent, topScope);
  if (ts.isHeritageClause(parent) && ts.isClassLikeDeclaration(parent.parent))
    return { kind: "instance", node: parent.parent, scope: topScope };
  const isGlobal = ts.isPropertySignatureDeclaration(parent) && keyText(nameNode(parent.parent)) === "Window";
  return isGlobal ? member(evaluation, globalObject, keyText(parent.name) ?? "") : undefined;
}
