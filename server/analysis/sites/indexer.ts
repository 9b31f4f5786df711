import type { Manifest } from "../../workspace/packages.js";
import { Types } from "../checker/types.js";
import type { Surroundings } from "../flow/evaluation.js";
import { Evaluation } from "../flow/evaluation.js";
import type { Term } from "../flow/values/value.js";
import { NameIndex } from "../index/name-index.js";
import type { FileIndex, Forward, RegistryOrigin, Relay } from "../index/records.js";
import { emptyIndex } from "../index/records.js";
import { Contributions } from "../store/contributions.js";
import type { Files } from "../store/files.js";
import { Query } from "../store/query.js";
import type { Store, Tracked } from "../store/store.js";
import type { FunctionNode } from "../syntax/nodes.js";
import { fileOf, placeOf } from "../syntax/nodes.js";
import { byPlace } from "../syntax/place.js";
import { holdsAny, offsetsOf } from "../syntax/words.js";
import { Applications } from "./applications.js";
import type { IndexingCode, ScanContext } from "./context.js";
import type { Dialect } from "./dialect.js";
import { scriptPath } from "./globals.js";
import { filesOfManifest, readsManifest, scanManifest } from "./manifest.js";
import { Rules } from "./rules.js";
import { scanFile } from "./scan.js";
import { withWrittenSites } from "./scan-written.js";

/** A file is scanned again when what it found changes what it would find. This bounds that, for each change. */
const maximumScans = 30;
const maximumNeighbours = 100;

/**
 * Keeps every file's index current, for one set of dialects. A file is parsed if it holds a word of the vocabulary,
 * and scanned again when something that it read changes. Wrappers add their names to the vocabulary.
 */
export class Indexer implements ScanContext, Surroundings {
  readonly files: Files;
  readonly evaluation: Evaluation;
  readonly types: Types;
  readonly names: NameIndex;
  readonly rules: Rules;
  readonly code: readonly IndexingCode[];
  readonly #store: Store;
  readonly #vocabulary: Set<string>;
  readonly #applications: ReadonlyMap<Dialect, Applications>;
  readonly #manifests: ReadonlyMap<string, Manifest>;
  /** The files that can contribute to the index. */
  readonly #candidates: Query<ReadonlySet<string>>;
  readonly #scans = new Map<string, Tracked<unknown>>();
  readonly #scanCounts = new Map<string, number>();
  readonly #queue = new Set<string>();
  readonly #forwardsByFile: Contributions<string, Forward>;
  readonly #forwardsByWord: Contributions<string, Forward>;
  readonly #relaysByFile: Contributions<string, Relay>;
  /** The files that have a relay of each word. */
  readonly #wrapperWords: Contributions<string, string>;
  readonly #relayWords: Contributions<string, string>;
  readonly #nameKeys: Contributions<string, string>;
  readonly #globals: Contributions<string, Term>;
  /** The globals that are exposed to pages. A file that spells one gets an index, if only an empty one. */
  readonly #exposed = new Set<string>();
  #newWords = new Set<string>();
  #sweptAt = { revision: -1, inputRevision: -1 };

