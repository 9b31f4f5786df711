import type { SourceFile } from "typescript/ast";
import type { Checker } from "typescript/sync";
import { Compiler, isCompilerDeath } from "./compiler.js";
import type { Config } from "./config.js";
import { isSettingsFile, isWanted, kindOf } from "./discover.js";
import { isEmbedding, withoutAddedExtension } from "./embedded.js";
import type { TextProblem } from "./json-document.js";
import { Layout } from "./layout.js";
import { Manifests } from "./manifests.js";
import type { Manifest } from "./packages.js";
import { isDeclarationFile, isInstalled, isScript, withForwardSlashes } from "./paths.js";
import type { SourceProject } from "./projects.js";
import { Roots } from "./roots.js";
import { Texts } from "./texts.js";
import { type CheckedTree, checkedTree, parsedTree } from "./trees.js";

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

/** The one face of the roots, texts, layout and compiler. It tells each of them what a change means for it. */
export class Workspace {
  #roots: Roots;
  readonly #compiler: Compiler;
  readonly #texts = new Texts();
  readonly #manifests = new Manifests(this.#texts);
  #layout: Layout | undefined;
  #changes = { layout: true, edited: new Set<string>() };

  constructor(options: WorkspaceOptions) {
    this.#roots = new Roots(options.roots);
    this.#compiler = new Compiler(
      this.#roots.paths.find((root) => kindOf(root) === "folder") ?? process.cwd(),
      options.compilerPath,
    );
  }

  get roots(): readonly string[] {
    return this.#roots.paths;
  }

  get buffers(): ReadonlyMap<string, string> {
    return this.#texts.buffers;
  }

  get compilerStarted(): boolean {
    return this.#compiler.started;
  }

  setRoots(roots: readonly string[]): void {
    this.#roots = new Roots(roots);
    this.#layoutChanged();
  }

  setBuffer(path: string, text: string): void {
    const isNew = !this.#texts.buffers.has(path) && !this.#roots.files().has(path);
    const before = this.text(path);
    this.#texts.setBuffer(path, text);
    if (isNew && isScript(path) && !isInstalled(path)) {
      // It is either ignored, or so new that nobody has reported it yet.
      if (this.#roots.hasOnDisk(path)) this.#roots.forgetFiles();
      this.#layoutChanged();
    } else this.#compare(path, before);
  }

  closeBuffer(path: string): void {
    const before = this.#texts.closeBuffer(path);
    if (before === undefined) return;
    if (this.#roots.files().has(path)) this.#compare(path, before);
    else if (isScript(path) && !isInstalled(path)) this.#layoutChanged();
  }

  /** Takes note of files or folders that were created, changed or deleted on disk. */
  filesChanged(paths: readonly string[]): void {
    const files = this.#roots.files();
    const isKnownFile = (path: string): boolean =>
      (files.has(path) || this.#texts.wasRead(path)) && kindOf(path) === "file";
    const mayChangeLayout = (path: string): boolean => {
      if (isSettingsFile(path) || !isKnownFile(path)) return isWanted(path) || kindOf(path) !== "file";
      return !files.has(path);
    };
    for (const path of paths) if (isKnownFile(path)) this.#reread(path);
    if (paths.some(mayChangeLayout)) this.rescan();
  }

  /** Compares the disk with what is known, for when nobody reports changes. */
  rescan(): void {
    const before = this.#roots.files();
    this.#roots.forgetFiles();
    const after = this.#roots.files();
    if (before.size !== after.size || [...after].some((path) => !before.has(path))) this.#layoutChanged();
    else if (this.#layout?.sources.matchesDisk() === false) this.#layoutChanged();
    for (const path of this.#texts.outdated()) this.#reread(path);
  }

  takeChanges(): Changes {
    const changes = this.#changes;
    this.#changes = { layout: false, edited: new Set() };
    return changes;
  }

  text(path: string): string | undefined {
    return this.#texts.text(path);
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
    return this.#texts.code(path);
  }

  scripts(): ReadonlySet<string> {
    return this.#current().sources.scripts;
  }

  /** The nearest `package.json` above a file. */
  manifestOf(file: string): Manifest | undefined {
    return this.#manifests.nearestAbove(file);
  }

  manifests(): Manifest[] {
    return this.#manifests.among(this.#roots.files());
  }

  configs(): readonly Config[] {
    return this.#current().configs;
  }

  /** The mistakes in settings files, and the scripts too large to read. A file that has none may be listed too. */
  problems(): ReadonlyMap<string, readonly TextProblem[]> {
    return this.#current().problems();
  }

  configOf(file: string): Config | undefined {
    return this.#current().configOf(file);
  }

  relative(path: string): string {
    return this.#roots.relative(path);
  }

  /** Whether a file is under a root and is not a script that is left out. */
  contains(name: string): boolean {
    const path = withoutAddedExtension(withForwardSlashes(name));
    return this.#roots.contains(path) && (!isScript(path) || this.scripts().has(path));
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
    this.#current().markInUse();
    return parsedTree(this.#compiler, path, text);
  }

  /** Has the compiler start on the first request of some work that will soon be done, and does not wait for it. */
  ahead(work: () => unknown): void {
    this.#compiler.ahead(work);
  }

  checkerOf(path: string): Checker | undefined {
    return isScript(path) ? this.#compiler.project(this.projectOf(path)).checker : undefined;
  }

  /** The checker's side of a file. Its tree has the text of `tree(path)`, and is mostly the same object. */
  checked(path: string): CheckedTree | undefined {
    const text = this.text(path);
    if (text === undefined || !isScript(path)) return undefined;
    return checkedTree(this.#compiler, this.projectOf(path), path, text);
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

  #current(): Layout {
    this.#layout ??= new Layout(this.#roots, this.#texts, this.#manifests, this.#compiler);
    return this.#layout;
  }

  #reread(path: string): void {
    const before = this.#texts.forget(path);
    if (before?.largeKind !== this.#texts.onDisk(path).largeKind) this.#layoutChanged();
    else if (!this.#texts.buffers.has(path)) this.#compare(path, before?.text);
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
    this.#ignoringDeath(() => this.#compiler.resetPrograms(this.#texts.buffers));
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
