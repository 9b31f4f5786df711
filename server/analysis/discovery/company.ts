// A method's name proves nothing: `on`, `add` and `exec` belong to many objects. The names that are passed do.

import { within } from "../../../shared/analysis.js";
import { MultiMap } from "../store/multimap.js";
import { type Candidate, countAmong, textsOf } from "./found.js";

/** Names that are compared as their registry does, which may be in any case. */
export class NameSet {
  readonly #spellings = new Map<string, string>();

  constructor(
    names: Iterable<string>,
    private readonly foldsCase = false,
  ) {
    for (const name of names) this.#spellings.set(this.#keyOf(name), name);
  }

  has(name: string): boolean {
    return this.#spellings.has(this.#keyOf(name));
  }

  /** The name as the set has it. */
  spellingOf(name: string): string | undefined {
    return this.#spellings.get(this.#keyOf(name));
  }

  /** The other names that are one edit away, in any case. */
  near(name: string): string[] {
    const folded = name.toLowerCase();
    const own = this.spellingOf(name);
    return [...this.#spellings.values()].filter((each) => each !== own && within(folded, 0, each.toLowerCase(), 0, 1));
  }

  #keyOf(name: string): string {
    return this.foldsCase ? name.toLowerCase() : name;
  }
}

export function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Item[][] {
  const groups = new MultiMap<Key, Item>();
  for (const item of items) groups.add(keyOf(item), item);
  return [...groups.keys()].map((key) => groups.get(key));
}

/**
 * The candidates whose owner is given enough of the known names. An owner with too few names to tell counts where its
 * names are all nearly known and the word as a whole is hardly used for anything else.
 */
export function inCompany(candidates: readonly Candidate[], known: NameSet, share: number): Candidate[] {
  const all = textsOf(candidates);
  const matching = countAmong(all, known);
  const isWordTelling = matching >= 4 && matching >= 0.6 * all.size;
  return groupedBy(candidates, ({ owner }) => owner).flatMap((group) => {
    const names = [...textsOf(group)];
    const exact = countAmong(names, known);
    const fitting = names.filter((name) => known.has(name) || known.near(name).length > 0).length;
    const belongs =
      exact > 0 ? fitting >= share * names.length : isWordTelling && fitting > 0 && fitting === names.length;
    return belongs ? group : [];
  });
}
