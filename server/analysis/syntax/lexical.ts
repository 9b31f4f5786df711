import * as ts from "typescript/ast";
import { MultiMap } from "../store/multimap.js";
import { walk } from "./control-flow.js";
import { hasModifier, nameNode, namesIn } from "./nodes.js";

export type Meaning = "value" | "type";
type Table = Record<Meaning, Map<string, ts.Node[]>>;

const tables = new WeakMap<ts.Node, Table>();

/** The declarations that a name refers to from a place, within its file. Namespaces and overloads have several. */
export function lookUp(name: string, from: ts.Node, meaning: Meaning): readonly ts.Node[] {
  for (let node: ts.Node | undefined = from; node; node = node.parent) {
    // Inside `with`, as in the template of a component with options, any name may be a member of the object.
    if (node.kind === ts.SyntaxKind.WithStatement && meaning === "value") return [];
    if (!isContainer(node)) continue;
    const found = declaredIn(node, name, meaning);
    if (found.length > 0) return found;
  }
  return [];
}

/** The declaration that an expression refers to, where it is a name that its own file declares. */
export function declarationOf(node: ts.Node): ts.Node | undefined {
  return ts.isIdentifier(node) ? lookUp(node.text, node, "value")[0] : undefined;
}

/** Whether an expression is a name that its file does not declare, such as a global. */
export function isFree(node: ts.Node): node is ts.Identifier {
  return ts.isIdentifier(node) && declarationOf(node) === undefined;
}

/** Whether a name stands for a declaration of its own file at a place. */
export function isDeclaredAt(name: string, place: ts.Node): boolean {
  return lookUp(name, place, "value").length > 0;
}

/** Whether a function is declared more than once, as with overloads. */
export function isOverloaded(fn: ts.Node): boolean {
  return ts.isFunctionDeclaration(fn) && fn.name !== undefined && lookUp(fn.name.text, fn.parent, "value").length > 1;
}

export function declaredIn(container: ts.Node, name: string, meaning: Meaning): readonly ts.Node[] {
  return tableOf(container)[meaning].get(name) ?? [];
}

/** The value names that a file or a namespace's block exports by a modifier. */
export function exportedNames(container: ts.Node): string[] {
  return [...tableOf(container).value].filter(([, nodes]) => nodes.some(isExported)).map(([name]) => name);
}

export function valueNames(container: ts.Node): Iterable<[string, readonly ts.Node[]]> {
  return tableOf(container).value;
}

export function statementOf(declaration: ts.Node): ts.Node {
  let node = declaration;
  while (
    ts.isBindingElement(node) ||
    ts.isBindingPattern(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isVariableDeclarationList(node)
  ) {
    node = node.parent;
  }
  return node;
}

export function isExported(declaration: ts.Node): boolean {
  const statement = statementOf(declaration);
  return hasModifier(statement, ts.SyntaxKind.ExportKeyword) && !hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
}

const usesByName = new WeakMap<readonly ts.MemberName[], MultiMap<ts.Node, ts.MemberName>>();

/** The names in its file that refer to a declaration. */
export function referencesTo(declaration: ts.Node): readonly ts.MemberName[] {
  const name = nameNode(declaration);
  if (!name || !ts.isIdentifier(name)) return [];
  // Minified code declares one name thousands of times, so all its occurrences are resolved together, and once.
  const occurrences = namesIn(declaration.getSourceFile(), name.text);
  let uses = usesByName.get(occurrences);
  if (!uses) {
    uses = new MultiMap();
    for (const use of occurrences.filter(isUse)) {
      for (const each of lookUp(use.text, use, "value")) uses.add(each, use);
    }
    usesByName.set(occurrences, uses);
  }
  return uses.get(declaration);
}

/** Whether a name refers to a declaration, and is not the name of a declaration or of a property. */
function isUse(name: ts.MemberName): boolean {
  const { parent } = name;
  return nameNode(parent) !== name || ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent);
}

