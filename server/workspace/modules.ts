import { isBuiltin } from "node:module";
import type { ModuleResolver } from "typescript/sync";
import { bundlerAliases, isBundlerConfig, mappedPaths, type Paths } from "./aliases.js";
import type { Compiler } from "./compiler.js";
import { holdsCode, kindOf } from "./discover.js";
import { isEmbedding } from "./embedded.js";
import type { Manifests } from "./manifests.js";
import { folderOf, foldersAbove, isInside, isInstalled, joinPath, normalizePath, scriptsNamedBy } from "./paths.js";
import type { Projects, ReadingOptions } from "./projects.js";
import type { Sources } from "./sources.js";
import type { Texts } from "./texts.js";

const isRelative = (specifier: string): boolean => /^\.\.?(?:\/|$)/.test(specifier);
const isAsset = (specifier: string): boolean => /\.(?:s?css|less|svg|png|jpe?g|gif|webp)(?:\?.*)?$/.test(specifier);

/** The one module resolver. It leads from a specifier to the workspace's own files, and holds for one layout. */
export class Modules {
  readonly #compiler: Compiler;
  readonly #projects: Projects;
  readonly #sources: Sources;
  readonly #manifests: Manifests;
  readonly #texts: Texts;
  readonly #resolvers = new Map<ReadingOptions, ModuleResolver>();
  readonly #resolved = new Map<string, readonly string[]>();
  /** What the disk had for each relative import that names no source. */
  readonly #probes = new Map<string, string | undefined>();
  #aliases: readonly { readonly folder: string; readonly paths: Paths }[] | undefined;

  constructor(compiler: Compiler, projects: Projects, sources: Sources, manifests: Manifests, texts: Texts) {
    this.#texts = texts;
    this.#compiler = compiler;
    this.#projects = projects;
    this.#sources = sources;
    this.#manifests = manifests;
  }

  /** The script or component that a specifier names, unless it is part of an installed package. */
  resolve(specifier: string, from: string): string | undefined {
    return this.filesNamed(specifier, from).find(holdsCode);
  }

  /** The file that holds a module's values, and after it the one that the compiler reads, if that is another. */
  filesNamed(specifier: string, from: string): readonly string[] {
    // The compiler throws on an empty specifier, which is what an import holds while it is being typed.
    if (specifier === "" || isBuiltin(specifier) || isAsset(specifier)) return [];
    const folder = folderOf(from);
    if (isRelative(specifier)) return this.#atPath(specifier, from, folder);
    // Meteor and Vite read a leading slash as the application's folder.
    for (const above of specifier.startsWith("/") ? foldersAbove(from) : []) {
      const source = this.#sourceAt(joinPath(above, specifier));
      if (source) return [source];
    }
    // A bare name means the same throughout a package.
    return this.#ask(specifier, from, this.#manifests.nearestAbove(from)?.folder ?? "");
  }

  /** Whether the imports that lead outside the sources would still find the same files. */
  matchesDisk(): boolean {
    return [...this.#probes].every(([path, file]) => fileOnDisk(path) === file);
  }

  dispose(): void {
    for (const resolver of this.#resolvers.values()) resolver.dispose();
  }

  /** Most imports are relative and name a source, which needs no round trip to the compiler. */
  #atPath(specifier: string, from: string, folder: string): readonly string[] {
    const path = joinPath(folder, specifier);
    const source = this.#sourceAt(path);
    if (source) return [source];
    if (!this.#probes.has(path)) this.#probes.set(path, fileOnDisk(path));
    return this.#ask(specifier, from, folder);
  }

  #sourceAt(path: string): string | undefined {
    const { own, embedding } = this.#sources;
    return embedding.has(path) ? path : scriptsNamedBy(path).find((candidate) => own.has(candidate));
  }

  /** The compiler finds no component, and knows of no bundler's aliases. */
  #unknownToCompiler(specifier: string, from: string, reading: ReadingOptions): string[] {
    if (isRelative(specifier)) return [];
    const sourcesBy = (paths: Paths): string[] =>
      mappedPaths(paths, specifier).flatMap((path) => this.#sourceAt(path) ?? []);
    const [component] = isEmbedding(specifier) ? sourcesBy(reading.options.paths ?? {}) : [];
    if (component) return [component];
    this.#aliases ??= [...this.#sources.own].filter(isBundlerConfig).map((config) => ({
      folder: this.#manifests.nearestAbove(config)?.folder ?? folderOf(config),
      paths: bundlerAliases(config, this.#texts.text(config) ?? ""),
    }));
    const found = new Set(
      this.#aliases.flatMap(({ folder, paths }) => (isInside(from, folder) ? sourcesBy(paths) : [])),
    );
    // Two builds may give one alias two meanings.
    return found.size === 1 ? [...found] : [];
  }

  #ask(specifier: string, from: string, scope: string): readonly string[] {
    const reading = this.#projects.optionsOf(from);
    const key = `${reading.tsconfig}\0${scope}\0${specifier}`;
    let files = this.#resolved.get(key);
    if (!files) {
      const resolver = this.#resolvers.get(reading) ?? this.#compiler.api.createModuleResolver(reading.options);
      this.#resolvers.set(reading, resolver);
      const found = resolver.resolveModuleName(specifier, folderOf(from)).resolvedModule?.resolvedFileName;
      files = found ? this.#withSource(normalizePath(found)) : this.#unknownToCompiler(specifier, from, reading);
      this.#resolved.set(key, files);
    }
    return files;
  }

  #withSource(path: string): string[] {
    if (isInstalled(path)) return [];
    // A declaration file beside a script describes it, but only the script says what its values are.
    const script = path.replace(/\.d\.([cm]?)ts$/, ".$1js");
    const source = this.#sources.own.has(script) ? script : this.#sources.sourceOf(path);
    if (source) return [...new Set([source, path])];
    return script !== path && kindOf(script) === "file" && !this.#sources.isOutput(script) ? [script, path] : [path];
  }
}

function fileOnDisk(path: string): string | undefined {
  return [...scriptsNamedBy(path), `${path}.d.ts`, path].find((each) => kindOf(each) === "file");
}
