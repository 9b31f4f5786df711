import { type Changes, Memo } from "./changes.js";
import { type Dialect, tableKey } from "./dialects/dialect.js";
import type { Place } from "./model.js";
import { MultiMap } from "./multimap.js";
import {
  anyReceiver,
  type FileIndex,
  type Flow,
  type Forward,
  type IndexedEntry,
  type IndexedSite,
  type Opening,
  originsOf,
  type Receiver,
  type RegistryOrigin,
} from "./sites/records.js";
import type { Evaluation } from "./values/evaluation.js";

/** The registries that a site belongs to, now that its callers are known. */
export interface Reach {
  readonly origins: readonly RegistryOrigin[];
  readonly untraced: boolean;
  readonly loose: boolean;
}

/** A table of one dialect, seen from some registries. */
export interface View {
  readonly definition: Dialect;
  readonly table: string;
  readonly reach: Reach;
}

interface Listing {
  readonly entries: readonly IndexedEntry[];
  readonly names: readonly string[];
}

export function byPlace(a: Place, b: Place): number {
  return a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;
}

/** Joins what the files contribute. Each answer notes what it depends on, so that an edit redoes only those. */
export class NameIndex {
  readonly #changes: Changes;
  readonly #evaluation: Evaluation;
  readonly #entriesOf = new WeakMap<FileIndex, IndexedEntry[]>();
  readonly #entries = new Map<string, MultiMap<string, IndexedEntry>>();
  /** The other sites, by table and name. One whose name is not wholly known is also under the table alone. */
  readonly #uses = new MultiMap<string, IndexedSite>();
  /** By table and name, or under the table alone for a pattern. */
  readonly #openings = new MultiMap<string, Opening>();
  readonly #flows = new MultiMap<string, Flow>();
  readonly #waiting = new MultiMap<string, Forward>();
  readonly #called = new MultiMap<string, FileIndex>();
  readonly #registries = new MultiMap<Dialect, RegistryOrigin>();
  readonly #tentativeEntries = new Set<IndexedEntry>();
  /** One view for each table and set of registries. */
  readonly #views = new Map<string, View>();
  readonly #listings: Memo<View, Listing>;
  #sureEntries = 0;

  constructor(changes: Changes, evaluation: Evaluation) {
    this.#changes = changes;
    this.#evaluation = evaluation;
    this.#listings = new Memo(changes, evaluation);
  }

