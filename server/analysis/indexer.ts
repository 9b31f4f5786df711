import { ImportGraph } from "../workspace/import-graph.js";
import type { Manifest } from "../workspace/packages.js";
import { isDeclarationFile } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";
import { Changes, type Derived } from "./changes.js";
import { ActiveDialects } from "./dialects/active.js";
import { Applications } from "./dialects/applications.js";
import type { Dialect } from "./dialects/dialect.js";
import { inspectingWords } from "./inspection/calls.js";
import { Reflections, reflectingWords } from "./lowering/reflections.js";
import { MultiMap } from "./multimap.js";
import { byPlace, NameIndex } from "./name-index.js";
import type { ScanContext } from "./sites/context.js";
import { readsManifest, scanManifest } from "./sites/manifest.js";
import { emptyIndex, type FileIndex, type Forward, type RegistryOrigin } from "./sites/records.js";
import { Rules } from "./sites/rules.js";
import { scanFile } from "./sites/scan.js";
import { holdsAny, offsetsOf } from "./sites/words.js";
import { type FunctionNode, fileOf, placeOf } from "./syntax/nodes.js";
import { allTypesKey, Types, typesKey } from "./types/types.js";
import { Evaluation, globalKey, type Surroundings } from "./values/evaluation.js";
import type { Term } from "./values/value.js";

export const importsKey = "imports:";

/** A file is scanned again when what it found changes what it would find. This bounds that, for each edit. */
const maximumScans = 30;
const maximumNeighbours = 100;

/**
 * Keeps every file's index current, for one layout of the workspace. A file is scanned if it holds a word of the
 * vocabulary, and again when something that it read changes. Wrappers add their names to the vocabulary.
 */
