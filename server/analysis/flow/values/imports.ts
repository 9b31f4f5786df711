import * as ts from "typescript/ast";
import { baseNameOf } from "../../../workspace/paths.js";
import type { Files } from "../../store/files.js";
import { declaredIn, exportedNames, isExported, type Meaning } from "../../syntax/lexical.js";
import { fileOf, hasModifier, isAssignment, keyText, writtenPath } from "../../syntax/nodes.js";
import type { Evaluation } from "../evaluation.js";
import { typeDeclarationValue } from "./annotations.js";
import { declaredValue } from "./declarations.js";
import { evaluate, storedValue } from "./expressions.js";
import { member, propertiesOf } from "./members.js";
import { topScope, unknown, type Value } from "./value.js";

export function moduleValue(evaluation: Evaluation, specifier: string, from: string): Value {
  const { surroundings, files } = evaluation;
  const file = surroundings.isPlatform(specifier) ? undefined : files.resolveModule(specifier, from);
  if (file) return { kind: "module", file };
  const fromPage = specifier.startsWith(".") ? requiredFromPage(files, specifier, from) : undefined;
  if (fromPage) return { kind: "module", file: fromPage };
  return specifier.startsWith(".") ? unknown : { kind: "opaque", root: { kind: "package", specifier } };
}

/** In a script that a page loads with a tag, `require` starts from the page's folder. */
function requiredFromPage(files: Files, specifier: string, script: string): string | undefined {
  const pages = files.holding(baseNameOf(script)).filter((file) => /\.html?$/.test(file));
  const [file, rival] = new Set(pages.flatMap((page) => files.resolveModule(specifier, page) ?? []));
  return rival ? undefined : file;
}

/** What `require` gives for a module. */
export function requiredValue(evaluation: Evaluation, loaded: Value): Value {
  const tree = loaded.kind === "module" ? evaluation.files.tree(loaded.file) : undefined;
  const exported = tree && exportsOf(tree);
  const whole = exported?.whole;
  if (!whole) return loaded;
  const value = storedValue(evaluation, { node: whole, scope: topScope });
  return value.kind === "object" && exported.assigned.size > 0 ? loaded : value;
}

/** The value of a name that an import or an export specifier declares. */
export function importedValue(evaluation: Evaluation, declaration: ts.Node, meaning: Meaning): Value {
  if (ts.isImportEqualsDeclaration(declaration)) {
    const reference = declaration.moduleReference;
    if (!ts.isExternalModuleReference(reference)) return evaluate(evaluation, reference, topScope);
    return requiredValue(
      evaluation,
      moduleValue(evaluation, keyText(reference.expression) ?? ".", fileOf(declaration)),
    );
  }
  const statement = ts.findAncestor(
    declaration,
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
  );
  const specifier = keyText((statement as ts.ImportDeclaration | undefined)?.moduleSpecifier);
  const name = ts.isImportOrExportSpecifier(declaration)
    ? keyText(declaration.propertyName ?? declaration.name)
    : undefined;
  if (specifier === undefined) {
    return name === undefined
      ? unknown
      : namedValue(evaluation, declaredIn(declaration.getSourceFile(), name, meaning), meaning);
  }
  const loaded = moduleValue(evaluation, specifier, fileOf(declaration));
  const wanted = ts.isImportClause(declaration) ? "default" : name;
  return wanted === undefined ? loaded : exportOf(evaluation, loaded, wanted, meaning);
}

export function exportOf(evaluation: Evaluation, owner: Value, name: string, meaning: Meaning): Value {
  return (
    (meaning === "type" && owner.kind === "module" && exportedValue(evaluation, owner.file, name, meaning)) ||
    member(evaluation, owner, name)
  );
}

function namedValue(evaluation: Evaluation, declarations: readonly ts.Node[], meaning: Meaning): Value {
  return meaning === "value"
    ? declaredValue(evaluation, declarations, topScope)
    : typeDeclarationValue(evaluation, declarations);
}