  /** Adds a file's contribution, or takes it out again. */
  toggle(index: FileIndex, present: boolean): void {
    const set = <Key, Item>(map: MultiMap<Key, Item>, key: Key, item: Item, fact: string): void => {
      map.toggle(key, item, present);
      this.#changes.touch(fact);
    };
    for (const entry of this.entriesIn(index)) {
      const table = tableKey(entry.site.definition, entry.site.table);
      const names = this.#entries.get(table) ?? new MultiMap<string, IndexedEntry>();
      this.#entries.set(table, names);
      set(names, entry.name.text, entry, `entry:${table}\0${entry.name.text}`);
      this.#changes.touch(`table:${table}`);
      if (!entry.site.receiver.tentative) this.#sureEntries += present ? 1 : -1;
      else if (present) this.#tentativeEntries.add(entry);
      else this.#tentativeEntries.delete(entry);
    }
    for (const site of index.sites) {
      if (site.role === "registration") continue;
      const table = tableKey(site.definition, site.table);
      const keys = [...site.names.map(({ text }) => `${table}\0${text}`), ...(site.partial ? [table] : [])];
      for (const key of keys) set(this.#uses, `${site.role}:${key}`, site, `${site.role}:${key}`);
    }
    for (const opening of index.openings) {
      const table = tableKey(opening.definition, opening.table);
      set(
        this.#openings,
        opening.parts.length === 1 ? `${table}\0${opening.parts[0]}` : table,
        opening,
        `table:${table}`,
      );
    }
    for (const flow of index.flows) set(this.#flows, flow.site, flow, `flow:${flow.site}`);
    for (const forward of index.forwards)
      if (forward.site) set(this.#waiting, forward.site, forward, `flow:${forward.site}`);
    for (const key of index.called) set(this.#called, key, index, `called:${key}`);
    for (const { definition, origin } of index.registries) set(this.#registries, definition, origin, "registries:");
  }

  entryCount(): number {
    return this.#sureEntries + [...this.#tentativeEntries].filter(({ site }) => this.reachOf(site)).length;
  }

  entriesIn(index: FileIndex): readonly IndexedEntry[] {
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
  reachOf({ receiver, key }: { readonly receiver: Receiver; readonly key?: string }): Reach | undefined {
    if (!receiver.passed || key === undefined) {
      return {
        origins: receiver.origins,
        untraced: receiver.untraced || receiver.passed === true,
        loose: receiver.loose === true,
      };
    }
    const receivers = [receiver, ...this.flowsTo(key).map((flow) => flow.receiver)];
    const origins = originsOf(receivers);
    if (receiver.tentative && origins.length === 0) return undefined;
    const isCutOff = this.#waiting.get(key).some((forward) => !this.isCalled(forward.key));
    const untraced = origins.length === 0 || isCutOff || receivers.some((each) => each.untraced);
    return { origins, untraced, loose: receivers.some((each) => each.loose) };
  }

  viewOf(site: IndexedSite): View | undefined {
    const reach = this.reachOf(site);
    return reach && { definition: site.definition, table: site.table, reach };
  }

  flowsTo(site: string): Flow[] {
    this.#evaluation.read(`flow:${site}`);
    return this.#flows.get(site);
  }

  isCalled(forward: string): boolean {
    this.#evaluation.read(`called:${forward}`);
    return this.#called.has(forward);
  }

  /** Every registry of a dialect that the workspace makes. */
  registries(definition: Dialect): RegistryOrigin[] {
    this.#evaluation.read("registries:");
    return this.#registries.get(definition);
  }

  entriesNamed(view: View, name: string): IndexedEntry[] {
    const table = tableKey(view.definition, view.table);
    this.#evaluation.read(`entry:${table}\0${name}`);
    const entries = this.#entries.get(table)?.get(name) ?? [];
    return entries.filter(({ site }) => this.#sees(view, site)).sort((a, b) => byPlace(a.name.place, b.name.place));
  }

  /** All that a view holds, in the order of their names. */
  entries(view: View): readonly IndexedEntry[] {
    return this.#listing(view).entries;
  }

  /** The distinct names that a view holds, in order. */
  namesIn(view: View): readonly string[] {
    return this.#listing(view).names;
  }

  #listing(view: View): Listing {
    const table = tableKey(view.definition, view.table);
    const key = [table, view.reach.untraced, ...view.reach.origins.map(({ id }) => id)].join("\0");
    // An edit that moves a registry changes its id, so old keys must not pile up.
    if (this.#views.size > 100) this.#views.clear();
    const subject = this.#views.get(key) ?? view;
    this.#views.set(key, subject);
    return this.#listings.get(subject, () => {
      this.#evaluation.read(`table:${table}`);
      const byName = this.#entries.get(table);
      const entries = [...(byName?.keys() ?? [])]
        .sort()
        .flatMap((name) => byName?.get(name).filter(({ site }) => this.#sees(view, site)) ?? []);
      return { entries, names: [...new Set(entries.map(({ name }) => name.text))] };
    });
  }

  /** Whether a `package.json` says that its application registers this name. */
  isDeclared(view: View, name: string): boolean {
    return this.uses(view, "mention", name).some(({ listing }) => listing?.declares);
  }

  /** The sites of one role that give this name; without a name, those whose name is not wholly known. */
  uses(view: View, role: IndexedSite["role"], name: string | undefined): IndexedSite[] {
    const key = `${role}:${tableKey(view.definition, view.table)}${name === undefined ? "" : `\0${name}`}`;
    this.#evaluation.read(key);
    return this.#uses
      .get(key)
      .filter((site) => this.#sees(view, site) && !(name === undefined && site.forward && this.isCalled(site.forward)));
  }

  /** What may register this name although no entry says so. */
  openings(view: View, name: string): Opening[] {
    const table = tableKey(view.definition, view.table);
    this.#evaluation.read(`table:${table}`);
    const exact = [...this.#openings.get(`${table}\0${name}`), ...this.#unclaimed(view, name)];
    const patterns = this.#openings.get(table).filter(({ parts }) => fits(name, parts));
    return [...exact, ...patterns]
      .filter((opening) => !(opening.unlessCalled && this.isCalled(opening.unlessCalled)) && this.#sees(view, opening))
      .sort((a, b) => byPlace(a.place, b.place));
  }

  /** Registrations on a parameter that no caller is seen to pass a registry for. One may, unseen. */
  #unclaimed({ definition, table }: View, name: string): Opening[] {
    const entries = this.#entries.get(tableKey(definition, table))?.get(name) ?? [];
    return entries
      .filter(({ site }) => !this.reachOf(site))
      .map(({ site }) => ({
        definition,
        table,
        receiver: anyReceiver,
        parts: [name],
        place: site.place,
        reason: "it may be registered here",
      }));
  }

  #sees({ reach }: View, other: { readonly receiver: Receiver; readonly key?: string }): boolean {
    const theirs = other.receiver.passed ? this.reachOf(other) : other.receiver;
    if (!theirs) return false;
    return (
      reach.untraced ||
      theirs.untraced ||
      theirs.origins.some(({ id }) => reach.origins.some((origin) => origin.id === id))
    );
  }
}

export function fits(name: string, parts: readonly string[]): boolean {
  const last = parts.at(-1) ?? "";
  let at = 0;
  for (const [index, part] of parts.slice(0, -1).entries()) {
    const found = name.indexOf(part, at);
    if (found < 0 || (index === 0 && found > 0)) return false;
    at = found + part.length;
  }
  return name.endsWith(last) && name.length - last.length >= at;
}
