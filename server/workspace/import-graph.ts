/** `eager` where running the importer runs the imported file; otherwise only its types are used, or it loads later. */
type Imports = ReadonlyMap<string, { readonly eager: boolean }>;

interface Sources {
  scripts(): Iterable<string>;
  text(path: string): string | undefined;
  resolveModule(specifier: string, from: string): string | undefined;
}

const importPattern =
  /\b(?:((?:im|ex)port\s+type\b[^"';]{0,2000}?from|import\s*\()|from|import|require\s*\()\s*["']([^"'\n]{1,500})["']/g;

/** The specifiers in a text. It is not parsed, so one in a comment counts too; that only makes the graph cautious. */
export function specifiersIn(text: string): { specifier: string; eager: boolean }[] {
  return Array.from(text.matchAll(importPattern), (match) => ({
    specifier: match[2] as string,
    eager: match[1] === undefined,
  }));
}

/** Which files import which. It is built on first use and holds for one layout of files. */
export class ImportGraph {
  readonly #sources: Sources;
  readonly #imports = new Map<string, Imports>();
  #importers: Map<string, Set<string>> | undefined;

  constructor(sources: Sources) {
    this.#sources = sources;
  }

  /** Reads an edited file again, and says whether its imports may have changed. */
  update(file: string): boolean {
    const before = this.#imports.get(file);
    if (!before) return false;
    this.#imports.delete(file);
    const after = this.#importsOf(file);
    for (const target of before.keys()) this.#importers?.get(target)?.delete(file);
    if (this.#importers) this.#link(this.#importers, file);
    return JSON.stringify([...before]) !== JSON.stringify([...after]);
  }

  /** A file and all that import it, however indirectly. */
  importersOf(file: string, edges: "all" | "eager"): Set<string> {
    if (!this.#importers) {
      const importers = new Map<string, Set<string>>();
      const files = new Set(this.#sources.scripts());
      for (const each of files) for (const target of this.#link(importers, each)) files.add(target);
      this.#importers = importers;
    }
    const found = new Set([file]);
    for (const target of found) {
      for (const importer of this.#importers.get(target) ?? []) {
        if (edges === "all" || this.#importsOf(importer).get(target)?.eager) found.add(importer);
      }
    }
    return found;
  }

  /** A file and all that it imports, however indirectly, the nearest first. */
  dependenciesOf(file: string, most: number = Number.POSITIVE_INFINITY): Set<string> {
    const found = new Set([file]);
    for (const each of found) {
      for (const target of this.#importsOf(each).keys()) if (found.size < most) found.add(target);
    }
    return found;
  }

  #link(importers: Map<string, Set<string>>, file: string): Iterable<string> {
    const imports = this.#importsOf(file);
    for (const target of imports.keys()) importers.set(target, (importers.get(target) ?? new Set<string>()).add(file));
    return imports.keys();
  }

  #importsOf(file: string): Imports {
    const known = this.#imports.get(file);
    if (known) return known;
    const imports = new Map<string, { eager: boolean }>();
    for (const { specifier, eager } of specifiersIn(this.#sources.text(file) ?? "")) {
      const target = this.#sources.resolveModule(specifier, file);
      if (target) imports.set(target, { eager: eager || imports.get(target)?.eager === true });
    }
    this.#imports.set(file, imports);
    return imports;
  }
}
