import type { Dialect, Role } from "../sites/dialect.js";
import { Contributions } from "../store/contributions.js";
import type { Store } from "../store/store.js";
import { byPlace } from "../syntax/place.js";
import { isProvenByName } from "./evidence.js";
import { NamePattern } from "./name-pattern.js";
import type { Entry, FileIndex, Flow, Forward, Opening, Receiver, RegistryOrigin, Site } from "./records.js";
import { anyReceiver, emptyIndex, mayBeSame, originsOf } from "./records.js";
import { TableIndex } from "./table-index.js";

/** The registries that a site belongs to, now that its callers are known. */
export interface Reach {
  readonly origins: readonly RegistryOrigin[];
  readonly untraced: boolean;
  readonly varies: boolean;
}

/** A table of one dialect, seen from some registries. */
export interface View {
  readonly dialect: Dialect;
  readonly table: string;
  readonly reach: Reach;
}

/** The index as those see it who only ask. */
export type Names = Omit<NameIndex, "publish">;

type InTable = Pick<View, "dialect" | "table">;

/** Joins what the files contribute. */
export class NameIndex {
  readonly #store: Store;
  readonly #indexes: Contributions<string, FileIndex>;
  readonly #entriesOf = new WeakMap<FileIndex, Entry[]>();
  readonly #tables = new Map<Dialect, Map<string, TableIndex>>();
  readonly #flows: Contributions<string, Flow>;
  /** The forwards that take a registry from their callers, by the site that waits for it. */
  readonly #waiting: Contributions<string, Forward>;
  /** The files that call each forward. */
  readonly #callers: Contributions<string, string>;
  readonly #registries: Contributions<Dialect, RegistryOrigin>;

  constructor(store: Store) {
    this.#store = store;
    this.#indexes = new Contributions(store);
    this.#flows = new Contributions(store);
    this.#waiting = new Contributions(store);
    this.#callers = new Contributions(store);
    this.#registries = new Contributions(store);
  }

