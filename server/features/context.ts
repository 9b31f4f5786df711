import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import type { Locator } from "./locator.js";

/** What a feature needs to answer one request. It is good until the next change. */
export interface FeatureContext {
  readonly snapshot: Snapshot;
  readonly locator: Locator;
  /** Whether the reader shows Markdown. */
  readonly markdown: boolean;
}

export interface FilePosition {
  readonly file: string;
  readonly offset: number;
}
