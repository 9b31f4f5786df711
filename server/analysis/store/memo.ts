import type { Store, Tracked } from "./store.js";

/** Results that are kept for as long as their subject lives and nothing that they read has changed. */
export class Memo<Subject extends object, Result> {
  readonly #results = new WeakMap<Subject, Tracked<Result>>();

  constructor(private readonly store: Store) {}

  /** The result for a subject, if one is kept and still holds. The caller does not come to depend on it. */
  find(subject: Subject): Tracked<Result> | undefined {
    const known = this.#results.get(subject);
    return known && this.store.isCurrent(known) ? known : undefined;
  }

  keep(subject: Subject, tracked: Tracked<Result>): void {
    this.#results.set(subject, tracked);
  }

  get(subject: Subject, compute: () => Result): Result {
    let tracked = this.find(subject);
    if (!tracked) {
      tracked = this.store.track(compute);
      this.keep(subject, tracked);
    }
    return this.store.use(tracked);
  }

  /** Keeps the results of one piece of work that answers for several subjects, in their order. */
  fill(subjects: readonly Subject[], compute: () => readonly Result[]): void {
    const { result: results, reads, revision } = this.store.track(compute);
    subjects.forEach((subject, index) => {
      this.keep(subject, { result: results[index] as Result, reads, revision });
    });
  }
}
