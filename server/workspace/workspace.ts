import { posix } from "node:path";
import type { SourceFile } from "typescript/ast";
import type { Checker, Project } from "typescript/sync";
import { Compiler, isCompilerDeath } from "./compiler.js";
import { type Config, parseConfig } from "./config.js";
import { outlineOf } from "./config-outline.js";
import { projectConfigProblems } from "./config-problems.js";
import { discoverFiles, isSettingsFile, isWanted, kindOf } from "./discover.js";
import { type DiskFile, readDiskFile, stampOf } from "./disk-files.js";
import { embeddedCode, isEmbedding, withAddedExtension, withoutAddedExtension } from "./embedded.js";
import { specifiersIn } from "./import-graph.js";
import type { TextProblem } from "./json-document.js";
import { unreadProblem } from "./large-files.js";
import { Modules } from "./modules.js";
import { type Manifest, parseManifest } from "./packages.js";
import {
  foldersAbove,
  isConfig,
  isDeclarationFile,
  isInside,
  isInstalled,
  isManifest,
  isProjectConfig,
  isScript,
  normalizePath,
  withForwardSlashes,
} from "./paths.js";
import { Projects, type SourceProject } from "./projects.js";
import { wellFormed } from "./read-text.js";
import { Sources } from "./sources.js";

export interface WorkspaceOptions {
  readonly roots: readonly string[];
  /** The native compiler, where it is not the installed `typescript` package's. */
  readonly compilerPath?: string | undefined;
}

/** What has happened since the last time that changes were taken. */
export interface Changes {
  /** Whether files came or went, or a config changed, so that any import may now mean something else. */
  readonly layout: boolean;
  readonly edited: ReadonlySet<string>;
}

interface Layout {
  readonly sources: Sources;
  readonly projects: Projects;
  readonly modules: Modules;
  /** The innermost first. */
  readonly configs: readonly Config[];
  readonly unread: readonly string[];
  /** Whether a file has been parsed. None is in a workspace that has nothing to check. */
  inUse: boolean;
  problems?: ReadonlyMap<string, readonly TextProblem[]> | undefined;
}

/** The files under some folders, with unsaved text laid over them, and the compiler that reads them. */
export class Workspace {
  #roots: readonly string[];
  readonly #compiler: Compiler;
  readonly #buffers = new Map<string, string>();
  readonly #disk = new Map<string, DiskFile>();
  readonly #manifests = new Map<string, Manifest | undefined>();
  #discovered: ReadonlySet<string> | undefined;
  #layout: Layout | undefined;
  #changes = { layout: true, edited: new Set<string>() };

