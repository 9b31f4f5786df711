import * as ts from "typescript/ast";
import { lookUp } from "../../syntax/lexical.js";
import { fileOf, keyText } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { declaredValue } from "./declarations.js";
import { evaluate } from "./expressions.js";
import { exportOf, importedValue, moduleValue } from "./imports.js";
import { member } from "./members.js";
import { alternatives, globalObject, mapAlternatives, topScope, union, unknown, type Value } from "./value.js";

const keepsMembers: ReadonlySet<string> = new Set([
  "Readonly",
  "Required",
  "NonNullable",
  "Partial",
  "Pick",
  "Omit",
  "Promise",
]);

/**
 * What a type annotation says that a value is: an instance of a workspace class, or something that a package names,
 * such as `Registry`. It needs no checker, so it also works where the package is not installed.
 */
export function annotatedValue(evaluation: Evaluation, type: ts.Node): Value | undefined {
  const known = alternatives(typeValue(evaluation, type)).filter(
    (value) =>
      value.kind === "instance" ||
      (value.kind === "opaque" && value.root.kind !== "unknown" && value.root.kind !== "variable"),
  );
  return known.length > 0 ? union(known, true) : undefined;
}

function typeValue(evaluation: Evaluation, type: ts.Node): Value {
  if (ts.isParenthesizedTypeNode(type) || ts.isJSDocTypeExpression(type)) return typeValue(evaluation, type.type);
  if (ts.isUnionOrIntersectionTypeNode(type)) return union([...type.types].map((part) => typeValue(evaluation, part)));
  if (ts.isTypeQueryNode(type)) return evaluation.guarded(type, () => evaluate(evaluation, type.exprName, topScope));
  if (ts.isImportTypeNode(type) && ts.isLiteralTypeNode(type.argument)) {
    const loaded = moduleValue(evaluation, keyText(type.argument.literal) ?? ".", fileOf(type));
    return type.qualifier ? instanceOf(entityValue(evaluation, type.qualifier, loaded)) : loaded;
  }
  if (!ts.isTypeReferenceNode(type)) return unknown;
  const [inner] = type.typeArguments ?? [];
  if (inner && keepsMembers.has(keyText(type.typeName) ?? "")) return typeValue(evaluation, inner);
  return inner && ts.isIdentifier(type.typeName) && lookUp(type.typeName.text, type, "type").length === 0
    ? unknown
    : instanceOf(entityValue(evaluation, type.typeName));
}

function instanceOf(named: Value): Value {
  return mapAlternatives(named, (value) => (value.kind === "class" ? { ...value, kind: "instance" } : value));
}

function entityValue(evaluation: Evaluation, name: ts.EntityName, owner?: Value): Value {
  if (ts.isQualifiedName(name))
    return exportOf(evaluation, entityValue(evaluation, name.left, owner), name.right.text, "type");
  if (owner) return exportOf(evaluation, owner, name.text, "type");
  const declarations = lookUp(name.text, name, "type");
  return declarations.length > 0
    ? typeDeclarationValue(evaluation, declarations)
    : member(evaluation, globalObject, name.text);
}

export function typeDeclarationValue(evaluation: Evaluation, declarations: readonly ts.Node[]): Value {
  const declaration = declarations.find(ts.isClassLikeDeclaration) ?? declarations[0];
  if (!declaration || ts.isInterfaceDeclaration(declaration) || ts.isEnumDeclaration(declaration)) return unknown;
  if (ts.isClassLikeDeclaration(declaration) || ts.isModuleDeclaration(declaration))
    return declaredValue(evaluation, declarations, topScope);
  return evaluation.guarded(declaration, () => {
    if (ts.isTypeAliasDeclaration(declaration)) return typeValue(evaluation, declaration.type);
    if (ts.isTypeParameterDeclaration(declaration))
      return declaration.constraint ? typeValue(evaluation, declaration.constraint) : unknown;
    return importedValue(evaluation, declaration, "type");
  });
}
