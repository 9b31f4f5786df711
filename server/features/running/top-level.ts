import * as ts from "typescript/ast";
import type { Site } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { lookUp } from "../../analysis/syntax/lexical.js";
import { contains, placeOf, unwrap, writtenPath } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import type { Preload } from "../../run/model.js";
import { isDeclarationFile, isInstalled } from "../../workspace/paths.js";

/** The top-level statements of a file that only call a registry, or print such a call. */
export function callingStatements(snapshot: Snapshot, file: string): Place[] {
  const sites: readonly Site[] = snapshot.names.indexOf(file)?.sites ?? [];
  const isCall = (site: Site): boolean =>
    site.role === "call" && !site.isRelayed && snapshot.codeOf(site.dialect).canRun === true;
  const calls: Set<ts.Node> = new Set(sites.filter(isCall).map(({ call }) => call));
  if (calls.size === 0) return [];
  const changes: Site[] = sites.filter(({ role }) => role === "registration" || role === "removal");
  return [...(snapshot.files.tree(file)?.statements ?? [])]
    .filter((statement) => ts.isExpressionStatement(statement) && onlyCalls(statement.expression, calls))
    .filter((statement) => !changes.some(({ call }) => contains(statement, call)))
    .filter((statement) => !someNode(statement, hasEffectOnVariable))
    .map((statement) => placeOf(statement));
}

function onlyCalls(expression: ts.Node, calls: ReadonlySet<ts.Node>): boolean {
  const node: ts.Node = unwrap(expression);
  if (calls.has(node)) return true;
  if (ts.isVoidExpression(node)) return onlyCalls(node.expression, calls);
  if (!ts.isCallExpression(node)) return false;
  if (isPrinter(node.expression)) return someNode(node, (part) => calls.has(part));
  const callee: ts.Node = unwrap(node.expression);
  return (
    ts.isPropertyAccessExpression(callee) &&
    ["then", "catch", "finally"].includes(callee.name.text) &&
    // What handles only a failure has nothing to do where no call is made.
    (callee.name.text === "catch" || node.arguments.slice(0, 1).every(onlyPrints)) &&
    onlyCalls(callee.expression, calls)
  );
}

function isPrinter(node: ts.Node): boolean {
  return /^(console\.\w+|process\.std(out|err)\.write)$/.test(writtenPath(node).join("."));
}

/** Whether a callback is a printer, or does nothing but call printers. */
function onlyPrints(callback: ts.Node): boolean {
  const node: ts.Node = unwrap(callback);
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return isPrinter(node);
  const prints = (part: ts.Node): boolean =>
    ts.isExpressionStatement(part) ? prints(part.expression) : ts.isCallExpression(part) && isPrinter(part.expression);
  return ts.isBlock(node.body) ? node.body.statements.every(prints) : prints(unwrap(node.body));
}

function hasEffectOnVariable(node: ts.Node): boolean {
  return (
    ts.isBinaryExpression(node) &&
    ts.isAssignmentOperator(node.operatorToken.kind) &&
    !ts.findAncestor(node, ts.isFunctionLikeDeclaration)
  );
}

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
    else preloads.push({ specifier, importer, isLate: isSource && followsSource });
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
