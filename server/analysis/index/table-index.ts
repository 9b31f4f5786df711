import { Contributions } from "../store/contributions.js";
import { haveSameItems, Query } from "../store/query.js";
import type { Store } from "../store/store.js";
import type { Entry, Opening, Site } from "./records.js";

/** What all files contribute to one table of one dialect, whichever registry it is for. */
export class TableIndex {
  /** By name. */
  readonly entries: Contributions<string, Entry>;
  /** The sites that are no registrations, by name. One whose name is not wholly known is also under `undefined`. */
  readonly uses: Contributions<string | undefined, Site>;
  /** By name, or under `undefined` for a pattern. */
  readonly openings: Contributions<string | undefined, Opening>;
  /** The names of the entries, in order. An edit that leaves them as they are does not outdate their readers. */
  readonly names: Query<readonly string[]>;

  constructor(store: Store) {
    this.entries = new Contributions(store);
    this.uses = new Contributions(store);
    this.openings = new Contributions(store);
    this.names = new Query<readonly string[]>(store, () => [...this.entries.keys()].sort(), haveSameItems);
  }

  /** Replaces what a file contributes. */
  set(file: string, entries: readonly Entry[], sites: readonly Site[], openings: readonly Opening[]): void {
    const keysOf = ({ names, partial }: Site): (string | undefined)[] => [
      ...names.map(({ text }) => text),
      ...(partial ? [undefined] : []),
    ];
    this.entries.set(
      file,
      entries.map((entry) => [entry.name.text, entry]),
    );
    this.uses.set(
      file,
      sites.flatMap((site) => (site.role === "registration" ? [] : keysOf(site).map((key) => [key, site] as const))),
    );
    this.openings.set(
      file,
      openings.map((opening) => [opening.pattern.wholeName, opening]),
    );
  }
}
