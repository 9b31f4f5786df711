import type { Modules } from "./modules.js";
import type { Texts } from "./texts.js";

/** The files that one file imports, each with whether running the importer runs it. */
type Targets = ReadonlyMap<string, boolean>;

/** Which files import which, for one layout. Each part is worked out when it is first asked for. */
export class ImportGraph {
  readonly #texts: Texts;
  readonly #modules: Modules;
  readonly #starts: () => Iterable<string>;
  readonly #targets = new Map<string, Targets>();
  #files: ReadonlySet<string> | undefined;
  #importers: Map<string, string[]> | undefined;

  /** `starts` gives the files that count even if nothing imports them. */
  constructor(texts: Texts, modules: Modules, starts: () => Iterable<string>) {
    this.#texts = texts;
    this.#modules = modules;
    this.#starts = starts;
  }

  /** Reads the imports of an edited file again, and says whether it now imports other files. */
  update(file: string): boolean {
    const before = this.#targets.get(file);
    if (!before) return false;
    this.#targets.delete(file);
    if (haveSameTargets(before, this.targetsOf(file))) return false;
    this.#files = undefined;
    this.#importers = undefined;
    return true;
  }

  /** Every file in the graph. All of them have been read, so that a change to any is noticed. */
  files(): ReadonlySet<string> {
    if (!this.#files) {
      const files = new Set(this.#starts());
      for (const file of files) for (const target of this.targetsOf(file).keys()) files.add(target);
      this.#files = files;
    }
    return this.#files;
  }

  targetsOf(file: string): Targets {
    const known = this.#targets.get(file);
    if (known) return known;
    const targets = new Map<string, boolean>();
    for (const { specifier, eager } of this.#texts.importsOf(file)) {
      for (const target of this.#modules.filesNamed(specifier, file)) {
        targets.set(target, eager || targets.get(target) === true);
      }
    }
    this.#targets.set(file, targets);
    return targets;
  }

  /** The files that a later graph gives other imports, or lacks. */
  filesThatDifferIn(later: ImportGraph): string[] {
    return [...this.#targets]
      .filter(([file, targets]) => !later.files().has(file) || !haveSameTargets(targets, later.targetsOf(file)))
      .map(([file]) => file);
  }

  /** Some files and all that import them, however indirectly. */
  importersOf(files: Iterable<string>, edges: "all" | "eager"): Set<string> {
    this.#importers ??= this.#listImporters();
    const found = new Set(files);
    for (const target of found) {
      for (const importer of this.#importers.get(target) ?? []) {
        if (edges === "all" || this.targetsOf(importer).get(target)) found.add(importer);
      }
    }
    return found;
  }

  /** A file and all that it imports, however indirectly, the nearest first. */
  dependenciesOf(file: string, most: number = Number.POSITIVE_INFINITY): Set<string> {
    const found = new Set([file]);
    for (const each of found) {
      for (const target of this.targetsOf(each).keys()) if (found.size < most) found.add(target);
    }
    return found;
  }

  #listImporters(): Map<string, string[]> {
    const importers = new Map<string, string[]>([...this.files()].map((file) => [file, []]));
    for (const file of this.files())
      for (const target of this.targetsOf(file).keys()) importers.get(target)?.push(file);
    return importers;
  }
}

function haveSameTargets(a: Targets, b: Targets): boolean {
  return a.size === b.size && [...a].every(([target, eager]) => b.get(target) === eager);
}
