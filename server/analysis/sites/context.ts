import type { Types } from "../checker/types.js";
import type { Evaluation } from "../flow/evaluation.js";
import type { Terms, Value } from "../flow/values/value.js";
import type { Forward, RegistryOrigin, Relay, Route, Site } from "../index/records.js";
import type { Files } from "../store/files.js";
import type { FunctionNode } from "../syntax/nodes.js";
import type { Dialect } from "./dialect.js";
import type { ForeignReader } from "./foreign-site.js";
import type { Naming } from "./names.js";
import type { Rules } from "./rules.js";

/** What a dialect's code adds to the search for sites, where its data cannot say it. */
export interface IndexingCode {
  /** Whether a call that matches one of the dialect's rules is no site all the same. */
  disowns?(evaluation: Evaluation, route: Route): boolean;
  /** Reads the registrations that stand in another language. */
  readonly foreign?: ForeignReader;
  /** Further words that make a file worth reading. */
  readonly words?: readonly string[];
  /** The function that a value stands for, where one of the dialect's own functions has wrapped it. */
  unwrapHandler?(evaluation: Evaluation, handler: Value): Value | undefined;
  /** What a call registers, where its rule takes a `service`. */
  serviceNamings?(context: ScanContext, route: Route, args: Terms): Naming[];
  /** The sites that stand inside the arguments of another. */
  sitesInside?(evaluation: Evaluation, site: Site): Site[];
}

/** What finding the sites of one file takes from the rest of the analysis. */
export interface ScanContext {
  readonly files: Files;
  readonly evaluation: Evaluation;
  readonly types: Types;
  readonly rules: Rules;
  /** The code of the dialects that are switched on. */
  readonly code: readonly IndexingCode[];
  forwardsOf(fn: FunctionNode): readonly Forward[];
  forwardsNamed(word: string): readonly Forward[];
  relaysOf(fn: FunctionNode): readonly Relay[];
  /** Whether a wrapper, or a registry's own method, goes by this word somewhere. */
  hasWrappersNamed(word: string): boolean;
  hasRelaysNamed(word: string): boolean;
  /** The properties by which the listeners of one table tell messages apart. */
  nameKeysIn(table: string): readonly string[];
  /** The registries that a file's sites belong to, in a dialect that has one for each application. */
  applicationsOf(dialect: Dialect, file: string): readonly RegistryOrigin[];
}
