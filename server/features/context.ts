import type { Analysis } from "../analysis/analysis.js";
import type { Locator } from "./locator.js";

/** What a feature needs to answer one request. */
export interface FeatureContext {
  readonly analysis: Analysis;
  readonly locator: Locator;
  /** Whether the reader shows Markdown. */
  readonly markdown: boolean;
}

export interface FilePosition {
  readonly file: string;
  readonly offset: number;
}
