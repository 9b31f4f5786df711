import * as ts from "typescript/ast";
import { lookUp } from "../../syntax/lexical.js";
import { fileOf, keyText } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { declaredValue, isLost } from "./declarations.js";
import { evaluate } from "./expressions.js";
import { exportOf, importedValue, moduleValue } from "./imports.js";
import { returnedValue } from "./invocation.js";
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

/** A value, or what its annotation says where the value itself is lost. */
export function withAnnotation(evaluation: Evaluation, value: Value, type: ts.Node | undefined): Value {
  return (type && isLost(value) && annotatedValue(evaluation, type)) || typed(value, type);
}

/** Leaves an annotation with a value that cannot be looked into, for `sourcesOf` to read. */
export function typed(value: Value, type: ts.Node | undefined): Value {
  return type && value.kind === "opaque" && !value.type ? { ...value, type } : value;
}

/** A type that holds or gives others, such as `T[]`, `Map<string, T>` or `() => T`, is a list of such values. */
export function typeValue(evaluation: Evaluation, type: ts.Node): Value {
  const holder = (held: ts.Node): Value => ({ kind: "list", items: [], rest: { ...unknown, type: held } });
  if (ts.isArrayTypeNode(type)) return holder(type.elementType);
  if (ts.isFunctionTypeNode(type) && type.type) return holder(type.type);
  const indexed = ts.isTypeLiteralNode(type) ? [...type.members].find(ts.isIndexSignatureDeclaration) : undefined;
  if (indexed?.type) return holder(indexed.type);
  if (ts.isParenthesizedTypeNode(type) || ts.isJSDocTypeExpression(type)) return typeValue(evaluation, type.type);
  if (ts.isUnionOrIntersectionTypeNode(type)) return union([...type.types].map((part) => typeValue(evaluation, part)));
  if (ts.isTypeQueryNode(type)) return evaluation.guarded(type, () => evaluate(evaluation, type.exprName, topScope));
  if (ts.isImportTypeNode(type) && ts.isLiteralTypeNode(type.argument)) {
    const loaded = moduleValue(evaluation, keyText(type.argument.literal) ?? ".", fileOf(type));
    return type.qualifier ? instanceOf(entityValue(evaluation, type.qualifier, loaded)) : loaded;
  }
  if (ts.isExpressionWithTypeArguments(type)) {
    const { expression } = type;
    return ts.isIdentifier(expression)
      ? instanceOf(entityValue(evaluation, expression))
      : evaluate(evaluation, expression, topScope);
  }
  if (!ts.isTypeReferenceNode(type)) return unknown;
  const [first, ...others] = type.typeArguments ?? [];
  const name = keyText(type.typeName) ?? "";
  if (!first) return instanceOf(entityValue(evaluation, type.typeName));
  if (keepsMembers.has(name)) return typeValue(evaluation, first);
  if (name === "ReturnType") return mapAlternatives(typeValue(evaluation, first), (fn) => resultOf(evaluation, fn));
  const held = holder(others.at(-1) ?? first);
  const isStandard = ts.isIdentifier(type.typeName) && lookUp(name, type, "type").length === 0;
  return isStandard ? held : union([instanceOf(entityValue(evaluation, type.typeName)), held]);
}

/** The step from a package's function to its result, where a type takes it and no call is written. */
export const resultStep = "()";

function resultOf(evaluation: Evaluation, fn: Value): Value {
  if (fn.kind === "opaque") return { kind: "opaque", root: fn.root, parent: fn, name: resultStep };
  const isCallable = fn.kind === "function" && !fn.node.type;
  return isCallable ? evaluation.guarded(fn.node, () => returnedValue(evaluation, fn.node, fn.scope)) : unknown;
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
  if (!declaration || ts.isEnumDeclaration(declaration)) return unknown;
  if (ts.isClassLikeDeclaration(declaration) || ts.isModuleDeclaration(declaration))
    return declaredValue(evaluation, declarations, topScope);
  return evaluation.guarded(declaration, () => {
    if (ts.isInterfaceDeclaration(declaration)) {
      const bases = [...(declaration.heritageClauses ?? [])].flatMap(({ types }) => [...types]);
      // The interface's own members may be anything, so only a base from a package says something.
      return union(
        bases
          .map((base) => typeValue(evaluation, base))
          .flatMap(alternatives)
          .filter(({ kind }) => kind === "opaque"),
      );
    }
    if (ts.isTypeAliasDeclaration(declaration)) return typeValue(evaluation, declaration.type);
    if (ts.isTypeParameterDeclaration(declaration))
      return declaration.constraint ? typeValue(evaluation, declaration.constraint) : unknown;
    return importedValue(evaluation, declaration, "type");
  });
}
