import type { Compiler, ParserInput } from "./compiler.js";
import { type Config, parseConfig } from "./config.js";
import { outlineOf } from "./config-outline.js";
import { projectConfigProblems } from "./config-problems.js";
import { holdsCode } from "./discover.js";
import { ImportGraph } from "./import-graph.js";
import { type TextProblem, withinDepthLimit } from "./json-document.js";
import type { Manifests } from "./manifests.js";
import { Modules } from "./modules.js";
import {
  foldersAbove,
  isConfig,
  isDeclarationFile,
  isInside,
  isInstalled,
  isJavaScript,
  isManifest,
  isProjectConfig,
  isScript,
  isSettingsFile,
  joinPath,
} from "./paths.js";
import { Projects } from "./projects.js";
import type { Roots } from "./roots.js";
import { Sources } from "./sources.js";
import type { Texts } from "./texts.js";
import { parserInput } from "./trees.js";
import { unreadProblem, unreadSettingsProblem } from "./unread-files.js";

export type Problems = ReadonlyMap<string, readonly TextProblem[]>;

/**
 * Which files are sources, of which project and under which config, and what their imports lead to. It holds until a
 * file comes or goes, or a config changes. Only the parts that follow imports start the compiler.
 */
export class Layout {
  readonly sources: Sources;
  readonly projects: Projects;
  readonly modules: Modules;
  readonly graph: ImportGraph;
  /** The innermost first. */
  readonly configs: readonly Config[];
  /** The files that a tsconfig extends, which may have any name. */
  readonly configBases = new Set<string>();
  readonly #roots: Roots;
  readonly #texts: Texts;
  readonly #readProjects: () => Projects;
  #imported: ReadonlySet<string> | undefined;
  #scripts: ReadonlySet<string> | undefined;
  #problems: Problems | undefined;

  constructor(roots: Roots, texts: Texts, manifests: Manifests, compiler: Compiler) {
    this.#roots = roots;
    this.#texts = texts;
    const files = roots.files();
    // Reading a settings file puts it among those whose changes are noticed.
    for (const path of files) if (isSettingsFile(path)) texts.text(path);
    this.sources = this.#sortSources();
    this.configs = readConfigs(roots, texts);
    const scripts = (): ReadonlySet<string> => this.scripts();
    const inputOf = (path: string): ParserInput => parserInput(path, texts.text(path) ?? "", texts.embedded(path));
    const { embedding } = this.sources;
    const listing = { roots: roots.paths, files, scripts, embedding, inputOf, manifests: manifests.among(files) };
    this.#readProjects = () => new Projects(compiler, listing);
    this.projects = this.#readProjects();
    this.modules = new Modules(compiler, this.projects, this.sources, manifests, texts);
    this.graph = new ImportGraph(texts, this.modules, () => [
      ...this.sources.own,
      ...this.sources.embedding,
      ...this.projects.listedWith(this.sources.own).filter((path) => !isJavaScript(path) && !isInstalled(path)),
    ]);
  }

  configOf(file: string): Config | undefined {
    return this.configs.find(({ folder }) => isInside(file, folder));
  }

  /** The scripts that would be left out if no source imported them, such as those that git ignores. */
  imported(): ReadonlySet<string> {
    this.#imported ??= this.#listImported();
    return this.#imported;
  }

  /** The sources and the imported scripts, in order. */
  scripts(): ReadonlySet<string> {
    this.#scripts ??= new Set([...this.sources.own, ...this.imported()].sort());
    return this.#scripts;
  }

  /** Whether the same scripts are imported, now that the imports of a file have changed. */
  hasSameImported(): boolean {
    return !this.#imported || [...this.#imported].sort().join("\0") === [...this.#listImported()].sort().join("\0");
  }

  /** Whether the tsconfigs would still list the same files. They also list those that git ignores. */
  hasSameListed(): boolean {
    const listedBy = (projects: Projects): string => projects.listedWith(this.sources.own).join("\0");
    return listedBy(this.projects) === listedBy(this.#readProjects());
  }

  /** The scripts that could not be read, and may register names. */
  unread(): string[] {
    return [...this.scripts()]
      .filter((path) => (this.#texts.onDisk(path).unreadKind ?? "data") !== "data")
      .filter((path) => !isDeclarationFile(path) && !this.#isExcluded(path));
  }

  /** The mistakes in tsconfigs, and the files that could not be read. */
  projectProblems(): Problems {
    this.#problems ??= new Map<string, readonly TextProblem[]>([
      ...projectConfigProblems(
        [...this.#roots.files()].filter((path) => isProjectConfig(path) && !this.#isExcluded(path)),
        (path) => this.#texts.text(path),
        (path) => this.projects.errorsIn(path),
      ),
      ...this.unread().map((path) => [path, [unreadProblem(this.#texts.onDisk(path).unreadKind)]] as const),
      ...this.#unreadSettings(),
    ]);
    return this.#problems;
  }

  /** Each tsconfig or `package.json` that is not read, or only in part. The check goes on without it. */
  *#unreadSettings(): Generator<[string, TextProblem[]]> {
    for (const path of this.#roots.files()) {
      if (!(isManifest(path) || isProjectConfig(path)) || this.#isExcluded(path)) continue;
      const text = this.#texts.text(path);
      if (text !== undefined && !isManifest(path)) continue;
      const problem =
        text === undefined ? unreadSettingsProblem(this.#texts.onDisk(path).link) : withinDepthLimit(text).problem;
      if (problem) yield [path, [{ ...problem, harmless: true }]];
    }
  }

  #isExcluded(path: string): boolean {
    return this.configOf(path)?.excludes(path) === true;
  }

  #sortSources(): Sources {
    const files = this.#roots.files();
    // To open an ignored file does not make it a source.
    const open = [...this.#texts.buffers.keys()].filter(
      (path) => holdsCode(path) && !files.has(path) && !isInstalled(path) && !this.#roots.hasOnDisk(path),
    );
    const readBase = (path: string): string | undefined => {
      this.configBases.add(path);
      return this.#texts.text(path);
    };
    const outlines = [...files].filter(isProjectConfig).map((path) => outlineOf(path, readBase));
    return new Sources(new Set([...files, ...open]), outlines, this.#texts);
  }

  /** Imported build output counts only if it builds on the sources. A bundle holds copies of them instead. */
  #listImported(): Set<string> {
    const { sources, graph } = this;
    const isCounted = (path: string): boolean => {
      if (!isScript(path) || isDeclarationFile(path) || !this.#roots.contains(path)) return false;
      if (sources.sourceOf(path)) return false;
      return !sources.isOutput(path) || [...graph.targetsOf(path).keys()].some((target) => sources.own.has(target));
    };
    const imported = new Set<string>();
    const importers = new Set([...sources.own, ...sources.embedding]);
    for (const importer of importers) {
      for (const path of graph.targetsOf(importer).keys()) {
        if (importers.has(path) || !isCounted(path)) continue;
        importers.add(path);
        imported.add(path);
      }
    }
    return imported;
  }
}

function readConfigs(roots: Roots, texts: Texts): Config[] {
  const above = roots.paths.flatMap((root) => [...foldersAbove(root)].map((at) => joinPath(at, "callsight.json")));
  return [...new Set([...[...roots.files()].filter(isConfig), ...above])]
    .sort((a, b) => b.length - a.length)
    .flatMap((path) => {
      const text = texts.text(path);
      if (text !== undefined) return parseConfig(path, text);
      if (!roots.files().has(path)) return [];
      return { ...parseConfig(path, ""), problems: [unreadSettingsProblem(texts.onDisk(path).link)] };
    });
}
