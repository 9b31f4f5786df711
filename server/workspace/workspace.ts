import type { SourceFile } from "typescript/ast";
import type { Checker } from "typescript/sync";
import { type Changes, ChangeTracker } from "./change-tracker.js";
import { Compiler, type CompilerStart } from "./compiler.js";
import type { Config } from "./config.js";
import { holdsCode, kindOf } from "./discover.js";
import { type Embedded, withoutAddedExtension } from "./embedded.js";
import type { Import } from "./imports.js";
import type { Problems } from "./layout.js";
import { Manifests } from "./manifests.js";
import type { Manifest } from "./packages.js";
import {
  isDeclarationFile,
  isInside,
  isInstalled,
  isOfRust,
  isScript,
  normalizePath,
  withForwardSlashes,
} from "./paths.js";
import type { ReadingOptions } from "./projects.js";
import { Roots } from "./roots.js";
import { parseRust, type RustNode } from "./rust/parser.js";
import { Texts } from "./texts.js";
import { type CheckedTree, checkedTree, parserInputOf } from "./trees.js";

export interface WorkspaceOptions extends CompilerStart {
  readonly roots: readonly string[];
}

/**
 * Owns the text of files, their layout and the compiler process. Whatever alters an answer that it has given is
 * reported by the next `takeChanges`.
 */
export class Workspace {
  readonly #compiler: Compiler;
  readonly #texts = new Texts();
  readonly #manifests = new Manifests(this.#texts);
  readonly #tracker: ChangeTracker;

  constructor(options: WorkspaceOptions) {
    const roots = new Roots(options.roots);
    this.#compiler = new Compiler(roots.paths.find((root) => kindOf(root) === "folder") ?? process.cwd(), options);
    this.#tracker = new ChangeTracker(roots, this.#texts, this.#manifests, this.#compiler);
  }

  get roots(): readonly string[] {
    return this.#tracker.roots.paths;
  }

  get buffers(): ReadonlyMap<string, string> {
    return this.#texts.buffers;
  }

  get compilerStarted(): boolean {
    return this.#compiler.started;
  }

  setRoots(roots: readonly string[]): void {
    this.#tracker.setRoots(roots);
  }

  setBuffer(path: string, text: string): void {
    this.#tracker.setBuffer(path, text);
  }

  closeBuffer(path: string): void {
    this.#tracker.closeBuffer(path);
  }

  /** Takes note of files or folders that were created, changed or deleted on disk. */
  filesChanged(paths: readonly string[]): void {
    this.#tracker.filesChanged(paths);
  }

  /** Compares the disk with what is known, for when nobody reports changes. */
  rescan(): void {
    this.#tracker.rescan();
  }

  /** Gives the changes since the last call, or `undefined` if there are none. */
  takeChanges(): Changes | undefined {
    return this.#tracker.takeChanges();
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
    const { own, embedding } = this.#tracker.layout().sources;
    return [...own, ...embedding];
  }

  /** The files whose names count, but that get no diagnostics. */
  silentFiles(): string[] {
    return [...this.#tracker.layout().imported()];
  }

  /** The scripts that could not be read, and may register names. */
  unreadFiles(): readonly string[] {
    return this.#tracker.layout().unread();
  }

  /** The files of Rust crates, in order. They are listed with the rest, and read only by a dialect that asks. */
  rustFiles(): string[] {
    return [...this.#tracker.roots.files()].filter(isOfRust).sort();
  }

  /** The syntax of a Rust file. Of its functions' bodies, it has only the branches that hold one of the offsets. */
  rustTree(path: string, offsets: readonly number[]): RustNode {
    return parseRust(this.text(path) ?? "", offsets);
  }

  /** The files whose text has been asked for, whether or not they exist. A change to one of them matters. */
  filesInUse(): Iterable<string> {
    return this.#texts.filesRead();
  }

  /**
   * The files that have changed where a watcher of the roots may not see it: behind a link, in a hidden place such as
   * `.meteor/packages`, or outside the roots. Code is left out, since there may be much of it to compare.
   */
  changedOutOfSight(): string[] {
    const { roots } = this.#tracker;
    return this.#texts.outdated((path, { link }) => {
      if (holdsCode(path) || isInstalled(path)) return false;
      const root = roots.paths.find((each) => isInside(path, each));
      return link !== undefined || root === undefined || path.includes("/.", root.length);
    });
  }

  importsOf(path: string): readonly Import[] {
    return this.#texts.importsOf(path);
  }

  /** A file and all that load it when they run, however indirectly. */
  loadersOf(file: string): ReadonlySet<string> {
    return this.#tracker.layout().graph.importersOf([file], "eager");
  }

  /** A file and all that it imports, however indirectly, the nearest first. */
  dependenciesOf(file: string, most?: number): ReadonlySet<string> {
    return this.#tracker.layout().graph.dependenciesOf(file, most);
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
    return this.#manifests.among(this.#tracker.roots.files());
  }

  configs(): readonly Config[] {
    return this.#tracker.layout().configs;
  }

  /** The mistakes in tsconfigs, and the files that could not be read. A file that has none may be listed too. */
  projectProblems(): Problems {
    return this.#tracker.layout().projectProblems();
  }

  configOf(file: string): Config | undefined {
    return this.#tracker.layout().configOf(file);
  }

  realPath(path: string): string {
    return normalizePath(path);
  }

  relative(path: string): string {
    return this.#tracker.roots.relative(path);
  }

  /** Whether a file is under a root and is not a script that is left out. */
  contains(name: string): boolean {
    const path = withoutAddedExtension(withForwardSlashes(name));
    return this.#tracker.roots.contains(path) && (!isScript(path) || this.#tracker.layout().scripts().has(path));
  }

  resolveModule(specifier: string, from: string): string | undefined {
    return this.#tracker.layout().modules.resolve(specifier, from);
  }

  optionsOf(path: string): ReadingOptions {
    return this.#tracker.layout().projects.optionsOf(path);
  }

  /** Whether the `files` or `include` of a tsconfig or a jsconfig name a script. */
  isInProject(path: string): boolean {
    return this.#tracker.layout().projects.listedWith([path]).length > 0;
  }

  /** The same object for as long as the text is the same. */
  tree(path: string): SourceFile | undefined {
    const input = parserInputOf(this.#texts, path);
    return input && this.#compiler.parse(input);
  }

  checkerOf(path: string): Checker | undefined {
    return holdsCode(path) ? this.#compiler.project(this.#tracker.programOf(path)).checker : undefined;
  }

  /** The checker's side of a file. Its tree has the text of `tree(path)`, and is mostly the same object. */
  checked(path: string): CheckedTree | undefined {
    const input = holdsCode(path) ? parserInputOf(this.#texts, path) : undefined;
    return input && checkedTree(this.#compiler, this.#tracker.programOf(path), input);
  }

  /** Starts over with a new compiler process. Unsaved text is kept. */
  restartCompiler(): void {
    this.#tracker.restartCompiler();
  }

  dispose(): void {
    this.#compiler.stop();
  }
}
