import type * as ts from "typescript/ast";
import type { Workspace } from "../../workspace/workspace.js";
import { type Term, unknown, type Value } from "./value.js";

/** The facts that evaluation takes from outside the file at hand. */
export interface Surroundings {
  readonly workspace: Workspace;
  /** Whether a specifier names a package that a dialect describes, even if its source is in the workspace. */
  isPlatform(specifier: string): boolean;
  /** What the workspace assigns to a global such as `api`, or to a member of one such as `Meteor.callPromise`. */
  globalDefinitions(path: string): readonly Term[];
}

export const globalKey = (path: string): string => `global:${path}`;

/** How many function bodies one question may read. Calls that fan out would otherwise take exponential time. */
const callBudget = 5000;
/** How many expressions it may read, and how deep, which ends generated code long before the stack does. */
const stepBudget = 500_000;
const maximumDepth = 400;

/** The state of reading values from source: what was read, so that an edit can undo it, and what is remembered. */
export class Evaluation {
  readonly surroundings: Surroundings;
  #reads = new Set<string>();
  #remembered = new WeakMap<ts.Node, { value: Value; reads: ReadonlySet<string> }>();
  readonly #active = new Set<ts.Node>();
  #cutShort = 0;
  #budget = callBudget;
  #steps = stepBudget;
  #depth = 0;

  constructor(surroundings: Surroundings) {
    this.surroundings = surroundings;
  }

  /** Notes that the current result depends on a file, or on another key. */
  read(key: string): void {
    this.#reads.add(key);
  }

  tree(file: string): ts.SourceFile | undefined {
    this.read(file);
    return this.surroundings.workspace.tree(file);
  }

  /** Runs `work`, and says what it read. An outer tracking sees the same reads. */
  track<T>(work: () => T): { result: T; reads: ReadonlySet<string> } {
    const outer = this.#reads;
    const reads = new Set<string>();
    this.#reads = reads;
    try {
      return { result: work(), reads };
    } finally {
      this.#reads = outer;
      for (const key of reads) outer.add(key);
    }
  }

  /** A value that is defined by itself is unknown. */
  guarded(node: ts.Node, compute: () => Value): Value {
    if (this.#active.has(node) || this.#active.size > 200) {
      this.#cutShort++;
      return unknown;
    }
    this.#active.add(node);
    try {
      return compute();
    } finally {
      this.#active.delete(node);
    }
  }

  /** Starts a question, such as what one call is. */
  renewBudget(): void {
    this.#budget = callBudget;
    this.#steps = stepBudget;
  }

  /** Takes a step into an expression, unless that is one too many. `leave` undoes it. */
  enter(): boolean {
    const isAllowed = this.#depth < maximumDepth && this.#steps > 0;
    if (isAllowed) {
      this.#depth++;
      this.#steps--;
    } else this.#cutShort++;
    return isAllowed;
  }

  leave(): void {
    this.#depth--;
  }

  spend(): boolean {
    if (this.#budget > 0) this.#budget--;
    else this.#cutShort++;
    return this.#budget > 0;
  }

  /** For a value that depends on no scope. One that was cut short depends on where it was entered, and is not kept. */
  remember(node: ts.Node, compute: () => Value): Value {
    const known = this.#remembered.get(node);
    if (known) {
      for (const key of known.reads) this.read(key);
      return known.value;
    }
    const cutShort = this.#cutShort;
    const { result: value, reads } = this.track(compute);
    if (cutShort === this.#cutShort) this.#remembered.set(node, { value, reads });
    return value;
  }

  recall(node: ts.Node): boolean {
    return this.#remembered.has(node);
  }

  forget(): void {
    this.#remembered = new WeakMap();
    this.#reads = new Set();
  }
}
