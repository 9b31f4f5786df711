import type { SourceFile } from "typescript/ast";
import type { Checker } from "typescript/sync";
import { isBundlerConfig } from "./aliases.js";
import type { CompilerStart, ParserInput, ProgramPlan } from "./compiler.js";
import { Compiler, isCompilerDeath } from "./compiler.js";
import type { Config } from "./config.js";
import { holdsCode, isSettingsFile, kindOf, mayBeRead } from "./discover.js";
import { type Embedded, isEmbedding, withoutAddedExtension } from "./embedded.js";
import type { Import } from "./imports.js";
import type { Problems } from "./layout.js";
import { Layout } from "./layout.js";
import { Manifests } from "./manifests.js";
import type { Manifest } from "./packages.js";
import { isDeclarationFile, isInstalled, isOfRust, isScript, normalizePath, withForwardSlashes } from "./paths.js";
import type { ReadingOptions } from "./projects.js";
import { readText } from "./read-text.js";
import { Roots } from "./roots.js";
import { parseRust, type RustNode } from "./rust/parser.js";
import { Texts } from "./texts.js";
import { type CheckedTree, checkedTree, parserInput } from "./trees.js";
import type { Retyped } from "./type-changes.js";
import { TypeChanges } from "./type-changes.js";

export interface WorkspaceOptions extends CompilerStart {
  readonly roots: readonly string[];
}

/** What has happened since the last time that changes were taken. */
export interface Changes {
  /** Whether a settings file or a root changed, or the compiler was restarted, so that nothing known still holds. */
  readonly everything: boolean;
  /** Whether files came or went, so that an import may now lead to another file. */
  readonly listing: boolean;
  /** Whether a file may now import other files than before. */
  readonly imports: boolean;
  /** The files whose text differs, those that came or went included. */
  readonly edited: ReadonlySet<string>;
  readonly retyped: Retyped;
}

/**
 * Owns the text of files, their layout and the compiler process. Whatever alters an answer that it has given is
 * reported by the next `takeChanges`.
 */
export class Workspace {
  #roots: Roots;
  readonly #compiler: Compiler;
  readonly #texts = new Texts();
  readonly #manifests = new Manifests(this.#texts);
  #layout: Layout | undefined;
  /** Present from the first question about a type. */
  #typeChanges: TypeChanges | undefined;
  /** The files on disk that have been reported, and turned out to be neither sources nor imported. */
  readonly #bystanders = new Set<string>();
  #pending = { everything: true, listing: false, imports: false, edited: new Set<string>() };

  constructor(options: WorkspaceOptions) {
    this.#roots = new Roots(options.roots);
    this.#compiler = new Compiler(
      this.#roots.paths.find((root) => kindOf(root) === "folder") ?? process.cwd(),
      options,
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
    this.#everythingChanged();
  }

