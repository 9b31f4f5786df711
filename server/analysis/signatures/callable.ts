import type * as ts from "typescript/ast";
import type { ArgumentShapes, CallOptions, Type } from "../../../shared/analysis.js";
import type { FunctionValue } from "../flow/values/value.js";
import type { Reach } from "../index/name-index.js";
import type { CallProblem } from "./judge.js";
import type { PlainParameter, PlainSignature } from "./plain-signatures.js";
import type { SentJson } from "./results/json-claims.js";

/** What an entry's handler does with its arguments. */
export type Callable = Converting | Plain | { readonly kind: "unknown" };

interface Implemented {
  /** The function's own source, where it is in the workspace. Behind wrappers, it is the innermost function. */
  readonly implementation: FunctionValue | undefined;
  /** The node whose type is the function's. */
  readonly typed: ts.Node | undefined;
  /** What arrives of the arguments, where they change on their way to the function. */
  received?(args: ArgumentShapes): ArgumentShapes;
}

export interface Converting extends Implemented {
  readonly kind: "converting";
  readonly parameters: readonly { readonly name: string | undefined; readonly type: Type }[];
  /** The options that may be in force: one set for each registry that a call from `caller` may go through. */
  optionsInForce(caller?: Reach): ReadOptions[];
  /** Corrects what the engine finds in the arguments, where the platform converts by other rules. */
  revise?(problems: readonly CallProblem[], sent: ArgumentShapes): CallProblem[];
  /** The type of the result as it is shown, for a function in another language. */
  readonly result?: string | undefined;
  /** The JSON that such a function gives as its result, where that is known. */
  readonly returned?: SentJson | undefined;
  /** What the function says of itself, apart from its comment. */
  readonly doc: string | undefined;
}

export interface Plain extends Implemented {
  readonly kind: "plain";
  readonly overloads: readonly PlainSignature[];
  /** The functions that stand in front of the implementation, outermost first. */
  readonly wrappers: readonly FunctionValue[];
  /** The leading parameters that the registry fills in. The overloads leave them out. */
  readonly injected: readonly PlainParameter[];
  /** Whether it declares none of those, and so shows no interest in what it is sent. */
  readonly ignoresAll: boolean;
  /**
   * Whether code that is not read may change the arguments first, so that the function's own code proves nothing. It is
   * absent where no dialect has looked.
   */
  readonly mayGetOtherValues?: boolean;
  readonly checksNull: boolean;
  /** Whether TypeScript would check a direct call at all. */
  readonly checked: boolean;
}

/** The options of a registry or a callable, as far as the source tells. */
export interface ReadOptions {
  readonly options: CallOptions;
  /** What those that cannot be read may change: which values convert, or also how many arguments are needed. */
  readonly unsure: "types" | "count" | undefined;
}