export function exportedValue(
  evaluation: Evaluation,
  file: string,
  name: string,
  meaning: Meaning,
  seen = new Set<string>(),
): Value | undefined {
  const tree = seen.has(file) ? undefined : evaluation.files.tree(file);
  if (!tree) return undefined;
  seen.add(file);
  const declarations = declaredIn(tree, name, meaning);
  if (declarations.some(isExported)) return namedValue(evaluation, declarations, meaning);
  const { specifiers, assigned, whole, starred } = exportsOf(tree);
  const specifier = specifiers.get(name);
  if (specifier) return evaluation.guarded(specifier, () => importedValue(evaluation, specifier, meaning));
  const expression = assigned.get(name);
  if (expression) return storedValue(evaluation, { node: expression, scope: topScope });
  if (whole) {
    const value = storedValue(evaluation, { node: whole, scope: topScope });
    return name === "default" ? value : member(evaluation, value, name);
  }
  if (name === "default") return assigned.size > 0 ? { kind: "module", file } : undefined;
  const sources = starred.map((source) => moduleValue(evaluation, source, file));
  for (const source of sources) {
    const found = source.kind === "module" ? exportedValue(evaluation, source.file, name, meaning, seen) : undefined;
    if (found) return found;
  }
  const foreign = sources.find((source) => source.kind === "opaque" && source.root.kind === "package");
  return foreign && member(evaluation, foreign, name);
}

/** Every value that a module exports, or nothing where that cannot be listed. */
export function exportNames(evaluation: Evaluation, file: string, seen = new Set<string>()): string[] | undefined {
  if (seen.has(file)) return [];
  seen.add(file);
  const tree = evaluation.files.tree(file);
  if (!tree) return undefined;
  const { specifiers, assigned, whole, starred } = exportsOf(tree);
  const names = [...exportedNames(tree), ...specifiers.keys(), ...assigned.keys()];
  if (whole) {
    const { known, rest } = propertiesOf(evaluation, storedValue(evaluation, { node: whole, scope: topScope }));
    if (rest) return undefined;
    names.push(...known.keys());
  }
  for (const specifier of starred) {
    const source = moduleValue(evaluation, specifier, file);
    const inner = source.kind === "module" ? exportNames(evaluation, source.file, seen) : undefined;
    if (!inner) return undefined;
    names.push(...inner.filter((name) => name !== "default"));
  }
  return [...new Set(names)];
}

interface Exports {
  readonly specifiers: Map<string, ts.Node>;
  /** The default export, and what CommonJS assigns to `exports.name`. */
  readonly assigned: Map<string, ts.Node>;
  readonly starred: string[];
  /** What `module.exports` or `export =` is set to. */
  whole: ts.Node | undefined;
}

const exportTables = new WeakMap<ts.SourceFile, Exports>();

function exportsOf(tree: ts.SourceFile): Exports {
  let table = exportTables.get(tree);
  if (!table) {
    table = { specifiers: new Map(), assigned: new Map(), starred: [], whole: undefined };
    for (const statement of tree.statements)
      if (!(statement.flags & ts.NodeFlags.Reparsed)) addExports(table, statement);
    exportTables.set(tree, table);
  }
  return table;
}

function addExports(table: Exports, statement: ts.Statement): void {
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    if (!clause) table.starred.push(keyText(statement.moduleSpecifier) ?? ".");
    else
      for (const item of ts.isNamedExports(clause) ? clause.elements : [clause])
        table.specifiers.set(item.name.text, item);
  } else if (ts.isExportAssignment(statement)) {
    if (statement.isExportEquals) table.whole = statement.expression;
    else table.assigned.set("default", statement.expression);
  } else if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) table.assigned.set("default", statement);
  else if (ts.isExpressionStatement(statement)) {
    for (let node: ts.Node = statement.expression; isAssignment(node); node = node.right) {
      const path = writtenPath(node.left).join(".");
      const name = /^(?:module\.)?exports\.([^.]+)$/.exec(path)?.[1];
      if (path === "module.exports") table.whole = node.right;
      else if (name) table.assigned.set(name, node.right);
    }
  }
}
