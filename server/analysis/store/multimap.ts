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

  add(key: Key, item: Item): void {
    this.#lists.set(key, (this.#lists.get(key) ?? new Set<Item>()).add(item));
  }

  delete(key: Key, item: Item): void {
    const list = this.#lists.get(key);
    if (list?.delete(item) && list.size === 0) this.#lists.delete(key);
  }
}