  setBuffer(path: string, text: string): void {
    const isNew = !this.#texts.buffers.has(path) && !this.#roots.files().has(path);
    const before = this.text(path);
    this.#texts.setBuffer(path, text);
    if (isNew && holdsCode(path) && !isInstalled(path)) {
      // It is either ignored, or so new that nobody has reported it yet.
      if (this.#roots.hasOnDisk(path)) this.#roots.forgetFiles();
      this.#listingChanged();
    }
    this.#compare(path, before);
  }

  closeBuffer(path: string): void {
    const before = this.#texts.closeBuffer(path);
    if (before === undefined) return;
    if (!this.#roots.files().has(path) && holdsCode(path) && !isInstalled(path)) this.#listingChanged();
    this.#compare(path, before);
  }

  /** Takes note of files or folders that were created, changed or deleted on disk. */
  filesChanged(paths: readonly string[]): void {
    const files = this.#roots.files();
    let mayHaveOtherFiles = false;
    for (const path of paths) {
      const isFile = kindOf(path) === "file";
      if (isFile && (files.has(path) || this.#texts.wasRead(path))) {
        this.#reread(path);
        mayHaveOtherFiles ||= isSettingsFile(path) || !files.has(path);
      } else if (!isFile) {
        this.#bystanders.delete(path);
        mayHaveOtherFiles = true;
        // A new folder may hold ignored files that an import or a tsconfig takes in.
        if (kindOf(path) === "folder") this.#listingChanged();
      } else if (isOfRust(path)) {
        mayHaveOtherFiles = true;
      } else if (mayBeRead(path) && !this.#bystanders.has(path)) {
        // Even if git ignores it, an import or a tsconfig may take it in. If so, it is read from now on.
        if (!this.#isSettings(path, readText(path))) this.#bystanders.add(path);
        else this.#everythingChanged();
        this.#listingChanged();
        mayHaveOtherFiles = true;
      }
    }
    if (mayHaveOtherFiles) this.rescan();
  }

  /** Compares the disk with what is known, for when nobody reports changes. */
  rescan(): void {
    const before = this.#roots.files();
    this.#roots.forgetFiles();
    const after = this.#roots.files();
    const cameOrWent = [...after].filter((path) => !before.has(path));
    for (const path of before) if (!after.has(path)) cameOrWent.push(path);
    if (cameOrWent.some(isSettingsFile)) this.#everythingChanged();
    else if (cameOrWent.length > 0 || this.#layout?.modules.matchesDisk() === false) this.#listingChanged();
    for (const path of this.#texts.outdated()) this.#reread(path);
    // A new file that git ignores and nothing imports may still declare globals, which matters once types do.
    this.#ignoringDeath(() => {
      if (this.#typeChanges && this.#layout?.hasSameListed() === false) this.#listingChanged();
    });
  }

  /** Nothing where nothing has happened. */
  takeChanges(): Changes | undefined {
    const pending = this.#pending;
    if (!pending.everything && !pending.listing && pending.edited.size === 0) return undefined;
    for (const file of pending.edited) {
      if (!this.#layout?.graph.update(file)) continue;
      pending.imports = true;
      if (!this.#layout.hasSameImported()) this.#listingChanged();
    }
    const retyped = this.#typeChanges?.after(this.#current(), pending.edited, pending.imports) ?? new Set<string>();
    this.#pending = { everything: false, listing: false, imports: false, edited: new Set() };
    return { ...pending, imports: pending.imports || pending.listing, retyped };
  }

  text(path: string): string | undefined {
    return this.#texts.text(path);
  }

  /** The scripts, components and pages that can hold code and get diagnostics, on disk or open. */
  sourceFiles(): string[] {
    return this.writtenFiles().filter((path) => !isDeclarationFile(path));
  }

  /** The scripts that people wrote, and the files of other languages that hold scripts. It starts no compiler. */
  writtenFiles(): string[] {
    const { own, embedding } = this.#current().sources;
    return [...own, ...embedding];
  }

  /** The files whose names count, but that get no diagnostics. */
  silentFiles(): string[] {
    return [...this.#current().imported()];
  }

  /** The scripts that are too large to read, and may register names. */
  unreadFiles(): readonly string[] {
    return this.#current().unread();
  }

  /** The files of Rust crates, in order. They are listed with the rest, and read only by a dialect that asks. */
  rustFiles(): string[] {
    return [...this.#roots.files()].filter(isOfRust).sort();
  }

  /** The syntax of a Rust file. Of its functions' bodies, it has only the branches that hold one of the offsets. */
  rustTree(path: string, offsets: readonly number[]): RustNode {
    return parseRust(this.text(path) ?? "", offsets);
  }

  /** The files whose text has been asked for, whether or not they exist. A change to one of them matters. */
  filesInUse(): Iterable<string> {
    return this.#texts.filesRead();
  }

  importsOf(path: string): readonly Import[] {
    return this.#texts.importsOf(path);
  }

  /** A file and all that load it when they run, however indirectly. */
  loadersOf(file: string): ReadonlySet<string> {
    return this.#current().graph.importersOf([file], "eager");
  }

  /** A file and all that it imports, however indirectly, the nearest first. */
  dependenciesOf(file: string, most?: number): ReadonlySet<string> {
    return this.#current().graph.dependenciesOf(file, most);
  }

  /** A file's text, or only the code in it. */
  code(path: string): string {
    return this.#texts.code(path);
  }

  embedded(path: string): Embedded | undefined {
    return this.#texts.embedded(path);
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

  /** The mistakes in tsconfigs, and the scripts too large to read. A file that has none may be listed too. */
  projectProblems(): Problems {
    return this.#current().projectProblems();
  }

  configOf(file: string): Config | undefined {
    return this.#current().configOf(file);
  }

  realPath(path: string): string {
    return normalizePath(path);
  }

  relative(path: string): string {
    return this.#roots.relative(path);
  }

  /** Whether a file is under a root and is not a script that is left out. */
  contains(name: string): boolean {
    const path = withoutAddedExtension(withForwardSlashes(name));
    return this.#roots.contains(path) && (!isScript(path) || this.#current().scripts().has(path));
  }

  resolveModule(specifier: string, from: string): string | undefined {
    return this.#current().modules.resolve(specifier, from);
  }

  optionsOf(path: string): ReadingOptions {
    return this.#current().projects.optionsOf(path);
  }

  /** The same object for as long as the text is the same. */
  tree(path: string): SourceFile | undefined {
    const input = this.#inputOf(path);
    return input && this.#compiler.parse(input);
  }

  checkerOf(path: string): Checker | undefined {
    return holdsCode(path) ? this.#compiler.project(this.#programOf(path)).checker : undefined;
  }

  /** The checker's side of a file. Its tree has the text of `tree(path)`, and is mostly the same object. */
  checked(path: string): CheckedTree | undefined {
    const input = holdsCode(path) ? this.#inputOf(path) : undefined;
    return input && checkedTree(this.#compiler, this.#programOf(path), input);
  }

  /** Starts over with a new compiler process. Unsaved text is kept. */
  restartCompiler(): void {
    this.#compiler.stop();
    this.#layout = undefined;
    this.#everythingChanged();
  }

  dispose(): void {
    this.#compiler.stop();
  }

  #current(): Layout {
    this.#layout ??= new Layout(this.#roots, this.#texts, this.#manifests, this.#compiler);
    return this.#layout;
  }

  #inputOf(path: string): ParserInput | undefined {
    const text = isOfRust(path) ? undefined : this.text(path);
    return text === undefined ? undefined : parserInput(path, text, this.embedded(path));
  }

  #programOf(path: string): ProgramPlan {
    const layout = this.#current();
    this.#typeChanges ??= new TypeChanges(layout, this.#texts);
    return layout.projects.of(path);
  }

  #reread(path: string): void {
    const before = this.#texts.forget(path);
    const after = this.#texts.onDisk(path);
    if (before?.largeKind !== after.largeKind) this.#everythingChanged();
    else if (!this.#texts.buffers.has(path)) this.#compare(path, before?.text);
    // The compiler reads configs from the disk, whatever is open.
    else if (this.#isSettings(path, before?.text, after.text)) this.#everythingChanged();
  }

  #compare(path: string, before: string | undefined): void {
    const text = this.text(path);
    if (text === before) return;
    this.#pending.edited.add(path);
    if (this.#isSettings(path, before, text)) this.#everythingChanged();
    else if (text === undefined || before === undefined || this.#layout?.sources.survives(path) === false) {
      this.#listingChanged();
    } else if (isBundlerConfig(path)) this.#listingChanged();
    if (text === undefined) this.#ignoringDeath(() => this.#compiler.forget(path));
    else if (isScript(path) || path.endsWith(".json")) this.#compiler.setText(path, text);
    else if (isEmbedding(path)) this.#updateVirtualFile(path);
  }

  #updateVirtualFile(path: string): void {
    const name = this.#layout?.projects.virtualNameOf(path);
    const input = name && this.#inputOf(path);
    if (!input) return;
    // A script that changes its language gets another name, which no program lists.
    if (input.path === name) this.#compiler.setText(input.path, input.text);
    else this.#everythingChanged();
  }

  /** A tsconfig may extend a file of any name, also through a package that is linked to the workspace. */
  #isSettings(path: string, ...texts: (string | undefined)[]): boolean {
    if (isSettingsFile(path) || this.#layout?.configBases.has(path)) return true;
    return path.endsWith(".json") && texts.some((text) => text?.includes('"compilerOptions"'));
  }

  #everythingChanged(): void {
    this.#listingChanged();
    this.#manifests.clear();
    this.#typeChanges = undefined;
    this.#pending.everything = true;
  }

  #listingChanged(): void {
    const modules = this.#layout?.modules;
    this.#layout = undefined;
    this.#pending.listing = true;
    this.#compiler.resetPrograms(this.#texts.buffers);
    this.#ignoringDeath(() => modules?.dispose());
  }

  /** For work that a restart makes needless. The next question notices the death and restarts the compiler. */
  #ignoringDeath(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!isCompilerDeath(error)) throw error;
    }
  }
}
