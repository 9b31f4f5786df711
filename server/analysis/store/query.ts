import type { Dependency, Store, Tracked } from "./store.js";

/**
 * A question whose answer often survives a change to what it read, such as which file an import leads to. It is asked
 * again after such a change, and its readers are outdated only if the answer differs.
 */
export class Query<Result> implements Dependency {
  #tracked: Tracked<Result> | undefined;
  #changedAt = 0;
  isInput = false;

  constructor(
    private readonly store: Store,
    private readonly compute: () => Result,
    private readonly isSame: (a: Result, b: Result) => boolean = Object.is,
  ) {}

  get(): Result {
    this.store.noteRead(this);
    return this.#refresh().result;
  }

  changedSince(revision: number): boolean {
    this.#refresh();
    return this.#changedAt > revision;
  }

  #refresh(): Tracked<Result> {
    const { store } = this;
    const before = this.#tracked;
    // Indexing makes a revision for each file, and a query over the inputs of all files must not be checked as often.
    if (before && ((this.isInput && before.revision >= store.inputRevision) || store.isCurrent(before))) return before;
    const after = store.track(this.compute);
    const isSame = before !== undefined && this.isSame(before.result, after.result);
    if (!isSame) this.#changedAt = after.revision;
    this.#tracked = isSame ? { ...after, result: before.result } : after;
    this.isInput = after.reads.every(({ isInput }) => isInput);
    return this.#tracked;
  }
}

/** One query for each key. */
export class Queries<Key, Result> {
  readonly #queries = new Map<Key, Query<Result>>();

  constructor(
    private readonly store: Store,
    private readonly compute: (key: Key) => Result,
    private readonly isSame?: (a: Result, b: Result) => boolean,
  ) {}

  get(key: Key): Result {
    let query = this.#queries.get(key);
    if (!query) {
      query = new Query(this.store, () => this.compute(key), this.isSame);
      this.#queries.set(key, query);
    }
    return query.get();
  }
}

export function haveSameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function haveSameMembers<Item>(a: ReadonlySet<Item>, b: ReadonlySet<Item>): boolean {
  return a.size === b.size && [...a].every((item) => b.has(item));
}