  /** Replaces all that a file contributes. */
  publish(file: string, index: FileIndex): void {
    const { sites, openings, flows, forwards, called, registries } = index;
    const before = this.indexOf(file) ?? emptyIndex();
    const affected = new Set([before.sites, before.openings, sites, openings].flat().map((each) => this.#table(each)));
    for (const table of affected) {
      const belongs = (each: InTable): boolean => this.#table(each) === table;
      const entries = this.entriesIn(index).filter(({ site }) => belongs(site));
      table.set(file, entries, sites.filter(belongs), openings.filter(belongs));
    }
    this.#indexes.set(file, [[file, index]]);
    this.#flows.set(
      file,
      flows.map((flow) => [flow.site, flow]),
    );
    this.#waiting.set(
      file,
      forwards.flatMap((forward) => (forward.site ? [[forward.site, forward] as const] : [])),
    );
    this.#callers.set(
      file,
      called.map((key) => [key, file]),
    );
    this.#registries.set(
      file,
      registries.map(({ dialect, origin }) => [dialect, origin]),
    );
  }

  indexOf(file: string): FileIndex | undefined {
    return this.#indexes.get(file)[0];
  }

  /** The files that have an index, or had one before they were deleted. */
  indexedFiles(): Iterable<string> {
    return this.#indexes.keys();
  }

  /** The sites of a file that belong to a registry, with those that discovery has guessed. */
  allSitesIn(file: string): Site[] {
    return this.indexOf(file)?.sites.filter((site) => this.reachOf(site)) ?? [];
  }

  /** The same without the guessed ones, on which no conclusion about another site may rest. */
  sitesIn(file: string): Site[] {
    return this.allSitesIn(file).filter(({ guess }) => !guess);
  }

  /** The innermost site whose call holds the offset. In a chain, that is the link whose own arguments do. */
  siteAt(file: string, offset: number): Site | undefined {
    const holding = this.allSitesIn(file).filter(
      ({ place, embedded }) => !embedded && place.start <= offset && offset <= place.end,
    );
    return holding.sort((a, b) => a.place.end - a.place.start - (b.place.end - b.place.start))[0];
  }

  /** The entries that a site's names reach. */
  entriesFor(site: Site): Entry[] {
    const view = this.viewOf(site);
    return view ? [...new Set(site.names.flatMap(({ text }) => this.entriesNamed(view, text)))] : [];
  }

  /** Every entry of every registry, in the order of their files. */
  allEntries(): Entry[] {
    return [...this.indexedFiles()]
      .sort()
      .flatMap((file) => this.entriesIn(this.indexOf(file) ?? emptyIndex()))
      .filter(({ site }) => this.#isListed(site));
  }

  /** How many names are registered, without putting them in order. */
  entryCount(): number {
    let count = 0;
    for (const file of this.indexedFiles()) {
      for (const { site } of this.entriesIn(this.indexOf(file) ?? emptyIndex())) if (this.#isListed(site)) count++;
    }
    return count;
  }

  hasCalls(): boolean {
    return [...this.indexedFiles()].some((file) => this.allSitesIn(file).some(({ role }) => role === "call"));
  }

  entriesIn(index: FileIndex): readonly Entry[] {
    let entries = this.#entriesOf.get(index);
    if (!entries) {
      entries = index.sites.flatMap((site) =>
        site.role === "registration" ? site.names.map((name) => ({ name, site })) : [],
      );
      this.#entriesOf.set(index, entries);
    }
    return entries;
  }

  /** Nothing where the receiver turns out to be no registry. */
  reachOf(site: Site | { readonly receiver: Receiver; readonly key?: string }): Reach | undefined {
    if ("isUnproven" in site && site.isUnproven && !isProvenByName(this, site)) return undefined;
    const { receiver, key } = site;
    if (!receiver.passed || key === undefined) {
      return {
        origins: receiver.origins,
        untraced: receiver.untraced || receiver.passed === true,
        varies: receiver.varies === true,
      };
    }
    const receivers = [receiver, ...this.flowsTo(key).map((flow) => flow.receiver)];
    const origins = originsOf(receivers);
    if (receiver.tentative && origins.length === 0) return undefined;
    const isCutOff = this.#waiting.get(key).some((forward) => !this.isCalled(forward.key));
    const untraced = origins.length === 0 || isCutOff || receivers.some((each) => each.untraced);
    return { origins, untraced, varies: receivers.some((each) => each.varies) };
  }

  viewOf(site: Site): View | undefined {
    const reach = this.reachOf(site);
    return reach && { dialect: site.dialect, table: site.table, reach };
  }

  flowsTo(site: string): Flow[] {
    return this.#flows.get(site);
  }

  isCalled(forward: string): boolean {
    return this.#callers.get(forward).length > 0;
  }

  /** Every registry of a dialect that the workspace makes. */
  registries(dialect: Dialect): RegistryOrigin[] {
    return this.#registries.get(dialect);
  }

  entriesNamed(view: View, name: string): Entry[] {
    const entries = this.#table(view).entries.get(name);
    return entries.filter(({ site }) => this.#sees(view, site)).sort((a, b) => byPlace(a.name.place, b.name.place));
  }

  /** All that a view holds, in the order of their names. */
  entries(view: View): Entry[] {
    return this.#table(view)
      .names.get()
      .flatMap((name) => this.entriesNamed(view, name));
  }

  hasEntries(view: View): boolean {
    return this.#table(view)
      .names.get()
      .some((name) => this.entriesNamed(view, name).length > 0);
  }

  /**
   * The name in a view that `choose` picks from a list. It first gets the names of all registries, which are kept
   * through edits, and only if it picks one of another registry does it get the view's own.
   */
  chooseName(view: View, choose: (names: readonly string[]) => string | undefined): string | undefined {
    const isInView = (name: string): boolean => this.entriesNamed(view, name).length > 0;
    const names = this.#table(view).names.get();
    const chosen = choose(names);
    return chosen === undefined || isInView(chosen) ? chosen : choose(names.filter(isInView));
  }

  /** Whether a `package.json` says that its application registers this name. */
  isDeclared(view: View, name: string): boolean {
    return this.uses(view, "mention", name).some(({ listing }) => listing?.declares);
  }

  /** The sites of one role that give this name; without a name, those whose name is not wholly known. */
  uses(view: View, role: Role, name: string | undefined): Site[] {
    const standsForItself = ({ forward }: Site): boolean => name !== undefined || !forward || !this.isCalled(forward);
    return this.#table(view)
      .uses.get(name)
      .filter((site) => site.role === role && this.#sees(view, site) && standsForItself(site));
  }

  /** What may register this name although no entry says so. */
  openings(view: View, name: string): Opening[] {
    const { openings } = this.#table(view);
    const patterns = openings.get(undefined).filter(({ pattern }) => pattern.matches(name));
    return [...openings.get(name), ...this.#unclaimed(view, name), ...patterns]
      .filter((opening) => !(opening.unlessCalled && this.isCalled(opening.unlessCalled)) && this.#sees(view, opening))
      .sort((a, b) => byPlace(a.place, b.place));
  }

  /** Registrations on a parameter for which no analysed caller passes a registry. A caller that was not analysed may. */
  #unclaimed(view: View, name: string): Opening[] {
    return this.#table(view)
      .entries.get(name)
      .filter(({ site }) => !this.reachOf(site))
      .map(({ site }) => ({
        dialect: view.dialect,
        table: view.table,
        receiver: anyReceiver,
        pattern: NamePattern.exactly(name),
        place: site.place,
        reason: "no caller is known to pass this registry",
      }));
  }

  /** The callers of a relay register no further name. */
  #isListed(site: Site): boolean {
    return !site.isRelayed && (!site.receiver.tentative || this.reachOf(site) !== undefined);
  }

  #table({ dialect, table }: InTable): TableIndex {
    const known = this.#tables.get(dialect)?.get(table);
    if (known) return known;
    const index = new TableIndex(this.#store);
    this.#tables.set(dialect, new Map(this.#tables.get(dialect)).set(table, index));
    return index;
  }

  #sees({ reach }: View, other: { readonly receiver: Receiver; readonly key?: string }): boolean {
    const theirs = other.receiver.passed ? this.reachOf(other) : other.receiver;
    if (!theirs) return false;
    return (
      reach.untraced ||
      theirs.untraced ||
      theirs.origins.some((other) => reach.origins.some((origin) => mayBeSame(origin, other)))
    );
  }
}
