import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { ModuleResolver } from "typescript/sync";
import type { Compiler } from "./compiler.js";
import { foldersAbove, isInstalled, isScript, normalizePath, scriptsNamedBy } from "./paths.js";
import type { Projects, SourceProject } from "./projects.js";
import type { Sources } from "./sources.js";

/** Resolves import specifiers to the workspace's own files. It holds for one layout of files and configs. */
export class Modules {
  readonly #compiler: Compiler;
  readonly #projects: Projects;
  readonly #sources: Sources;
  readonly #resolvers = new Map<SourceProject, ModuleResolver>();
  readonly #resolved = new Map<string, string | undefined>();

  constructor(compiler: Compiler, projects: Projects, sources: Sources) {
    this.#compiler = compiler;
    this.#projects = projects;
    this.#sources = sources;
  }

  /** The script that a specifier names, unless it is part of an installed package. */
  resolve(specifier: string, from: string): string | undefined {
    // The compiler throws on an empty specifier, which is what an import holds while it is being typed.
    if (specifier === "" || isBuiltin(specifier)) return undefined;
    const folder = posix.dirname(from);
    // Most imports are relative and name a known file, which needs no round trip.
    const known = specifier.startsWith(".") ? this.#known(posix.join(folder, specifier)) : undefined;
    if (known) return known;
    // Meteor and Vite read a leading slash as the application's folder.
    const rooted = specifier.startsWith("/")
      ? [...foldersAbove(from)].flatMap((at) => this.#known(posix.join(at, specifier)) ?? [])
      : [];
    if (rooted[0]) return rooted[0];
    const project = this.#projects.of(from);
    const key = `${project.tsconfig}\0${folder}\0${specifier}`;
    if (!this.#resolved.has(key)) this.#resolved.set(key, this.#ask(project, specifier, folder));
    return this.#resolved.get(key);
  }

  #known(path: string): string | undefined {
    return scriptsNamedBy(path).find((candidate) => this.#sources.scripts.has(candidate));
  }

  #ask(project: SourceProject, specifier: string, folder: string): string | undefined {
    const resolver = this.#resolvers.get(project) ?? this.#compiler.api.createModuleResolver(project.options);
    this.#resolvers.set(project, resolver);
    const found = resolver.resolveModuleName(specifier, folder).resolvedModule?.resolvedFileName;
    if (!found || !isScript(found)) return undefined;
    const path = normalizePath(found);
    if (isInstalled(path)) return undefined;
    // A declaration file beside a script describes it, but only the script says what its values are.
    const script = path.replace(/\.d\.([cm]?)ts$/, ".$1js");
    return this.#sources.scripts.has(script) ? script : (this.#sources.sourceOf(path) ?? path);
  }

  dispose(): void {
    for (const resolver of this.#resolvers.values()) resolver.dispose();
  }
}
