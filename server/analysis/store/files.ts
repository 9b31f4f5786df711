import { isDeepStrictEqual } from "node:util";
import type { SourceFile } from "typescript/ast";
import type { Checker } from "typescript/sync";
import type { Changes } from "../../workspace/change-tracker.js";
import type { Config } from "../../workspace/config.js";
import type { Embedded } from "../../workspace/embedded.js";
import type { Import } from "../../workspace/imports.js";
import type { Problems } from "../../workspace/layout.js";
import type { Manifest } from "../../workspace/packages.js";
import { isTest } from "../../workspace/paths.js";
import type { RustNode } from "../../workspace/rust/parser.js";
import type { CheckedTree } from "../../workspace/trees.js";
import type { Workspace } from "../../workspace/workspace.js";
import { haveSameItems, haveSameMembers, Queries, Query } from "./query.js";
import { Facts, Store } from "./store.js";
import { holdsIdentifier, WordSearch } from "./word-search.js";

/**
 * Analysis's only way to a file. Each answer notes what it rests on. Those about settings note nothing, because a
 * change of settings starts a new store.
 */
export class Files {
  readonly store = new Store();
  readonly #workspace: Workspace;
  readonly #texts = new Facts<string>(this.store, true);
  readonly #types = new Facts<string>(this.store, true);
  readonly #whole = new Facts<"listing" | "imports" | "types">(this.store, true);
  readonly #written = this.#listed((workspace) => workspace.writtenFiles());
  readonly #sources = this.#listed((workspace) => workspace.sourceFiles());
  readonly #silent = this.#listed((workspace) => workspace.silentFiles());
  readonly #unread = this.#listed((workspace) => workspace.unreadFiles());
  readonly #rust = this.#listed((workspace) => workspace.rustFiles());
  readonly #silentSet = new Query(this.store, () => new Set(this.silent()));
  readonly #isSilent = new Queries(this.store, (file: string) => this.#silentSet.get().has(file));
  readonly #contains = new Queries(this.store, (file: string) => this.#listing().contains(file));
  readonly #checksNull = new Queries(this.store, (file: string) => this.#listing().optionsOf(file).checksNull);
  readonly #realPaths = new Queries(this.store, (path: string) => this.#listing().realPath(path));
  readonly #loaders = new Queries(this.store, (file: string) => this.#imports().loadersOf(file), haveSameMembers);
  readonly #problems = new Query(this.store, () => this.#listing().projectProblems(), isDeepStrictEqual);
  readonly #resolved = new Queries(this.store, (key: string) => {
    const [from = "", ...specifier] = key.split("\0");
    return this.#listing().resolveModule(specifier.join("\0"), from);
  });

  readonly #words = new WordSearch(
    this.store,
    () => [...this.#workspace.sourceFiles(), ...this.#workspace.silentFiles()],
    (file) => this.#workspace.text(file) ?? "",
  );

  readonly #isCommon = new Queries(this.store, (key: string) => {
    const [most, word = ""] = key.split(" ");
    let count = 0;
    return this.holding(word).some((file) => holdsIdentifier(this.code(file), word) && ++count > Number(most));
  });

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Outdates whatever rests on these changes. */
  takeIn({ edited, listing, imports, retyped }: Changes): void {
    for (const file of edited) this.#texts.change(file);
    this.#words.takeIn(edited, listing);
    if (listing) this.#whole.change("listing");
    if (imports) this.#whole.change("imports");
    if (retyped === "all") this.#whole.change("types");
    else for (const file of retyped) this.#types.change(file);
  }

  text(file: string): string | undefined {
    return this.#textOf(file).text(file);
  }

  /** A file's text, or only the code in it. */
  code(file: string): string {
    return this.#textOf(file).code(file);
  }

  /** Where the code of a component or a page stands. Nothing for any other file. */
  embedded(file: string): Embedded | undefined {
    return this.#textOf(file).embedded(file);
  }

  /** The same object for as long as the text is the same. */
  tree(file: string): SourceFile | undefined {
    return this.#textOf(file).tree(file);
  }

  importsOf(file: string): readonly Import[] {
    return this.#textOf(file).importsOf(file);
  }

  /** The files whose names count and whose text holds a word, or any other text between two word boundaries. */
  holding(word: string): readonly string[] {
    return this.#words.filesHolding(word);
  }

  /** The same files, or nothing where more than `most` of them have the word outside comments and strings. */
  naming(word: string, most: number): readonly string[] | undefined {
    const holders = this.holding(word);
    if (holders.length <= most) return holders;
    return this.#isCommon.get(`${most} ${word}`) ? undefined : holders;
  }

  /** The scripts that people wrote, and the files of other languages that hold scripts. */
  written(): readonly string[] {
    return this.#written.get();
  }

  /** The scripts, components and pages that can hold code and get diagnostics. */
  sources(): readonly string[] {
    return this.#sources.get();
  }

  /** The files whose names count, but that get no diagnostics. */
  silent(): readonly string[] {
    return this.#silent.get();
  }

  /** The sources and manifests of Rust crates. */
  rust(): readonly string[] {
    return this.#rust.get();
  }

  /** Parses a Rust file anew. Of its functions' bodies, the tree has only the branches that hold one of the offsets. */
  rustTree(file: string, offsets: readonly number[]): RustNode {
    return this.#textOf(file).rustTree(file, offsets);
  }

  isSilent(file: string): boolean {
    return this.#isSilent.get(file);
  }

  /** The scripts that could not be read, and may register names. */
  unread(): readonly string[] {
    return this.#unread.get();
  }

  /** Whether a file is under a root and is not a script that is left out. */
  contains(file: string): boolean {
    return this.#contains.get(file);
  }

  resolveModule(specifier: string, from: string): string | undefined {
    return this.#resolved.get(`${from}\0${specifier}`);
  }

  /** A file and all that load it when they run, however indirectly. */
  loadersOf(file: string): ReadonlySet<string> {
    return this.#loaders.get(file);
  }

  /** A file and all that it imports, however indirectly, the nearest first. */
  dependenciesOf(file: string, most?: number): ReadonlySet<string> {
    return this.#imports().dependenciesOf(file, most);
  }

  checksNull(file: string): boolean {
    return this.#checksNull.get(file);
  }

  tsconfigOf(file: string): string | undefined {
    return this.#listing().optionsOf(file).tsconfig;
  }

  /** The mistakes in tsconfigs, and the scripts that could not be read. */
  projectProblems(): Problems {
    return this.#problems.get();
  }

  checkerOf(file: string): Checker | undefined {
    return this.#typesOf(file).checkerOf(file);
  }

  /** The checker's own tree of a file, for where that is not the one that `tree` gives. */
  checked(file: string): CheckedTree | undefined {
    return this.#typesOf(file).checked(file);
  }

  configs(): readonly Config[] {
    return this.#workspace.configs();
  }

  configOf(file: string): Config | undefined {
    return this.#workspace.configOf(file);
  }

  manifests(): readonly Manifest[] {
    return this.#workspace.manifests();
  }

  /** The nearest `package.json` above a file. */
  manifestOf(file: string): Manifest | undefined {
    return this.#workspace.manifestOf(file);
  }

  /** The path from the root that holds a file. */
  relative(file: string): string {
    return this.#workspace.relative(file);
  }

  /** The one spelling of a path that the compiler gives, with links resolved. */
  realPath(path: string): string {
    return this.#realPaths.get(path);
  }

  isTest(file: string): boolean {
    return isTest(this.relative(file));
  }

  #listed(list: (workspace: Workspace) => readonly string[]): Query<readonly string[]> {
    return new Query(this.store, () => list(this.#listing()), haveSameItems);
  }

  #textOf(file: string): Workspace {
    this.#texts.read(file);
    return this.#workspace;
  }

  #listing(): Workspace {
    this.#whole.read("listing");
    return this.#workspace;
  }

  #imports(): Workspace {
    this.#whole.read("imports");
    return this.#workspace;
  }

  #typesOf(file: string): Workspace {
    this.#whole.read("types");
    this.#types.read(file);
    return this.#workspace;
  }
}
