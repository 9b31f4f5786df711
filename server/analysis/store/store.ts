/** Something that a result can rest on. */
export interface Dependency {
  /** Whether it is an input or rests on inputs alone, as opposed to something that analysis writes. */
  readonly isInput: boolean;
  changedSince(revision: number): boolean;
}

/** A result, with all that was read to get it. */
export interface Tracked<Result> {
  readonly result: Result;
  readonly reads: readonly Dependency[];
  /** The latest revision at which the result is known to have held. */
  revision: number;
}

/**
 * Counts changes, and records what the work in progress reads. Invariant: whatever can change is held by something in
 * this folder, which notes each read and each write by itself. No other code names a dependency.
 */
export class Store {
  #revision = 0;
  #inputRevision = 0;
  #reads: Set<Dependency> | undefined;

  get revision(): number {
    return this.#revision;
  }

  /** The revision at which an input last changed. */
  get inputRevision(): number {
    return this.#inputRevision;
  }

  /** Starts a new revision, and gives its number. */
  advance(isInput: boolean): number {
    this.#revision++;
    if (isInput) this.#inputRevision = this.#revision;
    return this.#revision;
  }

  noteRead(dependency: Dependency): void {
    this.#reads?.add(dependency);
  }

  /** Runs work and records what it reads. The work around it does not come to depend on that. */
  track<Result>(work: () => Result): Tracked<Result> {
    const outer = this.#reads;
    const reads = new Set<Dependency>();
    const revision = this.#revision;
    this.#reads = reads;
    try {
      return { result: work(), reads: [...reads], revision };
    } catch (error) {
      // Whoever catches the error makes a result of it, which rests on what was read until then.
      for (const dependency of reads) outer?.add(dependency);
      throw error;
    } finally {
      this.#reads = outer;
    }
  }

  /** Gives a tracked result to the work in progress, which now rests on the same reads. */
  use<Result>({ result, reads }: Tracked<Result>): Result {
    const outer = this.#reads;
    if (outer) for (const dependency of reads) outer.add(dependency);
    return result;
  }

  isCurrent(tracked: Tracked<unknown>): boolean {
    const { revision } = tracked;
    if (revision === this.#revision) return true;
    if (tracked.reads.some((dependency) => dependency.changedSince(revision))) return false;
    tracked.revision = this.#revision;
    return true;
  }
}

/** The smallest dependency: one thing that is read, and that changes now and then. */
export class Fact implements Dependency {
  #changedAt = 0;

  constructor(readonly isInput: boolean) {}

  change(store: Store): void {
    this.#changedAt = store.advance(this.isInput);
  }

  changedSince(revision: number): boolean {
    return this.#changedAt > revision;
  }
}

/** A fact for each key. One exists only from its first read, since until then nothing can rest on it. */
export class Facts<Key> {
  readonly #facts = new Map<Key, Fact>();

  constructor(
    private readonly store: Store,
    private readonly areInputs: boolean,
  ) {}

  read(key: Key): void {
    let fact = this.#facts.get(key);
    if (!fact) {
      fact = new Fact(this.areInputs);
      this.#facts.set(key, fact);
    }
    this.store.noteRead(fact);
  }

  change(key: Key): void {
    this.#facts.get(key)?.change(this.store);
    this.#facts.delete(key);
  }
}