  constructor(options: WorkspaceOptions) {
    this.#roots = options.roots.map(normalizePath);
    this.#compiler = new Compiler(
      this.#roots.find((root) => kindOf(root) === "folder") ?? process.cwd(),
      options.compilerPath,
    );
  }

  get roots(): readonly string[] {
    return this.#roots;
  }

  get buffers(): ReadonlyMap<string, string> {
    return this.#buffers;
  }

  get compilerStarted(): boolean {
    return this.#compiler.started;
  }

  setRoots(roots: readonly string[]): void {
    this.#roots = roots.map(normalizePath);
    this.#discovered = undefined;
    this.#layoutChanged();
  }

  setBuffer(path: string, text: string): void {
    const isNew = !this.#buffers.has(path) && !this.#files().has(path);
    const before = this.text(path);
    this.#buffers.set(path, wellFormed(text.charCodeAt(0) === 0xfeff ? ` ${text.slice(1)}` : text));
    if (isNew && isScript(path) && !isInstalled(path)) {
      // It is either ignored, or so new that nobody has reported it yet.
      if (this.#isOnDiskUnderRoot(path)) this.#discovered = undefined;
      this.#layoutChanged();
    } else this.#compare(path, before);
  }

  closeBuffer(path: string): void {
    const before = this.#buffers.get(path);
    if (!this.#buffers.delete(path)) return;
    this.#disk.delete(path);
    if (this.#files().has(path)) this.#compare(path, before);
    else if (isScript(path) && !isInstalled(path)) this.#layoutChanged();
  }

  /** Takes note of files or folders that were created, changed or deleted on disk. */
  filesChanged(paths: readonly string[]): void {
    const files = this.#files();
    const isKnownFile = (path: string): boolean => (files.has(path) || this.#disk.has(path)) && kindOf(path) === "file";
    const mayChangeLayout = (path: string): boolean => {
      if (isSettingsFile(path) || !isKnownFile(path)) return isWanted(path) || kindOf(path) !== "file";
      return !files.has(path);
    };
    for (const path of paths) if (isKnownFile(path)) this.#reread(path);
    if (paths.some(mayChangeLayout)) this.rescan();
  }

  /** Compares the disk with what is known, for when nobody reports changes. */
  rescan(): void {
    const before = this.#files();
    const after = discoverFiles(this.#roots);
    this.#discovered = after;
    if (before.size !== after.size || [...after].some((path) => !before.has(path))) this.#layoutChanged();
    else if (this.#layout?.sources.matchesDisk() === false) this.#layoutChanged();
    for (const [path, { stamp }] of [...this.#disk]) if (stamp !== stampOf(path)) this.#reread(path);
  }

  takeChanges(): Changes {
    const changes = this.#changes;
    this.#changes = { layout: false, edited: new Set() };
    return changes;
  }

  text(path: string): string | undefined {
    return this.#buffers.get(path) ?? this.#onDisk(path).text;
  }

  /** The scripts that can hold code and get diagnostics, on disk or open. */
  sourceFiles(): string[] {
    const { scripts, silent } = this.#current().sources;
    return [...scripts].filter((path) => !isDeclarationFile(path) && !silent.has(path));
  }

  /** The files whose names count, but that get no diagnostics. */
  silentFiles(): string[] {
    return [...this.#current().sources.silent];
  }

  /** The scripts that are too large to read, and may register names. */
  unreadFiles(): readonly string[] {
    return this.#current().unread;
  }

  isSilent(path: string): boolean {
    return this.#current().sources.silent.has(path);
  }

  /** A file's text, or only the scripts in it. */
  code(path: string): string {
    const text = this.text(path) ?? "";
    return isEmbedding(path) ? embeddedCode(text).code : text;
  }

  scripts(): ReadonlySet<string> {
    return this.#current().sources.scripts;
  }

  /** The nearest `package.json` above a file. */
  manifestOf(file: string): Manifest | undefined {
    for (const folder of foldersAbove(file)) {
      const manifest = this.#manifestAt(`${folder}/package.json`);
      if (manifest?.name !== undefined || (manifest && !isInstalled(folder))) return manifest;
    }
    return undefined;
  }

  manifests(): Manifest[] {
    return [...this.#files()].filter(isManifest).flatMap((path) => this.#manifestAt(path) ?? []);
  }

  configs(): readonly Config[] {
    return this.#current().configs;
  }

  /** The mistakes in settings files, and the scripts too large to read. A file that has none may be listed too. */
  problems(): ReadonlyMap<string, readonly TextProblem[]> {
    const layout = this.#current();
    if (layout.problems) return layout.problems;
    const { configs, unread, projects, inUse } = layout;
    const isExcluded = (path: string): boolean => this.configOf(path)?.excludes(path) === true;
    const projectConfigs = inUse ? [...this.#files()].filter((path) => isProjectConfig(path) && !isExcluded(path)) : [];
    layout.problems = new Map([
      ...projectConfigProblems(
        projectConfigs,
        (path) => this.text(path),
        (path) => projects.errorsIn(path),
      ),
      ...configs.map(({ path, problems }) => [path, problems] as const),
      ...(inUse ? unread : []).map((path) => [path, [unreadProblem()]] as const),
    ]);
    return layout.problems;
  }

  configOf(file: string): Config | undefined {
    return this.configs().find(({ folder }) => isInside(file, folder));
  }

  /** The path from the root that holds a file, or else its name. */
  relative(path: string): string {
    return posix.relative(this.#roots.find((root) => isInside(path, root)) ?? posix.dirname(path), path);
  }

  /** Whether a file is under a root and is not a script that is left out. */
  contains(name: string): boolean {
    const path = withoutAddedExtension(withForwardSlashes(name));
    return this.#isUnderRoot(path) && (!isScript(path) || this.scripts().has(path));
  }

  resolveModule(specifier: string, from: string): string | undefined {
    return this.#current().modules.resolve(specifier, from);
  }

  projectOf(path: string): SourceProject {
    return this.#current().projects.of(path);
  }

  /** The same object for as long as the text is the same. */
  tree(path: string): SourceFile | undefined {
    const text = this.text(path);
    if (text === undefined) return undefined;
    const layout = this.#current();
    if (!layout.inUse) Object.assign(layout, { inUse: true, problems: undefined });
    if (!isEmbedding(path)) return this.#compiler.parse(path, text);
    const { code, extension } = embeddedCode(text);
    return this.#compiler.parse(withAddedExtension(path, extension), code);
  }

  /** Has the compiler start on the first request of some work that will soon be done, and does not wait for it. */
  ahead(work: () => unknown): void {
    this.#compiler.ahead(work);
  }

  checkerOf(path: string): Checker | undefined {
    return isScript(path) ? this.#compiler.project(this.projectOf(path)).checker : undefined;
  }

  /** The checker's side of a file. Its tree has the text of `tree(path)`, and is mostly the same object. */
  checked(path: string): { project: Project; tree: SourceFile } | undefined {
    const text = this.text(path);
    if (text === undefined || !isScript(path)) return undefined;
    const plan = this.projectOf(path);
    let project = this.#compiler.project(plan);
    let tree = project.program.getSourceFile(path);
    if (tree && tree.text !== text) {
      // The compiler decoded the file in another way, or read it at another moment.
      this.#compiler.setText(path, text);
      project = this.#compiler.project(plan);
      tree = project.program.getSourceFile(path);
    }
    return tree && { project, tree };
  }

  /** Starts over with a new compiler process. Unsaved text is kept. */
  restartCompiler(): void {
    this.#compiler.stop();
    this.#layout = undefined;
    this.#layoutChanged();
  }

  dispose(): void {
    this.#compiler.stop();
  }

  #files(): ReadonlySet<string> {
    if (!this.#discovered) this.#discovered = discoverFiles(this.#roots);
    return this.#discovered;
  }

  #current(): Layout {
    if (this.#layout) return this.#layout;
    const files = this.#files();
    // Reading a settings file puts it among those whose changes are noticed.
    for (const path of files) if (isSettingsFile(path)) this.text(path);
    const sources = this.#sortSources(files);
    const { scripts } = sources;
    const projects = new Projects(this.#compiler, { roots: this.#roots, files, scripts, manifests: this.manifests() });
    const above = this.#roots.flatMap((root) => [...foldersAbove(root)].map((at) => posix.join(at, "callsight.json")));
    const configs = [...new Set([...[...files].filter(isConfig), ...above])]
      .sort((a, b) => b.length - a.length)
      .flatMap((path) => {
        const text = this.text(path);
        return text === undefined ? [] : parseConfig(path, text);
      });
    const unread = [...scripts]
      .filter((path) => ["code", "output"].includes(this.#onDisk(path).largeKind ?? "") && !isDeclarationFile(path))
      .filter((path) => !configs.find(({ folder }) => isInside(path, folder))?.excludes(path));
    const modules = new Modules(this.#compiler, projects, sources);
    this.#layout = { sources, projects, modules, unread, configs, inUse: false };
    return this.#layout;
  }

  #sortSources(files: ReadonlySet<string>): Sources {
    // To open an ignored file does not make it a source.
    const open = [...this.#buffers.keys()].filter(
      (path) => isScript(path) && !files.has(path) && !isInstalled(path) && !this.#isOnDiskUnderRoot(path),
    );
    const text = (path: string): string | undefined => this.text(path);
    const outlines = [...files].filter(isProjectConfig).map((path) => outlineOf(path, text));
    return new Sources(new Set([...files, ...open]), outlines, {
      text,
      isUnderRoot: (path) => this.#isUnderRoot(path),
      specifiers: (path) => this.#specifiersOf(path),
      largeKind: (path) => this.#onDisk(path).largeKind,
      manifestOf: (path) => this.manifestOf(path),
    });
  }

  #specifiersOf(path: string): readonly string[] {
    const read = (): string[] => specifiersIn(this.code(path)).map(({ specifier }) => specifier);
    if (this.#buffers.has(path)) return read();
    const file = this.#onDisk(path);
    file.specifiers ??= read();
    return file.specifiers;
  }

  #onDisk(path: string): DiskFile {
    let file = this.#disk.get(path);
    if (!file) {
      file = readDiskFile(path);
      this.#disk.set(path, file);
    }
    return file;
  }

  #isUnderRoot(path: string): boolean {
    return this.#roots.some((root) => isInside(path, root));
  }

  #isOnDiskUnderRoot(path: string): boolean {
    return this.#isUnderRoot(path) && kindOf(path) === "file";
  }

  #manifestAt(path: string): Manifest | undefined {
    if (!this.#manifests.has(path)) {
      const text = this.text(path);
      this.#manifests.set(path, text === undefined ? undefined : parseManifest(path, text));
    }
    return this.#manifests.get(path);
  }

  #reread(path: string): void {
    const before = this.#disk.get(path);
    this.#disk.delete(path);
    if (before?.largeKind !== this.#onDisk(path).largeKind) this.#layoutChanged();
    else if (!this.#buffers.has(path)) this.#compare(path, before?.text);
    // The compiler reads configs from the disk, whatever is open.
    else if (path.endsWith(".json") || isSettingsFile(path)) this.#layoutChanged();
  }

  #compare(path: string, before: string | undefined): void {
    const text = this.text(path);
    if (text === before) return;
    if (text !== undefined && this.#layout?.sources.survives(path) === false) this.#layoutChanged();
    if (text !== undefined && isEmbedding(path)) this.#changes.edited.add(path);
    else if (text === undefined || !isScript(path)) {
      this.#ignoringDeath(() => this.#compiler.forget(path));
      this.#layoutChanged();
    } else {
      this.#changes.edited.add(path);
      this.#compiler.setText(path, text);
    }
  }

  #layoutChanged(): void {
    const modules = this.#layout?.modules;
    this.#layout = undefined;
    this.#manifests.clear();
    this.#changes.layout = true;
    this.#ignoringDeath(() => this.#compiler.resetPrograms(this.#buffers));
    this.#ignoringDeath(() => modules?.dispose());
  }

  /** Releasing something in a dead process is no loss; the next question notices the death and restarts it. */
  #ignoringDeath(release: () => void): void {
    try {
      release();
    } catch (error) {
      if (!isCompilerDeath(error)) throw error;
    }
  }
}
