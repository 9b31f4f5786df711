import { isBundlerConfig } from "./aliases.js";
import { type Compiler, isCompilerDeath, type ProgramPlan } from "./compiler.js";
import { holdsCode, kindOf, mayBeRead } from "./discover.js";
import { isEmbedding } from "./embedded.js";
import { Layout } from "./layout.js";
import type { Manifests } from "./manifests.js";
import { isInstalled, isOfRust, isScript, isSettingsFile } from "./paths.js";
import { readText } from "./read-text.js";
import { Roots } from "./roots.js";
import type { Texts } from "./texts.js";
import { parserInputOf } from "./trees.js";
import { type Retyped, TypeChanges } from "./type-changes.js";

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
 * Applies each change to a workspace: it updates the texts and the compiler, drops a layout that no longer holds, and
 * collects what has changed until `takeChanges` is called.
 */
export class ChangeTracker {
  #roots: Roots;
  readonly #texts: Texts;
  readonly #manifests: Manifests;
  readonly #compiler: Compiler;
  #layout: Layout | undefined;
  /** Present from the first question about a type. */
  #typeChanges: TypeChanges | undefined;
  /** The files on disk that have been reported, and turned out to be neither sources nor imported. */
  readonly #bystanders = new Set<string>();
  /** The open documents that have a file on disk. */
  readonly #saved = new Set<string>();
  /** The text of the open documents whose file has gone. Each counts as closed, until it is edited or its file is back. */
  readonly #setAside = new Map<string, string>();
  #pending = { everything: true, listing: false, imports: false, edited: new Set<string>() };

  constructor(roots: Roots, texts: Texts, manifests: Manifests, compiler: Compiler) {
    this.#roots = roots;
    this.#texts = texts;
    this.#manifests = manifests;
    this.#compiler = compiler;
  }

  get roots(): Roots {
    return this.#roots;
  }

  setRoots(roots: readonly string[]): void {
    this.#roots = new Roots(roots);
    this.#everythingChanged();
  }

  setBuffer(path: string, text: string): void {
    const isNew = !this.#texts.buffers.has(path) && !this.#roots.files().has(path);
    const before = this.#texts.text(path);
    this.#setAside.delete(path);
    if (this.#roots.files().has(path) || kindOf(path) === "file") this.#saved.add(path);
    this.#texts.setBuffer(path, text);
    if (isNew && holdsCode(path) && !isInstalled(path)) {
      // It is either ignored, or so new that nobody has reported it yet.
      if (this.#roots.hasOnDisk(path)) this.#roots.forgetFiles();
      this.#listingChanged();
    }
    this.#noteEdit(path, before);
  }

  closeBuffer(path: string): void {
    this.#saved.delete(path);
    this.#setAside.delete(path);
    const before = this.#texts.closeBuffer(path);
    if (before === undefined) return;
    if (!this.#roots.files().has(path) && holdsCode(path) && !isInstalled(path)) this.#listingChanged();
    this.#noteEdit(path, before);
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
    this.#followOpenFiles();
    // A new file that git ignores and nothing imports may still declare globals, which matters once types do.
    this.#ignoringDeath(() => {
      if (this.#typeChanges && this.#layout?.hasSameListed() === false) this.#listingChanged();
    });
  }

  /** Gives the changes since the last call, or `undefined` if there are none. */
  takeChanges(): Changes | undefined {
    const pending = this.#pending;
    if (!pending.everything && !pending.listing && pending.edited.size === 0) return undefined;
    for (const file of pending.edited) {
      if (!this.#layout?.graph.update(file)) continue;
      pending.imports = true;
      if (!this.#layout.hasSameImported()) this.#listingChanged();
    }
    const retyped = this.#typeChanges?.after(this.layout(), pending.edited, pending.imports) ?? new Set<string>();
    this.#pending = { everything: false, listing: false, imports: false, edited: new Set() };
    return { ...pending, imports: pending.imports || pending.listing, retyped };
  }

  /** Starts over with a new compiler process. Unsaved text is kept. */
  restartCompiler(): void {
    this.#compiler.stop();
    this.#layout = undefined;
    this.#everythingChanged();
  }

  /** The layout as it is now. It is worked out again after each change to the listing. */
  layout(): Layout {
    this.#layout ??= new Layout(this.#roots, this.#texts, this.#manifests, this.#compiler);
    return this.#layout;
  }

  /** The program that holds a file. From the first call on, changes also say whose types they reach. */
  programOf(path: string): ProgramPlan {
    const layout = this.layout();
    this.#typeChanges ??= new TypeChanges(layout, this.#texts);
    return layout.projects.of(path);
  }

  /** After `mv a.ts b.ts`, an editor keeps the tab of `a.ts`, whose text would register each name a second time. */
  #followOpenFiles(): void {
    for (const [path, text] of [...this.#texts.buffers, ...this.#setAside]) {
      if (kindOf(path) === "file") {
        if (this.#setAside.has(path)) this.setBuffer(path, text);
        this.#saved.add(path);
      } else if (this.#saved.has(path)) {
        this.closeBuffer(path);
        this.#setAside.set(path, text);
      }
    }
  }

  #reread(path: string): void {
    const before = this.#texts.forget(path);
    const after = this.#texts.onDisk(path);
    if (before?.unreadKind !== after.unreadKind) this.#everythingChanged();
    else if (!this.#texts.buffers.has(path)) this.#noteEdit(path, before?.text);
    // The compiler reads configs from the disk, whatever is open.
    else if (this.#isSettings(path, before?.text, after.text)) this.#everythingChanged();
  }

  /** Compares the text of a file with what it was, and tells the compiler of a difference. */
  #noteEdit(path: string, before: string | undefined): void {
    const text = this.#texts.text(path);
    if (text === before) return;
    this.#pending.edited.add(path);
    if (this.#isSettings(path, before, text)) this.#everythingChanged();
    else if (text === undefined || before === undefined || this.#layout?.sources.isStillSortedRight(path) === false) {
      this.#listingChanged();
    } else if (isBundlerConfig(path)) this.#listingChanged();
    if (text === undefined) this.#ignoringDeath(() => this.#compiler.forget(path));
    else if (isScript(path) || path.endsWith(".json")) this.#compiler.setText(path, text);
    else if (isEmbedding(path)) this.#updateVirtualFile(path);
  }

  #updateVirtualFile(path: string): void {
    const name = this.#layout?.projects.virtualNameOf(path);
    const input = name && parserInputOf(this.#texts, path);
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
