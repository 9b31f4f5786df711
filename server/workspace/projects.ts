import { posix } from "node:path";
import type { ParsedCommandLine } from "typescript/sync";
import type { Compiler, ProgramPlan } from "./compiler.js";
import {
  analysisOptions,
  type ConfiguredOptions,
  checksNull,
  type EmitOptions,
  emitOptions,
} from "./compiler-options.js";
import { kindOf } from "./discover.js";
import { type Manifest, packagePaths } from "./packages.js";
import { foldersAbove, isInside, isProjectConfig, normalizePath, withForwardSlashes } from "./paths.js";

/** How the files under one config are read. */
export interface ReadingOptions extends Pick<ProgramPlan, "options"> {
  readonly tsconfig: string | undefined;
  readonly checksNull: boolean;
  /** What the config says about the JavaScript that its files become. */
  readonly emitOptions: EmitOptions;
}

interface Config {
  readonly path: string;
  readonly parsed: ParsedCommandLine;
  readonly options: ConfiguredOptions;
  readonly files: ReadonlySet<string>;
}

interface Listing {
  readonly roots: readonly string[];
  readonly files: Iterable<string>;
  scripts(): ReadonlySet<string>;
  readonly manifests: readonly Manifest[];
}

/** Says which project each file belongs to. It holds for one layout of files and configs, and reads them on demand. */
export class Projects {
  readonly #compiler: Compiler;
  readonly #listing: Listing;
  readonly #configPaths = new Map<string, string[]>();
  readonly #configs = new Map<string, Config>();
  readonly #configsAbove = new Map<string, readonly Config[]>();
  readonly #projects = new Map<string, ProgramPlan>();
  readonly #readings = new Map<string, ReadingOptions>();
  readonly #owners = new Map<string, ProgramPlan>();
  #packagePaths: Record<string, string[]> | undefined;

  constructor(compiler: Compiler, listing: Listing) {
    this.#compiler = compiler;
    this.#listing = listing;
    for (const path of listing.files) {
      if (!isProjectConfig(path)) continue;
      const folder = posix.dirname(path);
      const siblings = this.#configPaths.get(folder) ?? [];
      this.#configPaths.set(folder, path.endsWith("/tsconfig.json") ? [path, ...siblings] : [...siblings, path]);
    }
  }

  /** The nearest project that lists the file. One that none lists is read with the options of the nearest. */
  of(file: string): ProgramPlan {
    let project = this.#owners.get(file);
    if (!project) {
      const key = this.#keyOf(file);
      project = this.#projects.get(key) ?? { options: this.optionsOf(file).options, files: this.#filesOf(key, file) };
      this.#projects.set(key, project);
      this.#owners.set(file, project);
    }
    return project;
  }

  /** What the compiler finds wrong with a config. */
  errorsIn(path: string): ParsedCommandLine["errors"] {
    return this.#read(path).parsed.errors;
  }

  optionsOf(file: string): ReadingOptions {
    const config = this.#ownerOf(file) ?? this.#above(file)[0];
    const key = config?.path ?? this.#rootOf(file);
    let reading = this.#readings.get(key);
    if (!reading) {
      const configured = config?.options ?? {};
      reading = {
        tsconfig: config?.path,
        checksNull: checksNull(configured),
        emitOptions: emitOptions(configured),
        options: analysisOptions(configured, config ? posix.dirname(key) : key, this.#workspacePackages()),
      };
      this.#readings.set(key, reading);
    }
    return reading;
  }

  /** The files that the configs of these files list. They include those that git ignores. */
  listedWith(files: Iterable<string>): string[] {
    const configs = new Set([...files].map((file) => this.#ownerOf(file)));
    return [...configs].flatMap((config) => [...(config?.files ?? [])]);
  }

  #ownerOf(file: string): Config | undefined {
    return this.#above(file).find((config) => config.files.has(file));
  }

  /** The same for the files that share a program. */
  #keyOf(file: string): string {
    const owner = this.#ownerOf(file);
    if (owner) return owner.path;
    if (!this.#listing.scripts().has(file)) return `alone:${file}`;
    return `unlisted:${this.#above(file)[0]?.path ?? this.#rootOf(file)}`;
  }

  #rootOf(file: string): string {
    return this.#listing.roots.find((root) => isInside(file, root)) ?? posix.dirname(file);
  }

  #filesOf(key: string, file: string): string[] {
    const owner = this.#ownerOf(file);
    if (owner) return [...owner.files];
    const scripts = this.#listing.scripts();
    return scripts.has(file) ? [...scripts].filter((other) => this.#keyOf(other) === key) : [file];
  }

  #workspacePackages(): Record<string, string[]> {
    this.#packagePaths ??= Object.assign(
      {},
      ...this.#listing.manifests.map((manifest) =>
        packagePaths(manifest, (output) => this.#sourcesOf(output, manifest)),
      ),
    ) as Record<string, string[]>;
    return this.#packagePaths;
  }

  /** Where the source of a package's published file may be, likeliest first. */
  #sourcesOf(output: string, manifest: Manifest): string[] {
    const stem = output.replace(/(?:\.d)?\.([cm]?)[jt]s$/, (_, flavour: string) => (flavour ? `.${flavour}js` : ""));
    const sources: string[] = [];
    for (const { path, options } of this.#inFolder(manifest.folder)) {
      for (const outDir of [options.outDir, options.declarationDir]) {
        if (!outDir || !isInside(stem, outDir)) continue;
        const folder = posix.dirname(path);
        const rootDirs = options.rootDir ? [options.rootDir] : [`${folder}/src`, folder];
        sources.push(...rootDirs.map((rootDir) => rootDir + stem.slice(outDir.length)));
      }
    }
    const inner = stem
      .slice(manifest.folder.length)
      .replace(/^\/(?:dist|build|out|lib)(?:\/(?:esm|cjs|types))?\//, "/src/");
    return [...new Set([...sources, manifest.folder + inner, stem])];
  }

  /** The configs in the folders above a file, nearest first, with those that they refer to. */
  #above(file: string): readonly Config[] {
    const folder = posix.dirname(file);
    let configs = this.#configsAbove.get(folder);
    if (!configs) {
      const found = new Set([...foldersAbove(file)].flatMap((at) => this.#inFolder(at)));
      for (const config of found) {
        for (const reference of config.parsed.projectReferences ?? []) {
          const path = reference.path.endsWith(".json") ? reference.path : `${reference.path}/tsconfig.json`;
          if (kindOf(path) === "file") found.add(this.#read(normalizePath(path)));
        }
      }
      configs = [...found];
      this.#configsAbove.set(folder, configs);
    }
    return configs;
  }

  #inFolder(folder: string): Config[] {
    let paths = this.#configPaths.get(folder);
    if (!paths) {
      const searched = this.#listing.roots.some((root) => isInside(folder, root));
      paths = searched
        ? []
        : [`${folder}/tsconfig.json`, `${folder}/jsconfig.json`].filter((path) => kindOf(path) === "file");
      this.#configPaths.set(folder, paths);
    }
    return paths.map((path) => this.#read(path));
  }

  #read(path: string): Config {
    let config = this.#configs.get(path);
    if (!config) {
      const parsed = this.#compiler.api.parseConfigFile(path);
      config = { path, parsed, options: parsed.options, files: new Set(parsed.fileNames.map(withForwardSlashes)) };
      this.#configs.set(path, config);
    }
    return config;
  }
}
