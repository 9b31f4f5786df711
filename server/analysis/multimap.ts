/** Lists of items by key. */
export class MultiMap<Key, Item> {
  readonly #lists = new Map<Key, Set<Item>>();

  get(key: Key): Item[] {
    return [...(this.#lists.get(key) ?? [])];
  }

  has(key: Key): boolean {
    return this.#lists.has(key);
  }

  keys(): Iterable<Key> {
    return this.#lists.keys();
  }

  /** Adds the item, or takes it out again. */
  toggle(key: Key, item: Item, present: boolean): void {
    const list = this.#lists.get(key);
    if (present) this.#lists.set(key, (list ?? new Set<Item>()).add(item));
    else if (list?.delete(item) && list.size === 0) this.#lists.delete(key);
  }
}
