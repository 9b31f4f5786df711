import type { Evaluation } from "./values/evaluation.js";

/** Something that was worked out from the facts that these keys name, at one moment. */
export interface Derived {
  readonly reads: ReadonlySet<string>;
  readonly tick: number;
}

/** When each fact last changed. A file's path is the key of its text; other keys have a prefix. */
export class Changes {
  readonly #changedAt = new Map<string, number>();
  #tick = 0;

  get now(): number {
    return this.#tick;
  }

  touch(key: string): void {
    this.#changedAt.set(key, ++this.#tick);
  }

  isStale({ reads, tick }: Derived): boolean {
    if (tick === this.#tick) return false;
    for (const key of reads) if ((this.#changedAt.get(key) ?? 0) > tick) return true;
    return false;
  }
}

/** Results that are kept for as long as their subject lives and nothing that they read has changed. */
export class Memo<Subject extends object, Result> {
  readonly #changes: Changes;
  readonly #evaluation: Evaluation;
  readonly #results = new WeakMap<Subject, Derived & { readonly result: Result }>();

  constructor(changes: Changes, evaluation: Evaluation) {
    this.#changes = changes;
    this.#evaluation = evaluation;
  }

  has(subject: Subject): boolean {
    const known = this.#results.get(subject);
    return known !== undefined && !this.#changes.isStale(known);
  }

  get(subject: Subject, compute: () => Result): Result {
    const known = this.#results.get(subject);
    if (known && !this.#changes.isStale(known)) {
      for (const key of known.reads) this.#evaluation.read(key);
      return known.result;
    }
    const { result, reads } = this.#evaluation.track(compute);
    this.#results.set(subject, { result, reads, tick: this.#changes.now });
    return result;
  }
}
