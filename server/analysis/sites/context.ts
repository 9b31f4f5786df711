import type { Dialect } from "../dialects/dialect.js";
import type { FunctionNode } from "../syntax/nodes.js";
import type { Types } from "../types/types.js";
import type { Evaluation } from "../values/evaluation.js";
import type { Forward, RegistryOrigin } from "./records.js";
import type { Rules } from "./rules.js";

/** What finding the sites of one file takes from the rest of the analysis. */
export interface ScanContext {
  readonly evaluation: Evaluation;
  readonly types: Types;
  readonly rules: Rules;
  /** The words that can name a site's callee. */
  readonly vocabulary: ReadonlySet<string>;
  forwardsOf(fn: FunctionNode): readonly Forward[];
  forwardsNamed(word: string): readonly Forward[];
  /** The registries that a file's sites belong to, in a dialect that has one for each application. */
  applicationsOf(dialect: Dialect, file: string): readonly RegistryOrigin[];
}
