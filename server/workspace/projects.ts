import type { ParsedCommandLine } from "typescript/sync";
import type { Compiler, ParserInput, ProgramPlan } from "./compiler.js";
import {
  analysisOptions,
  type ConfiguredOptions,
  checksNull,
  conditionsOf,
  type EmitOptions,
  emitOptions,
} from "./compiler-options.js";
import { outlineOf } from "./config-outline.js";
import { isEmbedding, isPage } from "./embedded.js";
import { type Manifest, packagePaths, typeScriptVersion } from "./packages.js";
import {
  folderOf,
  foldersAbove,
  isDeclarationFile,
  isInside,
  isProjectConfig,
  normalizePath,
  withForwardSlashes,
} from "./paths.js";
import { readText } from "./read-text.js";

/** How the files under one config are read. */
export interface ReadingOptions extends Pick<ProgramPlan, "options"> {
  readonly tsconfig: string | undefined;
  readonly checksNull: boolean;
  /** What the config says about the JavaScript that its files become. */
  readonly emitOptions: EmitOptions;
}

/** A tsconfig or a jsconfig, as the compiler has read it. */
interface ProjectConfig {
  readonly path: string;
  readonly parsed: ParsedCommandLine;
  readonly options: ConfiguredOptions;
  readonly files: ReadonlySet<string>;
  /** The folders that hold its files, however deeply. */
  folders?: ReadonlySet<string>;
}

/** What a layout has found under the roots. */
interface Listing {
  readonly roots: readonly string[];
  readonly files: Iterable<string>;
  scripts(): ReadonlySet<string>;
  readonly embedding: ReadonlySet<string>;
  inputOf(path: string): ParserInput;
  readonly manifests: readonly Manifest[];
}

/** Says which project each file belongs to. It holds for one layout of files and configs, and reads them on demand. */
export class Projects {
  readonly #compiler: Compiler;
  readonly #listing: Listing;
  readonly #configPaths = new Map<string, string[]>();
  readonly #configs = new Map<string, ProjectConfig | undefined>();
  readonly #configsAbove = new Map<string, readonly ProjectConfig[]>();
  readonly #projects = new Map<string, ProgramPlan>();
  readonly #readings = new Map<string, ReadingOptions>();
  readonly #owners = new Map<string, ProgramPlan>();
  readonly #virtualNames = new Map<string, string>();
  readonly #packagePaths = new Map<string, Record<string, string[]>>();

  constructor(compiler: Compiler, listing: Listing) {
    this.#compiler = compiler;
    this.#listing = listing;
    for (const path of listing.files) {
      if (!isProjectConfig(path)) continue;
      const folder = folderOf(path);
      const siblings = this.#configPaths.get(folder) ?? [];
      this.#configPaths.set(folder, path.endsWith("/tsconfig.json") ? [path, ...siblings] : [...siblings, path]);
    }
  }

  /** The nearest project that lists the file. One that none lists is read with the options of the nearest. */
  of(file: string): ProgramPlan {
    let project = this.#owners.get(file);
    if (!project) {
      const key = this.#keyOf(file);
      project = this.#projects.get(key) ?? this.#plan(key, file);
      this.#projects.set(key, project);
      this.#owners.set(file, project);
    }
    return project;
  }

  /** The name under which a program lists the code of a component or a page, if one does. */
  virtualNameOf(file: string): string | undefined {
    return this.#virtualNames.get(file);
  }

  /** What the compiler finds wrong with a config. */
  errorsIn(path: string): ParsedCommandLine["errors"] {
    return this.#read(path)?.parsed.errors ?? [];
  }

