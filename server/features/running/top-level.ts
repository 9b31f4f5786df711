import * as ts from "typescript/ast";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { lookUp } from "../../analysis/syntax/lexical.js";
import { contains, writtenPath } from "../../analysis/syntax/nodes.js";
import type { Preload } from "../../run/model.js";
import { isDeclarationFile, isInstalled } from "../../workspace/paths.js";

function someNode(node: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return test(node) || node.forEachChild((child) => someNode(child, test) || undefined) === true;
}

/** Whether an expression would mean the same at the top level of its file. */
export function needsOnlyModuleScope(expression: ts.Node): boolean {
  const tree: ts.SourceFile = expression.getSourceFile();
  return !someNode(expression, (node) => {
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword) return true;
    if (!ts.isIdentifier(node)) return ts.isYieldExpression(node);
    const { parent } = node;
    if ((ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent)) && parent.name === node)
      return false;
    const [declaration] = lookUp(node.text, node, "value");
    if (!declaration) return node.text === "arguments";
    return !contains(expression, declaration) && declaration !== lookUp(node.text, tree, "value")[0];
  });
}

const assetPattern: RegExp = /\.(css|s[ac]ss|less|styl|svg|png|html|vue|svelte)(\?.*)?$/;

/** What a file imports or requires for its effects alone. */
export function sideEffectImports({ files }: Snapshot, importer: string): Preload[] {
  const preloads: Preload[] = [];
  let followsSource: boolean = false;
  for (const statement of files.tree(importer)?.statements ?? []) {
    const { specifier, bindsNames } = importOf(statement) ?? {};
    if (specifier === undefined || assetPattern.test(specifier)) continue;
    const file: string | undefined = files.resolveModule(specifier, importer);
    const isSource: boolean = file !== undefined && !isInstalled(file) && !isDeclarationFile(file);
    if (bindsNames) followsSource ||= isSource && !/^callsight\b/.test(specifier);
    else preloads.push({ specifier, importer, source: isSource ? file : undefined, isLate: isSource && followsSource });
  }
  return preloads;
}

function importOf(statement: ts.Node): { specifier: string; bindsNames: boolean } | undefined {
  if (ts.isImportDeclaration(statement) && ts.isStringLiteral(statement.moduleSpecifier)) {
    return { specifier: statement.moduleSpecifier.text, bindsNames: statement.importClause !== undefined };
  }
  const bindsNames: boolean = ts.isVariableStatement(statement);
  const call: ts.Node | undefined = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]?.initializer
    : ts.isExpressionStatement(statement)
      ? statement.expression
      : undefined;
  if (!call || !ts.isCallExpression(call) || writtenPath(call.expression).join(".") !== "require") return undefined;
  const [argument] = call.arguments;
  return argument && ts.isStringLiteralLikeNode(argument) ? { specifier: argument.text, bindsNames } : undefined;
}
