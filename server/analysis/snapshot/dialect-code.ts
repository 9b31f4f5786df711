import type * as ts from "typescript/ast";
import type { ArgumentShapes, Shape } from "../../../shared/analysis.js";
import type { Term, Terms, Value } from "../flow/values/value.js";
import type { View } from "../index/name-index.js";
import type { HostNames, Openness } from "../index/openness.js";
import type { Entry, Name, Remark, Site } from "../index/records.js";
import type { Callable } from "../signatures/callable.js";
import type { IndexingCode } from "../sites/context.js";
import type { Role } from "../sites/dialect.js";
import type { Files } from "../store/files.js";
import type { Edit } from "../syntax/edits.js";
import type { Place } from "../syntax/place.js";
import type { Choice, Typed } from "./cursor.js";
import type { ArgumentJudgement, DialectFault, Fault, JudgedCall } from "./fault.js";
import type { RegistrationCode } from "./registration-code.js";
import type { Snapshot } from "./snapshot.js";

/** What a built-in dialect does where its data cannot say it. The layers above call this, and know no dialect. */
export interface DialectCode extends IndexingCode {
  /** The callable of a handler that the dialect knows more about than its type tells. It is asked for any entry. */
  callableOf?(snapshot: Snapshot, entry: Entry, handler: Value): Callable | undefined;
  /** The arguments that references stand for, at a site whose rule takes references. */
  followReferences?(snapshot: Snapshot, site: Site, view: View, references: Terms): FollowedReferences;
  /** What the dialect finds in a use of a registered name. With `isWhole`, the arguments get no other check. */
  judgeName?(
    snapshot: Snapshot,
    site: Site,
    view: View,
    name: Name,
    entries: readonly Entry[],
  ): (ArgumentJudgement & { readonly isWhole?: boolean }) | undefined;
  /** The shape of an expression that holds the result of one of the dialect's calls. */
  resultAt?(snapshot: Snapshot, node: ts.Node): Shape | undefined;
  /** What the handlers get of a call's arguments, where something on the way may change them. */
  argumentsInTransit?(snapshot: Snapshot, site: Site, entries: readonly Entry[], sent: ArgumentShapes): Arriving;
  /** Why a name that no entry has may be registered all the same, or may never be called. */
  whyOpen?(snapshot: Snapshot, view: View, name: string, site: Site | undefined): Openness | undefined;
  /** Whether a call may get to a listener that stands in this file, where the platform runs files in different places. */
  mayHear?(files: Files, listeningFile: string, site: Site): boolean;
  /** What is wrong in a file apart from its sites, and its calls that go through no registry. */
  checkFile?(snapshot: Snapshot, file: string): { faults: DialectFault[]; calls: JudgedCall[] };
  /** Whether a registration may leave room for a later one of the same name, although their table is unique. */
  mayCoexist?(earlier: Site, later: Site): boolean;
  /** Whether something around the handlers of a view may turn their results into promises. */
  mayDeferResults?(snapshot: Snapshot, view: View): boolean;
  /** What could stand at the cursor in a string. */
  choicesAt?(snapshot: Snapshot, file: string, offset: number, typed: Typed): Choice[];
  /** The stretches of a site's strings that mean something and are no names. */
  partsOf?(snapshot: Snapshot, site: Site): StringPart[];
  /** How a name is written and what it does, where the platform itself provides it. */
  describeBuiltIn?(site: Site, name: string): { readonly code: string; readonly text: string } | undefined;
  /** The names that the host registers itself. */
  hostNames?(): HostNames;
  /** What to say of an unknown name, where the dialect knows how it came to be unregistered. */
  explainUnknown?(snapshot: Snapshot, name: string): Pick<Fault, "message" | "related"> | undefined;
  /** What a message calls the sites of one role, where the callee of their rule would mislead. */
  describeSites?(role: Role, table: string): string;
  /** What a rename has to change in another language beside the sites of a name, or why it must not happen. */
  furtherSpellings?(snapshot: Snapshot, family: readonly Entry[], newName: string | undefined): Place[] | Remark;
  /** Why a table cannot hold a name. */
  nameRefusal?(table: string, name: string): string | undefined;
  readonly registration?: RegistrationCode;
  refactoringsAt?(snapshot: Snapshot, file: string, offset: number): { title: string; edits: Edit[] }[];
  /** Whether its entries can be called outside their application. */
  readonly canRun?: boolean;
}

export interface Arriving extends ArgumentShapes {
  /** Why some of the arguments are not known. */
  readonly gap?: string;
}

export interface FollowedReferences extends ArgumentShapes {
  /** For each known argument, the reference that gave it. */
  readonly givers: readonly Term[];
  readonly faults: readonly DialectFault[];
}

export interface StringPart {
  readonly kind: "option" | "position" | "value" | "separator";
  readonly place: Place;
}

/** The arguments that references stand for. Nothing is known of them in a dialect that has no code for references. */
export function followReferences(snapshot: Snapshot, site: Site, view: View, references: Terms): FollowedReferences {
  const followed = snapshot.codeOf(site.dialect).followReferences?.(snapshot, site, view, references);
  return followed ?? { known: [], open: true, givers: [], faults: [] };
}