export class Indexer implements ScanContext, Surroundings {
  readonly workspace: Workspace;
  readonly changes = new Changes();
  readonly evaluation: Evaluation = new Evaluation(this);
  readonly types: Types;
  readonly reflections: Reflections;
  readonly names: NameIndex = new NameIndex(this.changes, this.evaluation);
  readonly imports: ImportGraph;
  readonly rules: Rules;
  readonly vocabulary: Set<string>;
  readonly #active: ActiveDialects;
  readonly #applications = new Map<Dialect, Applications>();
  readonly #manifests: ReadonlyMap<string, Manifest>;
  readonly #sources: ReadonlySet<string>;
  readonly #files = new Map<string, Derived & { readonly index: FileIndex }>();
  readonly #queue: Set<string>;
  readonly #scans = new Map<string, number>();
  #newWords = new Set<string>();
  readonly #forwards = new MultiMap<FunctionNode | string, Forward>();
  readonly #globals = new MultiMap<string, Term>();
  /** The files whose types every other file sees, as of their latest scan or edit. */
  readonly #ambient = new Set<string>();
  #sweptAt = 0;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
    this.types = new Types(workspace, this.changes, this.evaluation);
    this.reflections = new Reflections(this.changes, this.evaluation, this.types);
    this.imports = new ImportGraph(workspace);
    this.#sources = new Set([...workspace.sourceFiles(), ...workspace.silentFiles()]);
    this.#active = new ActiveDialects(workspace);
    const dialects = this.#active.list;
    this.rules = new Rules(dialects);
    const isRead = (manifest: Manifest): boolean => dialects.some((dialect) => readsManifest(dialect, manifest));
    this.#manifests = new Map(
      workspace
        .manifests()
        .filter(isRead)
        .map((manifest) => [manifest.path, manifest]),
    );
    const ownWords = this.rules.isPlatform("callsight") ? [...reflectingWords, ...inspectingWords] : [];
    this.vocabulary = new Set([...this.rules.words(), ...ownWords]);
    this.#queue = new Set(this.vocabulary.size > 0 ? [...this.#sources, ...this.#manifests.keys()] : []);
  }

  /** Takes note of an edit. False where it switches a dialect on or off or makes an application, which calls for a new indexer. */
  edited(file: string): boolean {
    if (![this.#active, ...this.#applications.values()].every((each) => each.survives(file))) return false;
    if (this.vocabulary.size === 0) return true;
    this.evaluation.forget();
    this.#scans.clear();
    this.changes.touch(file);
    if (this.imports.update(file)) this.changes.touch(importsKey);
    if (this.types.asked) {
      // What an ambient file imports, it may hand on to all files.
      for (const importer of this.imports.importersOf(file, "all")) {
        this.changes.touch(typesKey(importer));
        if (isDeclarationFile(importer) || this.#ambient.has(importer)) this.changes.touch(allTypesKey);
      }
    }
    if (this.#noteAmbient(file)) this.changes.touch(allTypesKey);
    if (this.#sources.has(file)) this.#queue.add(file);
    return true;
  }

  /** Scans until the deadline, and says how many files are left. */
  work(deadline: number): number {
    for (;;) {
      const upcoming = this.#queue.values();
      upcoming.next();
      for (const file of this.#queue) {
        this.#parseAhead(upcoming.next().value);
        this.#scan(file);
        this.#queue.delete(file);
        if (this.#queue.size > 0 && performance.now() > deadline) return this.#queue.size;
      }
      this.#sweep();
      if (this.#queue.size === 0) return 0;
    }
  }

  /** Scans a file out of turn, with what it imports and the files that spell its names. */
  scanAround(file: string): void {
    const scanAll = (files: Iterable<string>): void => {
      for (const each of [...files].slice(0, maximumNeighbours)) if (this.#queue.delete(each)) this.#scan(each);
    };
    scanAll([...this.imports.dependenciesOf(file, maximumNeighbours)].reverse());
    const names = new Set(this.#files.get(file)?.index.sites.flatMap((site) => site.names.map(({ text }) => text)));
    if (names.size > 0) scanAll([...this.#queue].filter((each) => holdsAny(names, this.workspace.code(each))));
  }

  indexOf(file: string): FileIndex | undefined {
    this.evaluation.read(`index:${file}`);
    return this.#files.get(file)?.index;
  }

  files(): Iterable<string> {
    return this.#files.keys();
  }

  isPlatform(specifier: string): boolean {
    return this.rules.isPlatform(specifier);
  }

  globalDefinitions(path: string): readonly Term[] {
    return this.#globals.get(path).sort((a, b) => (a.node && b.node ? byPlace(placeOf(a.node), placeOf(b.node)) : 0));
  }

  forwardsOf(fn: FunctionNode): readonly Forward[] {
    this.evaluation.read(`forwards:${fileOf(fn)}`);
    return this.#current(this.#forwards.get(fn));
  }

  forwardsNamed(word: string): readonly Forward[] {
    this.evaluation.read(`word:${word}`);
    return this.#current(this.#forwards.get(word));
  }

  applicationsOf(dialect: Dialect, file: string): readonly RegistryOrigin[] {
    const applications = this.#applications.get(dialect) ?? new Applications(this.workspace, dialect);
    this.#applications.set(dialect, applications);
    return applications.of(file);
  }

  /** Says whether the file is ambient now. */
  #noteAmbient(file: string): boolean {
    const text = this.workspace.text(file) ?? "";
    const isAmbient =
      /\bdeclare\s+(?:global|module)\b/.test(text) || !/^[ \t]*(?:import|export)\b|\bexports\b/m.test(text);
    if (isAmbient) this.#ambient.add(file);
    else this.#ambient.delete(file);
    return isAmbient;
  }

  /** Leaves out those through an edited file that has not been scanned again yet. */
  #current(forwards: Forward[]): Forward[] {
    return forwards
      .filter(({ steps }) => steps.every(({ call }) => this.evaluation.tree(fileOf(call)) === call.getSourceFile()))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  #sweep(): void {
    if (this.#newWords.size > 0) {
      for (const file of this.#sources) {
        if (holdsAny(this.#newWords, this.workspace.code(file))) this.#queue.add(file);
      }
      this.#newWords = new Set();
    }
    if (this.#sweptAt === this.changes.now) return;
    this.#sweptAt = this.changes.now;
    for (const [file, derived] of this.#files) {
      if (this.changes.isStale(derived) && (this.#scans.get(file) ?? 0) < maximumScans) this.#queue.add(file);
    }
  }

  /** The compiler parses the next file while this one is scanned. */
  #parseAhead(file: string | undefined): void {
    if (file === undefined) return;
    if (holdsAny(this.vocabulary, this.workspace.code(file))) this.workspace.ahead(() => this.workspace.tree(file));
  }

  #scan(file: string): void {
    this.#scans.set(file, (this.#scans.get(file) ?? 0) + 1);
    this.#noteAmbient(file);
    const tick = this.changes.now;
    const offsets = offsetsOf(this.vocabulary, this.workspace.code(file));
    const before = this.#files.get(file)?.index;
    const manifest = this.#manifests.get(file);
    if (offsets.length === 0 && !before && !manifest) return;
    const { result: index, reads } = this.evaluation.track(() => {
      const tree = offsets.length > 0 || manifest ? this.evaluation.tree(file) : undefined;
      if (tree && manifest) return scanManifest(this, manifest, tree);
      return tree ? scanFile(this, tree, offsets) : emptyIndex();
    });
    this.#files.set(file, { index, reads, tick });
    this.changes.touch(`index:${file}`);
    this.#replace(before ?? emptyIndex(), index);
  }

  #replace(before: FileIndex, after: FileIndex): void {
    for (const [index, present] of [
      [before, false],
      [after, true],
    ] as const) {
      this.names.toggle(index, present);
      for (const { path, term } of index.globals) this.#globals.toggle(path, term, present);
      for (const forward of index.forwards) {
        this.#forwards.toggle(forward.parameter.parent as FunctionNode, forward, present);
        if (forward.word) this.#forwards.toggle(forward.word, forward, present);
      }
    }
    // Scans read these two, so only a real difference may count, or files would scan each other for ever.
    const forwardMark = (each: Forward): unknown[] => [
      each.key,
      each.parameter,
      each.site,
      each.tentative,
      ...each.receiver.origins.map(({ id }) => id),
      each.framing?.prefix,
      each.framing?.suffix,
      ...each.steps.map(({ call }) => call),
    ];
    for (const forward of difference(before.forwards, after.forwards, forwardMark)) {
      this.changes.touch(`forwards:${fileOf(forward.parameter)}`);
      this.changes.touch(`word:${forward.word}`);
    }
    for (const { path } of difference(before.globals, after.globals, (each) => [each.path, each.term.node])) {
      this.changes.touch(globalKey(path));
      this.evaluation.forget();
    }
    for (const word of after.words) {
      if (!this.vocabulary.has(word)) this.#newWords.add(word);
      this.vocabulary.add(word);
    }
  }
}

/** All items of both lists, unless the lists are alike. */
function difference<Item>(before: readonly Item[], after: readonly Item[], mark: (item: Item) => unknown[]): Item[] {
  const [a, b] = [before.flatMap(mark), after.flatMap(mark)];
  return a.length === b.length && a.every((part, index) => part === b[index]) ? [] : [...before, ...after];
}
