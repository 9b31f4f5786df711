import * as ts from "typescript/ast";
import { SymbolFlags, type Symbol as TypeScriptSymbol } from "typescript/sync";
import { folderOf, isDeclarationFile, relativePath } from "../../../workspace/paths.js";
import { twinIn } from "../../checker/types.js";
import type { Evaluation } from "../../flow/evaluation.js";
import { declaredValue } from "../../flow/values/declarations.js";
import { exportedValue, exportNames } from "../../flow/values/imports.js";
import { topScope, type Value } from "../../flow/values/value.js";
import { lookUp } from "../../syntax/lexical.js";
import { fileOf, keyText } from "../../syntax/nodes.js";
import type { ClassReference } from "./recipe.js";

/** How the code at `site` can name a class. `visited` are the files whose imports may tell which package has it. */
export function referenceTo(
  evaluation: Evaluation,
  symbol: TypeScriptSymbol,
  site: ts.Node,
  visited: Iterable<string>,
): ClassReference | undefined {
  const theirs = symbol.valueDeclaration?.resolve();
  const file = theirs && fileOf(theirs);
  const tree = file && !isDeclarationFile(file) ? evaluation.files.tree(file) : undefined;
  const declaration = theirs && tree && twinIn(tree, theirs);
  if (declaration && ts.isClassLikeDeclaration(declaration)) return workspaceClass(evaluation, declaration, site);
  const { name } = symbol;
  for (const importer of [fileOf(site), ...visited]) {
    const importing = evaluation.files.tree(importer);
    const access = importing && packageImport(importing, name);
    if (access) return { name, declaration: undefined, access };
  }
  const isGlobal = symbol.flags & SymbolFlags.Variable || !symbol.getParent();
  return isGlobal ? { name, declaration: undefined, access: { kind: "global" } } : undefined;
}

function workspaceClass(
  evaluation: Evaluation,
  declaration: ts.ClassLikeDeclaration,
  site: ts.Node,
): ClassReference | undefined {
  const name = declaration.name?.text ?? "default";
  const isIt = (value: Value | undefined): boolean => value?.kind === "class" && value.node === declaration;
  const visible = lookUp(name, site, "value");
  if (!visible.some(ts.isTypeOnlyImportDeclaration) && isIt(declaredValue(evaluation, visible, topScope))) {
    return { name, declaration, access: { kind: "name" } };
  }
  const file = fileOf(declaration);
  const exported = [name, ...(exportNames(evaluation, file) ?? [])].find((each) =>
    isIt(exportedValue(evaluation, file, each, "value")),
  );
  const specifier = relativePath(folderOf(fileOf(site)), file).replace(/^(?!\.\.\/)/, "./");
  return exported === undefined ? undefined : { name, declaration, access: { kind: "import", specifier, exported } };
}

function packageImport(tree: ts.SourceFile, name: string): ClassReference["access"] | undefined {
  const [imported] = lookUp(name, tree, "value");
  const specifier = imported && keyText(ts.findAncestor(imported, ts.isImportDeclaration)?.moduleSpecifier);
  if (!imported || specifier === undefined || specifier.startsWith(".")) return undefined;
  const exported = ts.isImportSpecifier(imported) ? (imported.propertyName ?? imported.name).text : "default";
  return { kind: "import", specifier, exported };
}