  optionsOf(file: string): ReadingOptions {
    const config = this.#ownerOf(file) ?? this.#above(file)[0];
    const key = config?.path ?? this.#rootOf(file);
    let reading = this.#readings.get(key);
    if (!reading) {
      const configured = config?.options ?? {};
      const folder = config ? folderOf(key) : key;
      const version = config && typeScriptVersion(this.#listing.manifests, folder);
      reading = {
        tsconfig: config?.path,
        checksNull: checksNull(configured, version),
        emitOptions: emitOptions(configured),
        options: analysisOptions(configured, folder, this.#workspacePackages(conditionsOf(configured))),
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

  #ownerOf(file: string): ProjectConfig | undefined {
    const configs = this.#above(file);
    if (!isEmbedding(file)) return configs.find((config) => config.files.has(file));
    // The compiler lists no component, so one goes with the scripts that are nearest to it.
    for (const folder of foldersAbove(file)) {
      const owner = configs.find((config) => foldersOf(config).has(folder));
      if (owner || !configs[0] || folder === folderOf(configs[0].path)) return owner;
    }
    return undefined;
  }

  #plan(key: string, file: string): ProgramPlan {
    const { embedding, inputOf } = this.#listing;
    const embedded =
      key === `alone:${file}` ? [file].filter(isEmbedding) : [...embedding].filter((each) => this.#keyOf(each) === key);
    for (const each of embedded) this.#virtualNames.set(each, inputOf(each).path);
    return {
      options: this.optionsOf(file).options,
      files: [...this.#scriptsOf(key, file), ...embedded.map((each) => inputOf(each).path)],
      virtualFiles: () => embedded.map(inputOf),
    };
  }

  /** The same for the files that share a program. */
  #keyOf(file: string): string {
    // What a page declares is global, and must not reach other pages.
    if (isPage(file) || (isEmbedding(file) && !this.#listing.embedding.has(file))) return `alone:${file}`;
    const owner = this.#ownerOf(file);
    if (owner) return owner.path;
    if (!isEmbedding(file) && !this.#listing.scripts().has(file)) return `alone:${file}`;
    return `unlisted:${this.#above(file)[0]?.path ?? this.#rootOf(file)}`;
  }

  #rootOf(file: string): string {
    return this.#listing.roots.find((root) => isInside(file, root)) ?? folderOf(file);
  }

  #scriptsOf(key: string, file: string): string[] {
    const owner = this.#ownerOf(file);
    if (key === `alone:${file}`)
      return isEmbedding(file) ? [...(owner?.files ?? [])].filter(isDeclarationFile) : [file];
    return owner ? [...owner.files] : [...this.#listing.scripts()].filter((other) => this.#keyOf(other) === key);
  }

  #workspacePackages(conditions: readonly string[]): Record<string, string[]> {
    const paths: Record<string, string[]> =
      this.#packagePaths.get(conditions.join()) ??
      Object.assign(
        {},
        ...this.#listing.manifests.map((manifest) =>
          packagePaths(manifest, conditions, (output) => this.#sourcesOf(output, manifest)),
        ),
      );
    this.#packagePaths.set(conditions.join(), paths);
    return paths;
  }

  /** Where the source of a package's published file may be, likeliest first. */
  #sourcesOf(output: string, manifest: Manifest): string[] {
    const stem = output.replace(/(?:\.d)?\.([cm]?)[jt]s$/, (_, flavour: string) => (flavour ? `.${flavour}js` : ""));
    const sources: string[] = [];
    for (const { path, options } of this.#inFolder(manifest.folder)) {
      for (const outDir of [options.outDir, options.declarationDir]) {
        if (!outDir || !isInside(stem, outDir)) continue;
        const folder = folderOf(path);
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
  #above(file: string): readonly ProjectConfig[] {
    const folder = folderOf(file);
    let configs = this.#configsAbove.get(folder);
    if (!configs) {
      const found = new Set([...foldersAbove(file)].flatMap((at) => this.#inFolder(at)));
      for (const config of found) {
        for (const reference of config.parsed.projectReferences ?? []) {
          const path = reference.path.endsWith(".json") ? reference.path : `${reference.path}/tsconfig.json`;
          const referred = this.#read(normalizePath(path));
          if (referred) found.add(referred);
        }
      }
      configs = [...found];
      this.#configsAbove.set(folder, configs);
    }
    return configs;
  }

  #inFolder(folder: string): ProjectConfig[] {
    let paths = this.#configPaths.get(folder);
    if (!paths) {
      const searched = this.#listing.roots.some((root) => isInside(folder, root));
      paths = searched ? [] : [`${folder}/tsconfig.json`, `${folder}/jsconfig.json`];
      this.#configPaths.set(folder, paths);
    }
    return paths.flatMap((path) => this.#read(path) ?? []);
  }

  #read(path: string): ProjectConfig | undefined {
    if (!this.#configs.has(path)) this.#configs.set(path, this.#parse(path));
    return this.#configs.get(path);
  }

  #parse(path: string): ProjectConfig | undefined {
    if (readText(path) === undefined || outlineOf(path, readText).isTooDeep) return undefined;
    const parsed = this.#compiler.api.parseConfigFile(path);
    return { path, parsed, options: parsed.options, files: new Set(parsed.fileNames.map(withForwardSlashes)) };
  }
}

function foldersOf(config: ProjectConfig): ReadonlySet<string> {
  config.folders ??= new Set([...config.files].flatMap((file) => [...foldersAbove(file)]));
  return config.folders;
}
