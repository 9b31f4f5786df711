import * as ts from "typescript/ast";
import { type Checker, SymbolFlags, type Symbol as TypeSymbol } from "typescript/sync";
import type { Files } from "../analysis/store/files.js";
import { fileOf } from "../analysis/syntax/nodes.js";
import { valueAt } from "../workspace/packages.js";
import { folderOf, isDeclarationFile, isInstalled, isScript, relativePath } from "../workspace/paths.js";
import { isIdentifier, quoted } from "./source-text.js";

/** Finds the words by which a generated file can refer to a declared type, for the types of one program. */
export class TypeNames {
  readonly #exports = new Map<number, ReadonlyMap<number, string>>();
  /** The modules of packages that the code is seen to import, by specifier. */
  readonly #packages = new Map<string, TypeSymbol>();
  readonly #searched = new Set<string>();
  readonly #found = new Map<number, string>();

  /** `creator` is a file beside the generated one. */
  constructor(
    private readonly files: Files,
    private readonly checker: Checker,
    private readonly creator: string,
  ) {}

  /** Takes note of the packages that a file imports, since their types can be named in the same way. */
  learnImportsOf(file: string): void {
    if (this.#searched.has(file) || !this.#isInSamePackage(file)) return;
    this.#searched.add(file);
    for (const statement of this.files.checked(file)?.tree.statements ?? []) {
      const specifier = ts.isImportDeclaration(statement) ? statement.moduleSpecifier : undefined;
      if (!specifier || !ts.isStringLiteral(specifier) || specifier.text.startsWith(".")) continue;
      const target = this.files.resolveModule(specifier.text, file);
      if (this.#packages.has(specifier.text) || (target && this.#isInSamePackage(target))) continue;
      const module = this.checker.getSymbolAtLocation(specifier);
      if (module) this.#packages.set(specifier.text, module);
    }
  }

  /** Nothing for a type that has to be written out. */
  of(symbol: TypeSymbol): string | undefined {
    const name = this.#found.get(symbol.id) ?? this.#search(symbol);
    if (name) this.#found.set(symbol.id, name);
    return name;
  }

  isGlobal(name: string): boolean {
    return this.#global(name) !== undefined;
  }

  #global(name: string): TypeSymbol | undefined {
    return this.checker.resolveName(name, SymbolFlags.Type | SymbolFlags.Namespace);
  }

  #search(symbol: TypeSymbol): string | undefined {
    const [declaration] = symbol.declarations;
    if (!declaration) return undefined;
    if (this.#global(symbol.name)?.id === symbol.id) {
      return isInstalled(declaration.path) || !this.#isForeignSource(declaration.resolve()) ? symbol.name : undefined;
    }
    const tree = isInstalled(declaration.path) ? undefined : declaration.resolve()?.getSourceFile();
    const own = tree && this.#specifierOf(fileOf(tree));
    const module = tree && own ? this.checker.getSymbolAtLocation(tree) : undefined;
    for (const [specifier, exporter] of own && module ? [[own, module] as const] : this.#packages) {
      const exported = this.#exportsOf(exporter).get(symbol.id);
      if (exported) return `import(${quoted(specifier)}).${exported}`;
    }
    const parent = symbol.getParent();
    const isMember = parent && parent.flags & SymbolFlags.Namespace && isIdentifier(symbol.name);
    const outer = isMember && isIdentifier(parent.name) ? this.of(parent) : undefined;
    return outer && `${outer}.${symbol.name}`;
  }

  /** Whether a global is declared by a script that the generated file's project may lack. */
  #isForeignSource(node: ts.Node | undefined): boolean {
    return node !== undefined && this.files.contains(fileOf(node)) && !this.#isInSameProject(fileOf(node));
  }

  #exportsOf(module: TypeSymbol): ReadonlyMap<number, string> {
    let names = this.#exports.get(module.id);
    if (!names) {
      const targetOf = (each: TypeSymbol): TypeSymbol =>
        each.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(each) : each;
      const exported = this.checker.getExportsOfModule(module).filter(({ name }) => isIdentifier(name));
      exported.sort((a, b) => (a.name < b.name ? 1 : -1));
      names = new Map(exported.map((each) => [targetOf(each).id, each.name]));
      this.#exports.set(module.id, names);
    }
    return names;
  }

  #isInSamePackage(file: string): boolean {
    return !isInstalled(file) && this.files.manifestOf(file)?.folder === this.files.manifestOf(this.creator)?.folder;
  }

  /** An import of a test, or of another project's source, would draw that file into the user's build. */
  #isInSameProject(file: string): boolean {
    const { files, creator } = this;
    if (files.isTest(file) && !files.isTest(creator)) return false;
    return this.#isInSamePackage(file) && files.tsconfigOf(file) === files.tsconfigOf(creator);
  }

  /** The spelling with `.js` is the one that every `moduleResolution` accepts. */
  #specifierOf(file: string): string | undefined {
    if (!isScript(file) || !this.files.contains(file) || !this.#isInSameProject(file)) return undefined;
    if (this.files.text(file) === undefined) return undefined;
    // In a CommonJS package, the generated file may be unable to import an ES module.
    if (/\.m[jt]s$/.test(file) && valueAt(this.files.manifestOf(file)?.json, "type") !== "module") return undefined;
    const path = relativePath(folderOf(this.creator), file);
    const script = path.replace(isDeclarationFile(file) ? /\.d\.([cm]?)ts$/ : /\.([cm]?)[jt]sx?$/, ".$1js");
    return script.startsWith("../") ? script : `./${script}`;
  }
}
