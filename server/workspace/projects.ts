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

/** The files that are read with one set of options. */
export interface SourceProject extends ProgramPlan {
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

interface Layout {
  readonly roots: readonly string[];
  readonly files: Iterable<string>;
  readonly scripts: ReadonlySet<string>;
  readonly manifests: readonly Manifest[];
}

/** Says which project each file belongs to. It holds for one layout of files and configs, and reads them on demand. */
export class Projects {
  readonly #compiler: Compiler;
  readonly #layout: Layout;
  readonly #configPaths = new Map<string, string[]>();
  readonly #configs = new Map<string, Config>();
  readonly #configsAbove = new Map<string, readonly Config[]>();
  readonly #projects = new Map<string, SourceProject>();
  readonly #owners = new Map<string, SourceProject>();
  #packagePaths: Record<string, string[]> | undefined;

  constructor(compiler: Compiler, layout: Layout) {
    this.#compiler = compiler;
    this.#layout = layout;
    for (const path of layout.files) {
      if (!isProjectConfig(path)) continue;
      const folder = posix.dirname(path);
      const siblings = this.#configPaths.get(folder) ?? [];
      this.#configPaths.set(folder, path.endsWith("/tsconfig.json") ? [path, ...siblings] : [...siblings, path]);
    }
  }

  /** The nearest project that lists the file. One that none lists is read with the options of the nearest. */
  of(file: string): SourceProject {
    let project = this.#owners.get(file);
    if (!project) {
      const { key, config } = this.#placeOf(file);
      project = this.#projects.get(key) ?? this.#create(key, config, file);
      this.#projects.set(key, project);
      this.#owners.set(file, project);
    }
    return project;
  }

  /** What the compiler finds wrong with a config. */
  errorsIn(path: string): ParsedCommandLine["errors"] {
    return this.#read(path).parsed.errors;
  }

  #placeOf(file: string): { key: string; config: Config | undefined } {
    const configs = this.#above(file);
    const owner = configs.find((config) => config.files.has(file));
    if (owner) return { key: owner.path, config: owner };
    if (!this.#layout.scripts.has(file)) return { key: `alone:${file}`, config: configs[0] };
    return { key: `unlisted:${configs[0]?.path ?? this.#rootOf(file)}`, config: configs[0] };
  }

  #rootOf(file: string): string {
    return this.#layout.roots.find((root) => isInside(file, root)) ?? posix.dirname(file);
  }

  #create(key: string, config: Config | undefined, file: string): SourceProject {
    const configured = config?.options ?? {};
    const folder = config ? posix.dirname(config.path) : this.#rootOf(file);
    const listFiles = (): string[] => {
      if (key === config?.path) return [...config.files];
      return this.#layout.scripts.has(file)
        ? [...this.#layout.scripts].filter((other) => this.#placeOf(other).key === key)
        : [file];
    };
    let files: string[] | undefined;
    return {
      tsconfig: config?.path,
      checksNull: checksNull(configured),
      emitOptions: emitOptions(configured),
      options: analysisOptions(configured, folder, this.#workspacePackages()),
      get files(): string[] {
        files ??= listFiles();
        return files;
      },
    };
  }

  #workspacePackages(): Record<string, string[]> {
    this.#packagePaths ??= Object.assign(
      {},
      ...this.#layout.manifests.map((manifest) =>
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
      const searched = this.#layout.roots.some((root) => isInside(folder, root));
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
