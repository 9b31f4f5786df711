import * as ts from "typescript/ast";
import type { Evaluation } from "../../flow/evaluation.js";
import { evaluate } from "../../flow/values/expressions.js";
import { topScope } from "../../flow/values/value.js";
import { keyText, namesIn, withWrapping } from "../../syntax/nodes.js";
import { isEngineExport } from "./packages.js";

export const reflectingWords: readonly string[] = ["reflect", "typeOf"];

/**
 * The names under which the workspace may call `reflect` and `typeOf`: their own, and those that imports, exports,
 * constants and properties give them. What a call of such a name really calls remains to be checked.
 */
export function reflectingNames(evaluation: Evaluation): string[] {
  const { files } = evaluation;
  const names = new Set(reflectingWords);
  for (const name of names) {
    for (const file of files.holding(name)) {
      const tree = files.tree(file);
      for (const use of tree ? namesIn(tree, name) : []) {
        const given = nameGivenAt(evaluation, use);
        if (given === "default") for (const each of defaultNames(evaluation, file)) names.add(each);
        else if (given) names.add(given);
      }
    }
  }
  return [...names];
}

function isReflecting(evaluation: Evaluation, node: ts.Node): boolean {
  const value = evaluate(evaluation, node, topScope);
  return reflectingWords.some((word) => isEngineExport(value, word));
}

/** The further name that one use of a name gives to the function. */
function nameGivenAt(evaluation: Evaluation, use: ts.Node): string | undefined {
  const { parent } = use;
  if (ts.isExportSpecifier(parent)) return parent.propertyName === use ? keyText(parent.name) : undefined;
  if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) {
    const local = parent.propertyName === use ? parent.name : undefined;
    return local && ts.isIdentifier(local) && isReflecting(evaluation, local) ? local.text : undefined;
  }
  const value = withWrapping(ts.isPropertyAccessExpression(parent) && parent.name === use ? parent : use);
  const name = holderOf(value);
  return name !== undefined && isReflecting(evaluation, value) ? name : undefined;
}

/** The name of the variable, property or export that is set to an expression. */
function holderOf(value: ts.Node): string | undefined {
  const { parent } = value;
  if (ts.isExportAssignment(parent)) return "default";
  if (ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent))
    return parent.initializer === value ? keyText(parent.name) : undefined;
  if (!ts.isBinaryExpression(parent) || parent.right !== value) return undefined;
  return keyText(ts.isPropertyAccessExpression(parent.left) ? parent.left.name : parent.left);
}

/** What the importers of a file call its default export. */
function defaultNames(evaluation: Evaluation, file: string): string[] {
  return [...evaluation.files.loadersOf(file)].flatMap((importer) => {
    const tree = evaluation.files.tree(importer);
    if (!tree) return [];
    const imported = tree.statements.flatMap((statement) => {
      const name = ts.isImportDeclaration(statement) ? statement.importClause?.name : undefined;
      return name && isReflecting(evaluation, name) ? [name.text] : [];
    });
    const renamed = namesIn(tree, "default").flatMap((use) => nameGivenAt(evaluation, use) ?? []);
    return [...imported, ...renamed].filter((name) => name !== "default");
  });
}
