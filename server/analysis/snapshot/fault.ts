import type * as ts from "typescript/ast";
import type { Terms } from "../flow/values/value.js";
import type { Entry, Site } from "../index/records.js";
import type { Callable } from "../signatures/callable.js";
import type { CallProblem, EntryVerdict } from "../signatures/judge.js";
import type { Edit } from "../syntax/edits.js";
import type { Place } from "../syntax/place.js";

export type Severity = "error" | "warning" | "information" | "hint";

/** The three premises of an error. */
export interface Proof {
  /** Nothing outside the workspace, and no code that cannot be read, can register the name. */
  readonly isClosed: boolean;
  /** Nothing unread stands between the call and its handler: no condition, option, pipe or middleware. */
  readonly isDirect: boolean;
  /**
   * What refuses the call: the `platform`, a `converter` or validator, or the `handler`, whose code throws. A
   * `declaration` counts only where the user has asked for that, as with Callsight's own registry.
   */
  readonly refusedBy: "platform" | "converter" | "handler" | "declaration" | undefined;
}

/** The proof of a fault whose finder has shown the first two premises, but for those that `premises` denies. */
export function refusal(refusedBy: Proof["refusedBy"], premises: Partial<Omit<Proof, "refusedBy">> = {}): Proof {
  return { isClosed: true, isDirect: true, ...premises, refusedBy };
}

/** Something that is wrong at a place. The diagnostic that finds it gives it a code. */
export interface Fault {
  readonly place: Place;
  readonly message: string;
  /** Why the call fails. Without a whole proof, a fault is at most a warning. */
  readonly proof?: Proof | undefined;
  readonly related?: readonly Related[] | undefined;
  /** Text that would mend the fault if it replaced `place`. */
  readonly suggestion?: { readonly place: Place; readonly text: string } | undefined;
  /** An edit of the code that would mend the fault. */
  readonly rewrite?: { readonly title: string; readonly edit: Edit } | undefined;
  /** Set where `place` holds arguments that the call would be right without. */
  readonly surplus?: boolean | undefined;
  /** A name that would mend the fault if it were added to the array or object literal at `list`. */
  readonly addition?: { readonly list: Place; readonly name: string } | undefined;
}

export interface Related {
  readonly place: Place;
  readonly message: string;
}

/** A fault that a dialect's own code has found, with the code of the diagnostic that is to report it. */
export interface DialectFault extends Fault {
  readonly code: string;
}

/** Points from a fault to the registration that it is about. */
export function registeredHere(entry: Entry | undefined): Related[] {
  return entry ? [{ place: entry.name.place, message: `${JSON.stringify(entry.name.text)} is registered here` }] : [];
}

/** A call whose arguments have been compared with the parameters of what it reaches. */
export interface JudgedCall {
  readonly call: ts.Node;
  /** Absent for a call that goes through no registry. */
  readonly site?: Site;
  readonly entry?: Entry;
  /** Where a fault is shown whose argument is not written in the call. */
  readonly namePlace: Place;
  readonly terms: Terms;
  /** Whether the terms are references to the arguments, so that no part of an argument is written in them. */
  readonly isIndirect?: boolean;
  /** Whether these arguments are only sent in one branch of a condition. */
  readonly isUnsure?: boolean;
  /** Whether the arguments are counted and typed as strictly as in a direct call. */
  readonly isStrict: boolean;
  readonly callable: Callable;
  readonly problems: readonly CallProblem[];
}

/** What comes of comparing one list of arguments with the entries that it may reach. */
export interface ArgumentJudgement {
  readonly call?: JudgedCall | undefined;
  readonly faults?: readonly DialectFault[];
  /** Why the arguments, or some of them, could not be compared. */
  readonly gap?: string | undefined;
}

export function judgedCall(site: Site, terms: Terms, { entry, callable, problems }: EntryVerdict): JudgedCall {
  const { call, namePlace, dialect } = site;
  return { call, site, entry, namePlace, terms, isStrict: dialect.strict === true, callable, problems };
}
