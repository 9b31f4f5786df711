import { isEmbedding, isPage } from "./embedded.js";
import type { Layout } from "./layout.js";
import { isDeclarationFile, isScript } from "./paths.js";
import type { Texts } from "./texts.js";

/** The files whose types may have changed: some, or all. */
export type Retyped = ReadonlySet<string> | "all";

/**
 * Works out whose types a change reaches. It reaches the files that import the changed one, however indirectly. Where
 * one of those declares globals, or the set of such files and of imported packages changes, it reaches every file.
 */
export class TypeChanges {
  readonly #texts: Texts;
  #layout: Layout;
  #globalFiles: ReadonlySet<string>;
  #globalImports: string;

  /** It has to be made before the first answer about a type is given, since it compares later states with this one. */
  constructor(layout: Layout, texts: Texts) {
    this.#texts = texts;
    this.#layout = layout;
    this.#globalFiles = this.#listGlobalFiles();
    this.#globalImports = this.#listGlobalImports();
  }

  /** `importsChanged` says whether an edited file has gained or lost an import. */
  after(layout: Layout, edited: ReadonlySet<string>, importsChanged: boolean): Retyped {
    const isRearranged = layout !== this.#layout;
    const changed = [...edited, ...(isRearranged ? this.#layout.graph.filesThatDifferIn(layout.graph) : [])];
    const [filesBefore, importsBefore] = [this.#globalFiles, this.#globalImports];
    this.#layout = layout;
    if (isRearranged || importsChanged || changed.some((file) => filesBefore.has(file) !== this.#isGlobal(file))) {
      this.#globalFiles = this.#listGlobalFiles();
      this.#globalImports = this.#listGlobalImports();
    }
    const reached = layout.graph.importersOf(changed, "all");
    const reachesGlobals = [...reached].some((file) => filesBefore.has(file) || this.#globalFiles.has(file));
    return reachesGlobals || importsBefore !== this.#globalImports ? "all" : reached;
  }

  #isGlobal(file: string): boolean {
    if (isEmbedding(file)) return !isPage(file) && this.#texts.mayDeclareGlobals(file);
    return isScript(file) && (isDeclarationFile(file) || this.#texts.mayDeclareGlobals(file));
  }

  #listGlobalFiles(): Set<string> {
    return new Set([...this.#layout.graph.files()].filter((file) => this.#isGlobal(file)));
  }

  /** All that may bring globals into a program, as one text to compare. */
  #listGlobalImports(): string {
    const { graph, modules } = this.#layout;
    const marks = new Set(this.#globalFiles);
    for (const file of graph.files()) {
      for (const target of graph.targetsOf(file).keys())
        if (this.#globalFiles.has(target)) marks.add(`${file}>${target}`);
      for (const { specifier } of this.#texts.importsOf(file)) {
        const isNew = !specifier.startsWith(".") && !marks.has(specifier);
        if (isNew && modules.filesNamed(specifier, file).length === 0) marks.add(specifier);
      }
    }
    return [...marks].sort().join("\0");
  }
}
