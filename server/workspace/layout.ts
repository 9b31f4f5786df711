import { posix } from "node:path";
import type { Compiler } from "./compiler.js";
import { type Config, parseConfig } from "./config.js";
import { outlineOf } from "./config-outline.js";
import { projectConfigProblems } from "./config-problems.js";
import { isSettingsFile } from "./discover.js";
import type { TextProblem } from "./json-document.js";
import { unreadProblem } from "./large-files.js";
import type { Manifests } from "./manifests.js";
import { Modules } from "./modules.js";
import {
  foldersAbove,
  isConfig,
  isDeclarationFile,
  isInside,
  isInstalled,
  isProjectConfig,
  isScript,
} from "./paths.js";
import { Projects } from "./projects.js";
import type { Roots } from "./roots.js";
import { Sources } from "./sources.js";
import type { Texts } from "./texts.js";

/** Which files are sources, of which project and under which config. It holds until a file comes or goes, or a config changes. */
export class Layout {
  readonly sources: Sources;
  readonly projects: Projects;
  readonly modules: Modules;
  /** The innermost first. */
  readonly configs: readonly Config[];
  /** The scripts that are too large to read, and may register names. */
  readonly unread: readonly string[];
  readonly #roots: Roots;
  readonly #texts: Texts;
  /** Whether a file has been parsed. None is in a workspace that has nothing to check. */
  #inUse = false;
  #problems: ReadonlyMap<string, readonly TextProblem[]> | undefined;

  constructor(roots: Roots, texts: Texts, manifests: Manifests, compiler: Compiler) {
    this.#roots = roots;
    this.#texts = texts;
    const files = roots.files();
    // Reading a settings file puts it among those whose changes are noticed.
    for (const path of files) if (isSettingsFile(path)) texts.text(path);
    this.sources = sortSources(roots, texts, manifests);
    const { scripts } = this.sources;
    this.projects = new Projects(compiler, { roots: roots.paths, files, scripts, manifests: manifests.among(files) });
    this.configs = readConfigs(roots, texts);
    this.unread = [...scripts]
      .filter((path) => ["code", "output"].includes(texts.onDisk(path).largeKind ?? "") && !isDeclarationFile(path))
      .filter((path) => !this.#isExcluded(path));
    this.modules = new Modules(compiler, this.projects, this.sources);
  }

  configOf(file: string): Config | undefined {
    return this.configs.find(({ folder }) => isInside(file, folder));
  }

  markInUse(): void {
    if (!this.#inUse) this.#problems = undefined;
    this.#inUse = true;
  }

  problems(): ReadonlyMap<string, readonly TextProblem[]> {
    if (this.#problems) return this.#problems;
    const files = this.#inUse ? [...this.#roots.files()] : [];
    this.#problems = new Map([
      ...projectConfigProblems(
        files.filter((path) => isProjectConfig(path) && !this.#isExcluded(path)),
        (path) => this.#texts.text(path),
        (path) => this.projects.errorsIn(path),
      ),
      ...this.configs.map(({ path, problems }) => [path, problems] as const),
      ...(this.#inUse ? this.unread : []).map((path) => [path, [unreadProblem()]] as const),
    ]);
    return this.#problems;
  }

  #isExcluded(path: string): boolean {
    return this.configOf(path)?.excludes(path) === true;
  }
}

function sortSources(roots: Roots, texts: Texts, manifests: Manifests): Sources {
  const files = roots.files();
  // To open an ignored file does not make it a source.
  const open = [...texts.buffers.keys()].filter(
    (path) => isScript(path) && !files.has(path) && !isInstalled(path) && !roots.hasOnDisk(path),
  );
  const text = (path: string): string | undefined => texts.text(path);
  const outlines = [...files].filter(isProjectConfig).map((path) => outlineOf(path, text));
  return new Sources(new Set([...files, ...open]), outlines, {
    text,
    isUnderRoot: (path) => roots.contains(path),
    specifiers: (path) => texts.specifiersOf(path),
    largeKind: (path) => texts.onDisk(path).largeKind,
    manifestOf: (path) => manifests.nearestAbove(path),
  });
}

function readConfigs(roots: Roots, texts: Texts): Config[] {
  const above = roots.paths.flatMap((root) => [...foldersAbove(root)].map((at) => posix.join(at, "callsight.json")));
  return [...new Set([...[...roots.files()].filter(isConfig), ...above])]
    .sort((a, b) => b.length - a.length)
    .flatMap((path) => {
      const text = texts.text(path);
      return text === undefined ? [] : parseConfig(path, text);
    });
}
