import { posix } from "node:path";
import { aliasTargets } from "./aliases.js";
import { hasOutputName, looksBuilt, mayBeOutput, typeScriptTwins } from "./build-output.js";
import type { ConfigOutline } from "./config-outline.js";
import { kindOf } from "./discover.js";
import { isEmbedding } from "./embedded.js";
import type { LargeKind } from "./large-files.js";
import type { Manifest } from "./packages.js";
import { isDeclarationFile, isInside, isInstalled, isScript, normalizePath, scriptsNamedBy } from "./paths.js";

interface Files {
  /** Whether a path is under a root. */
  isUnderRoot(path: string): boolean;
  text(path: string): string | undefined;
  specifiers(path: string): readonly string[];
  largeKind(path: string): LargeKind | undefined;
  manifestOf(path: string): Manifest | undefined;
}

/** Sorts the scripts of one layout into sources, silent files and those left out. It never needs the compiler. */
export class Sources {
  /** The sources and the silent scripts, in order. */
  readonly scripts: ReadonlySet<string>;
  /** Files of other languages, and scripts that would be left out if nothing imported them. */
  readonly silent = new Set<string>();
  readonly #files: Files;
  readonly #outlines: readonly ConfigOutline[];
  readonly #outputFolders: { readonly path: string; readonly sources: readonly string[] }[];
  readonly #found: ReadonlySet<string>;
  readonly #own = new Set<string>();
  /** For each file that counts, what it imports beyond the sources. */
  readonly #imported = new Map<string, string>();
  /** What the disk had for each import that names no source. */
  readonly #probes = new Map<string, string | undefined>();
  readonly #targets = new Map<string, string | undefined>();

  constructor(found: ReadonlySet<string>, outlines: readonly ConfigOutline[], files: Files) {
    this.#files = files;
    this.#found = found;
    this.#outlines = outlines;
    this.#outputFolders = outlines.flatMap(({ folder, outDir, declarationDir, rootDir }) =>
      [outDir, declarationDir].flatMap((path) =>
        path === undefined || isInside(rootDir ?? folder, path) || isInside(folder, path)
          ? []
          : { path, sources: rootDir ? [rootDir] : [`${folder}/src`, folder] },
      ),
    );
    for (const path of found) {
      if (isEmbedding(path)) this.silent.add(path);
      else if (isScript(path) && !this.#isOutput(path)) this.#own.add(path);
    }
    const counted = new Set([...this.#own, ...this.silent]);
    for (const file of counted) {
      const imported = this.#importedBy(file);
      this.#imported.set(file, imported.join("\0"));
      for (const path of imported) {
        counted.add(path);
        this.silent.add(path);
      }
    }
    this.scripts = new Set([...counted].filter(isScript).sort());
  }

  /** The source that a file was compiled from, where its place tells. */
  sourceOf(path: string): string | undefined {
    const moved = this.#outputFolders.flatMap((output) =>
      isInside(path, output.path) ? output.sources.map((folder) => folder + path.slice(output.path.length)) : [],
    );
    return [...typeScriptTwins(path), ...moved.flatMap((each) => [...typeScriptTwins(each), each])].find((each) =>
      this.#found.has(each),
    );
  }

  /** Whether the sorting still holds after an edit. */
  survives(file: string): boolean {
    if (this.#found.has(file) && isScript(file) && this.#own.has(file) === this.#isOutput(file)) return false;
    const before = this.#imported.get(file);
    if (before === undefined) return ![...this.#probes.values()].includes(file);
    return before === this.#importedBy(file).join("\0");
  }

  /** Whether the sorting still holds for the files that a search of the folders does not see. */
  matchesDisk(): boolean {
    return [...this.#probes].every(([path, script]) => scriptOnDisk(path) === script);
  }

  #isOutput(path: string): boolean {
    if (!mayBeOutput(path)) return false;
    if (hasOutputName(path) || this.#outputFolders.some((output) => isInside(path, output.path))) return true;
    if (typeScriptTwins(path).some((twin) => this.#found.has(twin))) return true;
    const text = this.#files.text(path);
    return text === undefined ? this.#files.largeKind(path) === "output" : looksBuilt(text);
  }

  /** Imported output counts only if it builds on the sources. A bundle holds copies of them instead. */
  #importedBy(file: string): string[] {
    return this.#targetsOf(file).filter((path) => {
      if (this.#own.has(path) || isDeclarationFile(path) || this.sourceOf(path)) return false;
      return !this.#isOutput(path) || this.#targetsOf(path).some((target) => this.#own.has(target));
    });
  }

  #targetsOf(file: string): string[] {
    const folder = posix.dirname(file);
    return this.#files.specifiers(file).flatMap((specifier) => {
      const key = `${folder}\0${specifier}`;
      if (!this.#targets.has(key)) this.#targets.set(key, this.#resolve(specifier, file, folder));
      return this.#targets.get(key) ?? [];
    });
  }

  #resolve(specifier: string, file: string, folder: string): string | undefined {
    const paths = /^\.\.?(?:\/|$)/.test(specifier)
      ? [posix.join(folder, specifier)]
      : aliasTargets(
          specifier,
          this.#outlines.filter((outline) => isInside(folder, outline.folder)),
          specifier.startsWith("#") ? this.#files.manifestOf(file) : undefined,
        );
    for (const path of paths) {
      const script = scriptsNamedBy(path).find((each) => this.#own.has(each)) ?? this.#probe(path);
      if (script) return script;
    }
    return undefined;
  }

  #probe(path: string): string | undefined {
    if (isInstalled(path) || !this.#files.isUnderRoot(path)) return undefined;
    if (!this.#probes.has(path)) this.#probes.set(path, scriptOnDisk(path));
    return this.#probes.get(path);
  }
}

function scriptOnDisk(path: string): string | undefined {
  const script = scriptsNamedBy(path).find((each) => kindOf(each) === "file");
  const real = script && normalizePath(script);
  return real && !isInstalled(real) ? real : undefined;
}
