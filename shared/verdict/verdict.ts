import type { Shape } from "./shape.js";

/** Whether something binds or converts for every value that its shapes allow, for some, or for none. */
export type Verdict = "always" | "maybe" | "never";

/** The arguments of a call, as far as they are known. */
export interface ArgumentShapes {
  /** The arguments before the first spread of unknown length. */
  readonly known: readonly Shape[];
  /** Whether any number of further arguments may follow. */
  readonly open: boolean;
}

/** One reason for a verdict of `never`, or, as `unknown-property`, a key that conversion would drop. */
export interface Problem {
  readonly code: "argument-count" | "argument-type" | "unknown-property";
  /** The same sentence that the error at run time carries. */
  readonly message: string;
  /** The argument at fault. For a count: the first surplus argument, or the number given where some are missing. */
  readonly argument: number;
  /** The keys and positions that lead from the argument to the part at fault, spelled as in the argument. */
  readonly path: readonly (string | number)[];
  /** For `unknown-property`: the nearest field. */
  readonly suggestion?: string;
}

export interface Judgement {
  readonly verdict: Verdict;
  readonly problems: readonly Problem[];
}
