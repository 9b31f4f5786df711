import { MultiMap } from "./multimap.js";
import { haveSameItems } from "./query.js";
import type { Store } from "./store.js";
import { Facts } from "./store.js";

type Pair<Key, Item> = readonly [Key, Item];

/** Lists by key, to which each file contributes. A reader depends only on the keys that it asks for. */
export class Contributions<Key, Item> {
  readonly #lists = new MultiMap<Key, Item>();
  readonly #byFile = new Map<string, readonly Pair<Key, Item>[]>();
  readonly #items: Facts<Key>;
  readonly #whole: Facts<"keys">;

  /** Items with the same marks are alike, so that to put one in the other's place is no change. */
  constructor(
    store: Store,
    private readonly marksOf: (item: Item) => readonly unknown[] = (item) => [item],
  ) {
    this.#items = new Facts(store, false);
    this.#whole = new Facts(store, false);
  }

  get(key: Key): Item[] {
    this.#items.read(key);
    return this.#lists.get(key);
  }

  /** The keys that have items. A reader depends on which these are, and not on their items. */
  keys(): Iterable<Key> {
    this.#whole.read("keys");
    return this.#lists.keys();
  }

  /** Replaces all that a file contributes. */
  set(file: string, after: readonly Pair<Key, Item>[]): void {
    const before = this.#byFile.get(file) ?? [];
    if (before.length === 0 && after.length === 0) return;
    const pairs = [...before, ...after];
    const wasListed = pairs.map(([key]) => this.#lists.has(key));
    for (const [key, item] of before) this.#lists.delete(key, item);
    for (const [key, item] of after) this.#lists.add(key, item);
    this.#byFile.set(file, after);
    if (before.length === after.length && haveSameItems(this.#marksIn(before), this.#marksIn(after))) return;
    for (const [key] of pairs) this.#items.change(key);
    if (pairs.some(([key], index) => this.#lists.has(key) !== wasListed[index])) this.#whole.change("keys");
  }

  #marksIn(pairs: readonly Pair<Key, Item>[]): unknown[] {
    return pairs.flatMap(([key, item]) => [key, ...this.marksOf(item)]);
  }
}
