import * as ts from "typescript/ast";
import { annotatedValue } from "../../flow/values/annotations.js";
import { importedValue } from "../../flow/values/imports.js";
import type { Files } from "../../store/files.js";
import { declaredIn, lookUp } from "../../syntax/lexical.js";
import { fileOf, keyText } from "../../syntax/nodes.js";
import { type Marks, other } from "./marks.js";
import type { Tracer } from "./tracer.js";

/** What an annotation says of where a value came from. It needs no checker, and so no installed package. */
export function marksOfType(tracer: Tracer, type: ts.Node): Marks {
  const of = (part: ts.Node | undefined): Marks => (part ? tracer.once(part, () => marksOfType(tracer, part)) : []);
  if (ts.isParenthesizedTypeNode(type) || ts.isJSDocTypeExpression(type) || ts.isFunctionTypeNode(type))
    return of(type.type);
  if (ts.isArrayTypeNode(type)) return of(type.elementType);
  if (ts.isUnionTypeNode(type)) return [...type.types].flatMap(of);
  if (ts.isIntersectionTypeNode(type)) return [...type.types].flatMap(of).filter(({ is }) => is !== "other");
  if (ts.isTypeLiteralNode(type))
    return [...type.members].flatMap((each) => (ts.isIndexSignatureDeclaration(each) ? of(each.type) : []));
  if (ts.isTypeQueryNode(type)) return tracer.kinds.ofResult(tracer.of(type.exprName));
  const name = ts.isTypeReferenceNode(type)
    ? type.typeName
    : ts.isExpressionWithTypeArguments(type)
      ? type.expression
      : undefined;
  const [declaration] = name && ts.isIdentifier(name) ? lookUp(name.text, name, "type") : [];
  const declared = declaration && (exportedType(tracer.evaluation.files, declaration) ?? declaration);
  if (declared && ts.isTypeAliasDeclaration(declared)) return of(declared.type);
  if (declared && ts.isInterfaceDeclaration(declared))
    return [...(declared.heritageClauses ?? [])].flatMap(({ types }) => [...types].flatMap(of));
  if (name && ts.isExpressionWithTypeArguments(type) && !declared) return tracer.of(name);
  const value =
    declared && ts.isImportSpecifier(declared)
      ? importedValue(tracer.evaluation, declared, "type")
      : annotatedValue(tracer.evaluation, type);
  const marks = value ? tracer.ofValue(value) : [];
  if (marks.length > 0) return marks;
  // A generic type such as `Map<string, T>` or `Ref<T>` holds its last argument.
  const held = ts.isTypeReferenceNode(type) ? [...(type.typeArguments ?? [])].at(-1) : undefined;
  if (held) return of(held);
  return value?.kind === "opaque" && value.root.kind === "package" ? other : [];
}

/** The declaration in the workspace that an import names. */
function exportedType(files: Files, declaration: ts.Node): ts.Node | undefined {
  if (!ts.isImportSpecifier(declaration)) return undefined;
  const specifier = keyText(ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier);
  const file = specifier && files.resolveModule(specifier, fileOf(declaration));
  const tree = file && files.contains(file) ? files.tree(file) : undefined;
  const [found] = tree ? declaredIn(tree, (declaration.propertyName ?? declaration.name).text, "type") : [];
  return found && (ts.isInterfaceDeclaration(found) || ts.isTypeAliasDeclaration(found)) ? found : undefined;
}
