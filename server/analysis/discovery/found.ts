import type * as ts from "typescript/ast";
import type { Terms } from "../flow/values/value.js";
import type { NamePattern } from "../index/name-pattern.js";
import type { Name, Site } from "../index/records.js";

/** A place that gives a name, before it is known to which registry, if any. */
export interface Candidate {
  /** The call, or the key or label that stands for a handler. */
  readonly node: Site["call"];
  readonly nameNode: ts.Node;
  /** The last word of the callee, or what holds the keys. */
  readonly word: string;
  /** The word before the method, as `bus` in `this.bus.on`. Calls with the same owner are taken or left together. */
  readonly owner: string;
  /** The index of the argument that gives the name. */
  readonly position: number;
  readonly names: readonly Name[];
  /** The names that it may give beside these. */
  readonly unknowns: readonly NamePattern[];
  readonly args: Terms;
  /** Whether the argument is a descriptor, which has the name in a property. */
  readonly isDescribed?: boolean;
  /** What its place puts before the name that is written. */
  readonly prefix?: string;
}

/** Which names without a handler are worth a warning. */
export type Reporting = "none" | "slips" | "all";

/** A registry that nobody declared. */
export interface Found {
  readonly label: string;
  /** What shows that it is one: its own code, what is known of a library, or only the names that its sites share. */
  readonly basis: "code" | "library" | "company";
  readonly registrations: readonly Candidate[];
  readonly calls: readonly Candidate[];
  /** The places that use a name and need no handler, such as the removal of a listener. */
  readonly mentions?: readonly Candidate[];
  /** Whether a name may have any number of handlers, or none. */
  readonly isBus: boolean;
  readonly reports: Reporting;
  /** Whether packages add handlers, so that the other calls tell better than the registrations which names exist. */
  readonly hasUnseenNames?: boolean;
  readonly foldsCase?: boolean;
  /** Whether the code shows that the handler gets just what follows the name. */
  readonly passesArguments?: boolean;
  /** How many leading parameters of a handler the registry fills in. */
  readonly injected?: number;
}

export function textsOf(candidates: readonly Candidate[]): Set<string> {
  return new Set(candidates.flatMap(({ names }) => names.flatMap(({ text }) => text || [])));
}

export function countAmong(names: Iterable<string>, known: { has(name: string): boolean }): number {
  let count = 0;
  for (const name of names) if (known.has(name)) count++;
  return count;
}