function isContainer(node: ts.Node): boolean {
  switch (node.kind) {
    case ts.SyntaxKind.SourceFile:
    case ts.SyntaxKind.Block:
    case ts.SyntaxKind.ModuleBlock:
    case ts.SyntaxKind.CaseBlock:
    case ts.SyntaxKind.ForStatement:
    case ts.SyntaxKind.ForInStatement:
    case ts.SyntaxKind.ForOfStatement:
    case ts.SyntaxKind.CatchClause:
    case ts.SyntaxKind.ClassExpression:
    case ts.SyntaxKind.ClassDeclaration:
    case ts.SyntaxKind.EnumDeclaration:
      return true;
    default:
      return ts.isFunctionLikeDeclaration(node);
  }
}

function tableOf(container: ts.Node): Table {
  let table = tables.get(container);
  if (!table) {
    table = { value: new Map(), type: new Map() };
    fill(table, container);
    tables.set(container, table);
  }
  return table;
}

function fill(table: Table, container: ts.Node): void {
  if (ts.isFunctionLikeDeclaration(container) || ts.isClassLikeDeclaration(container)) {
    for (const parameter of container.typeParameters ?? []) declare(table, parameter, "type");
  }
  if (ts.isFunctionLikeDeclaration(container)) {
    for (const parameter of container.parameters) declare(table, parameter, "value");
    if (ts.isFunctionExpression(container)) declare(table, container, "value");
    if (container.body) hoistVariables(table, container.body);
  } else if (ts.isClassExpression(container)) declare(table, container, "value", "type");
  else if (ts.isEnumDeclaration(container)) for (const member of container.members) declare(table, member, "value");
  else if (ts.isCaseBlock(container)) {
    for (const clause of container.clauses)
      for (const statement of clause.statements) declareStatement(table, statement);
  } else if (!ts.isClassDeclaration(container)) {
    container.forEachChild((child) => declareStatement(table, child));
    if (ts.isSourceFile(container) || ts.isModuleBlock(container)) hoistVariables(table, container);
  }
}

function declareStatement(table: Table, node: ts.Node): void {
  if (ts.isVariableStatement(node)) declareStatement(table, node.declarationList);
  else if (ts.isVariableDeclarationList(node)) {
    if (node.flags & ts.NodeFlags.BlockScoped)
      for (const variable of node.declarations) declare(table, variable, "value");
  } else if (ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node)) declare(table, node, "value");
  else if (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) declare(table, node, "type");
  else if (
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isImportEqualsDeclaration(node)
  ) {
    declare(table, node, "value", "type");
  } else if (ts.isImportDeclaration(node) && node.importClause) {
    const bindings = node.importClause.namedBindings;
    const imported = !bindings ? [] : ts.isNamedImports(bindings) ? bindings.elements : [bindings];
    for (const declaration of [node.importClause, ...imported]) declare(table, declaration, "value", "type");
  }
}

/** A `var` belongs to its function or file, whichever statement holds it. */
function hoistVariables(table: Table, node: ts.Node): void {
  walk(node, (child) => {
    if (ts.isVariableDeclarationList(child) && !(child.flags & ts.NodeFlags.BlockScoped)) {
      for (const variable of child.declarations) declare(table, variable, "value");
    }
    return holdsStatements(child);
  });
}

function holdsStatements(node: ts.Node): boolean {
  if (ts.isExpressionStatement(node) || ts.isReturnStatement(node) || ts.isDeclarationStatement(node)) return false;
  return (
    ts.isStatement(node) ||
    ts.isBlock(node) ||
    ts.isCaseBlock(node) ||
    ts.isCaseOrDefaultClause(node) ||
    ts.isCatchClause(node)
  );
}

function declare(table: Table, declaration: ts.Node, ...meanings: Meaning[]): void {
  const name = nameNode(declaration);
  if (!name) return;
  if (ts.isBindingPattern(name)) for (const element of name.elements) declare(table, element, ...meanings);
  else if (ts.isIdentifier(name)) {
    for (const meaning of meanings)
      table[meaning].set(name.text, [...(table[meaning].get(name.text) ?? []), declaration]);
  }
}

/** Whether a statement makes its file an ECMAScript module. */
export function isModuleSyntax(statement: ts.Node): boolean {
  return (
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement) ||
    ts.isExportAssignment(statement) ||
    hasModifier(statement, ts.SyntaxKind.ExportKeyword)
  );
}
