import type * as ts from "typescript/ast";
import type { Files } from "../store/files.js";
import { Memo } from "../store/memo.js";
import type { Tracked } from "../store/store.js";
import { limits } from "./limits.js";
import { type Scope, type Term, topScope, unknown, type Value } from "./values/value.js";

/** The facts that evaluation takes from outside the file at hand. */
export interface Surroundings {
  /** Whether a specifier names a package that a dialect describes, even if its source is in the workspace. */
  isPlatform(specifier: string): boolean;
  /** What the workspace assigns to a global such as `api`, or to a member of one such as `api.save`. */
  globalDefinitions(path: string): readonly Term[];
  /** The declarations of a name at the top of scripts that require modules and export nothing. */
  scriptDeclarations(name: string): readonly Term[];
}

export const tooComplex = "the code is too complex to follow";

/**
 * The state of reading values from source. A question begins when evaluation is entered from outside, and ends when
 * it is left. Invariant: every recursion of the evaluator passes through `enter`, so no caller has to bound it.
 */
export class Evaluation {
  readonly files: Files;
  readonly surroundings: Surroundings;
  /** The values that hold wherever they are asked for. */
  readonly #settled: Memo<object, unknown>;
  /** The values that hold for the current question only, because they have a scope or were cut short. */
  readonly #provisional = new Map<object, Map<Scope, { tracked: Tracked<unknown>; isCutShort: boolean }>>();
  readonly #memos = new WeakMap<object, Memo<object, unknown>>();
  readonly #inProgress = new Set<ts.Node>();
  /** How often a value was given up on, at a cycle or at the bound. */
  #cuts = 0;
  #overruns = 0;
  #steps = 0;
  #depth = 0;
  /** The steps beyond their free ones that questions may still take: in the current file, and until an input changes. */
  #leftForFile: number = limits.stepsOfFile;
  #leftForCheck: number = limits.stepsOfCheck;
  #checkRevision = -1;

  constructor(files: Files, surroundings: Surroundings) {
    this.files = files;
    this.surroundings = surroundings;
    this.#settled = new Memo(files.store);
  }

  /** Gives the work on one file, such as its scan or its report, a bound of its own. */
  beginFile(): void {
    const { inputRevision } = this.files.store;
    if (inputRevision !== this.#checkRevision) this.#leftForCheck = limits.stepsOfCheck;
    this.#checkRevision = inputRevision;
    this.#leftForFile = limits.stepsOfFile;
  }

  /** Takes a step, unless that is one too many. If it does, `leave` has to follow. */
  enter(): boolean {
    const isDrawn = this.#steps >= limits.freeSteps;
    const isSpent = isDrawn && (--this.#leftForFile < 0 || --this.#leftForCheck < 0);
    if (isSpent || this.#depth >= limits.depthOfQuestion || this.#steps >= limits.stepsOfQuestion) {
      this.giveUp();
      return false;
    }
    this.#depth++;
    this.#steps++;
    return true;
  }

  /** Gives up on a value that is too deep or too large. */
  giveUp(): Value {
    this.#cuts++;
    this.#overruns++;
    return unknown;
  }

  leave(): void {
    if (--this.#depth > 0) return;
    this.#steps = 0;
    if (this.#provisional.size > 0) this.#provisional.clear();
  }

  /** Does some work, and says whether all its questions stayed within the bound. */
  withinBound<Result>(work: () => Result): { result: Result; isComplete: boolean } {
    const before = this.#overruns;
    const result = work();
    return { result, isComplete: this.#overruns === before };
  }

  /** Does work that evaluates many expressions as one question, so that they share its bound. */
  asOneQuestion<Result>(work: () => Result, otherwise: Result): Result {
    if (!this.enter()) return otherwise;
    try {
      return work();
    } finally {
      this.leave();
    }
  }

  /** A value that is defined by itself is unknown. */
  guarded(node: ts.Node, compute: () => Value): Value {
    if (this.#inProgress.has(node)) {
      this.#cuts++;
      return unknown;
    }
    if (!this.enter()) return unknown;
    this.#inProgress.add(node);
    try {
      return compute();
    } finally {
      this.#inProgress.delete(node);
      this.leave();
    }
  }

  /**
   * Works something out once for a subject in a scope. A result that was cut short depends on where the question
   * began, so it is kept only until that question ends. One subject has to stand for one kind of result.
   */
  remember<Result>(subject: object, scope: Scope, compute: () => Result): Result {
    const { store } = this.files;
    const settled = scope === topScope ? this.#settled.find(subject) : undefined;
    if (settled) return store.use(settled) as Result;
    const provisional = this.#provisional.get(subject)?.get(scope);
    if (provisional) {
      if (provisional.isCutShort) this.#cuts++;
      return store.use(provisional.tracked) as Result;
    }
    const cutsBefore = this.#cuts;
    const tracked = store.track(compute);
    const isCutShort = this.#cuts > cutsBefore;
    if (scope === topScope && !isCutShort) this.#settled.keep(subject, tracked);
    else if (this.#depth > 0) {
      const byScope = this.#provisional.get(subject) ?? new Map();
      this.#provisional.set(subject, byScope.set(scope, { tracked, isCutShort }));
    }
    return store.use(tracked);
  }

  /** Results that are kept for one purpose, for which any object can stand. */
  memoFor<Result>(purpose: object): Memo<object, Result> {
    const memo = this.#memos.get(purpose) ?? new Memo<object, unknown>(this.files.store);
    this.#memos.set(purpose, memo);
    return memo as Memo<object, Result>;
  }

  isSettled(subject: object): boolean {
    return this.#settled.find(subject) !== undefined;
  }
}