  constructor(files: Files, dialects: readonly Dialect[], code: readonly IndexingCode[]) {
    this.files = files;
    this.code = code;
    this.#store = files.store;
    this.evaluation = new Evaluation(files, this);
    this.types = new Types(files);
    this.names = new NameIndex(this.#store);
    this.rules = new Rules(dialects);
    this.#vocabulary = new Set([...this.rules.words(), ...code.flatMap(({ words }) => words ?? [])]);
    this.#applications = new Map(dialects.map((dialect) => [dialect, new Applications(files, dialect)]));
    const manifests = files.manifests().filter((each) => dialects.some((dialect) => readsManifest(dialect, each)));
    this.#manifests = new Map(manifests.map((manifest) => [manifest.path, manifest]));
    const manifestFiles = manifests.flatMap((manifest) => filesOfManifest(dialects, manifest));
    const foreignFiles = (): string[] => code.flatMap(({ foreign }) => foreign?.files(files) ?? []);
    this.#candidates = new Query<ReadonlySet<string>>(this.#store, () =>
      dialects.length === 0
        ? new Set()
        : new Set([...files.sources(), ...files.silent(), ...manifestFiles, ...foreignFiles()]),
    );
    // Scans read these, so only a real difference may count, or files would scan each other for ever.
    this.#forwardsByFile = new Contributions(this.#store, marksOfForward);
    this.#forwardsByWord = new Contributions(this.#store, marksOfForward);
    this.#relaysByFile = new Contributions(this.#store, ({ key, wrapper, steps }) => [
      key,
      wrapper,
      ...steps.map(({ call }) => call),
    ]);
    this.#wrapperWords = new Contributions(this.#store);
    this.#relayWords = new Contributions(this.#store);
    this.#nameKeys = new Contributions(this.#store);
    this.#globals = new Contributions(this.#store, (term) => [term.node]);
  }

  /** Scans until the deadline, and says how many files are left. */
  work(deadline: number): number {
    for (;;) {
      if (this.#queue.size === 0 || this.#sweptAt.inputRevision !== this.#store.inputRevision) this.#sweep();
      if (this.#queue.size === 0) return 0;
      for (const file of this.#queue) {
        this.#scan(file);
        if (this.#queue.size > 0 && performance.now() > deadline) return this.#queue.size;
      }
    }
  }

  /** Scans a file out of turn, with what it imports and the files that spell its names. */
  scanAround(file: string): void {
    const scanAll = (files: Iterable<string>): void => {
      for (const each of [...files].slice(0, maximumNeighbours)) if (this.#queue.has(each)) this.#scan(each);
    };
    if (this.#sweptAt.inputRevision !== this.#store.inputRevision) this.#sweep();
    scanAll([...this.files.dependenciesOf(file, maximumNeighbours)].reverse());
    const names = new Set(this.names.indexOf(file)?.sites.flatMap((site) => site.names.map(({ text }) => text)));
    if (names.size > 0) scanAll([...this.#queue].filter((each) => holdsAny(names, this.files.code(each))));
  }

  isPlatform(specifier: string): boolean {
    return this.rules.isPlatform(specifier);
  }

  globalDefinitions(path: string): readonly Term[] {
    return this.#globals.get(path).sort((a, b) => (a.node && b.node ? byPlace(placeOf(a.node), placeOf(b.node)) : 0));
  }

  scriptDeclarations(name: string): readonly Term[] {
    return this.globalDefinitions(scriptPath(name));
  }

  forwardsOf(fn: FunctionNode): readonly Forward[] {
    return this.#current(this.#forwardsByFile.get(fileOf(fn)).filter(({ parameter }) => parameter.parent === fn));
  }

  forwardsNamed(word: string): readonly Forward[] {
    return this.#current(this.#forwardsByWord.get(word));
  }

  relaysOf(fn: FunctionNode): readonly Relay[] {
    return this.#current(this.#relaysByFile.get(fileOf(fn)).filter(({ wrapper }) => wrapper === fn));
  }

  hasWrappersNamed(word: string): boolean {
    return this.#wrapperWords.get(word).length > 0;
  }

  hasRelaysNamed(word: string): boolean {
    return this.#relayWords.get(word).length > 0;
  }

  nameKeysIn(table: string): readonly string[] {
    return this.#nameKeys.get(table);
  }

  applicationsOf(dialect: Dialect, file: string): readonly RegistryOrigin[] {
    return this.#applications.get(dialect)?.of(file) ?? [];
  }

  /** Leaves out those through an edited file that has not been scanned again yet. */
  #current<Wrapped extends Forward | Relay>(routes: Wrapped[]): Wrapped[] {
    return routes
      .filter(({ steps }) => steps.every(({ call }) => this.files.tree(fileOf(call)) === call.getSourceFile()))
      .sort((a, b) => (a.key < b.key ? -1 : 1));
  }

  /** Queues the files that came or went, those that hold a new word, and those whose scan is outdated. */
  #sweep(): void {
    const { revision, inputRevision } = this.#store;
    if (revision === this.#sweptAt.revision && this.#newWords.size === 0) return;
    if (inputRevision !== this.#sweptAt.inputRevision) this.#scanCounts.clear();
    this.#sweptAt = { revision, inputRevision };
    const candidates = this.#candidates.get();
    for (const file of this.#scans.keys()) if (!candidates.has(file)) this.#queue.add(file);
    for (const file of candidates) {
      const scan = this.#scans.get(file);
      const isOutdated = !scan || (!this.#store.isCurrent(scan) && (this.#scanCounts.get(file) ?? 0) < maximumScans);
      if (isOutdated || (this.#newWords.size > 0 && holdsAny(this.#newWords, this.files.code(file)))) {
        this.#queue.add(file);
      }
    }
    this.#newWords = new Set();
  }

  #scan(file: string): void {
    const isCandidate = this.#candidates.get().has(file);
    this.evaluation.beginFile();
    const scan = this.#store.track(() =>
      isCandidate ? withWrittenSites(this, file, this.#indexFor(file)) : undefined,
    );
    this.#queue.delete(file);
    this.#scanCounts.set(file, (this.#scanCounts.get(file) ?? 0) + 1);
    if (isCandidate) this.#scans.set(file, scan);
    else this.#scans.delete(file);
    if (scan.result || this.names.indexOf(file)) this.#publish(file, scan.result ?? emptyIndex());
  }

  #indexFor(file: string): FileIndex | undefined {
    const foreign = this.code.flatMap((each) => each.foreign?.indexOf(this, file) ?? []);
    if (foreign.length > 0) {
      const [sites, openings] = [foreign.flatMap((each) => each.sites), foreign.flatMap((each) => each.openings)];
      return { ...emptyIndex(), sites, openings };
    }
    const manifest = this.#manifests.get(file);
    const offsets = offsetsOf(this.#vocabulary, this.files.code(file));
    if (offsets.length === 0 && !manifest && holdsAny(this.#exposed, this.files.code(file))) return emptyIndex();
    const tree = offsets.length > 0 || manifest ? this.files.tree(file) : undefined;
    return tree && (manifest ? scanManifest(this, manifest, tree) : scanFile(this, tree, offsets));
  }

  #publish(file: string, index: FileIndex): void {
    const { forwards, relays, globals, words } = index;
    this.#relaysByFile.set(
      file,
      relays.map((relay) => [fileOf(relay.wrapper), relay]),
    );
    this.#wrapperWords.set(
      file,
      words.map((word) => [word, file]),
    );
    this.#relayWords.set(
      file,
      index.relayWords.map((word) => [word, file]),
    );
    this.#nameKeys.set(file, index.nameKeys);
    this.names.publish(file, index);
    this.#globals.set(
      file,
      globals.map(({ path, term }) => [path, term]),
    );
    this.#forwardsByFile.set(
      file,
      forwards.map((forward) => [fileOf(forward.parameter), forward]),
    );
    this.#forwardsByWord.set(
      file,
      forwards.flatMap((forward) => (forward.word ? [[forward.word, forward] as const] : [])),
    );
    for (const word of index.exposed) {
      if (!this.#exposed.has(word)) this.#newWords.add(word);
      this.#exposed.add(word);
    }
    for (const word of [...words, ...index.relayWords]) {
      if (!this.#vocabulary.has(word)) this.#newWords.add(word);
      this.#vocabulary.add(word);
    }
  }
}

function marksOfForward({ key, parameter, site, tentative, receiver, framing, steps }: Forward): unknown[] {
  const origins = receiver.origins.map(({ id, instance = "" }) => id + instance);
  return [
    key,
    parameter,
    site,
    tentative,
    ...origins,
    framing?.prefix,
    framing?.suffix,
    ...steps.map(({ call }) => call),
  ];
}
