import type { BuildEdits } from "../analysis/dialects/callsight/build-edits.js";
import type { Place } from "../analysis/syntax/place.js";

/** What has to be loaded to call an entry for real. */
export interface RunTarget {
  /** The expressions that may have made the entry's registry. */
  readonly registries: readonly Place[];
  /** The modules to import, in order, for the entry and what it relies on to be registered. */
  readonly modules: readonly string[];
  /** The tsconfig or jsconfig that governs the registration. */
  readonly tsconfig: string | undefined;
}

/** What a run reads from the workspace. */
export interface RunSources {
  readonly roots: readonly string[];
  readonly buffers: ReadonlyMap<string, string>;
  text(path: string): string | undefined;
  resolveModule(specifier: string, fromFile: string): string | undefined;
}

/** One call to make through a real registry. */
export interface Call {
  readonly target: RunTarget;
  /** The registry's method, such as `call` or `callWith`. */
  readonly method: string;
  readonly name: string;
  readonly args: readonly unknown[];
}

export interface RunOptions {
  /** How long the project's code may take to load and answer. */
  readonly timeoutSeconds?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  /** What the build step does to a file as it is now. */
  readonly buildEdits?: ((file: string) => BuildEdits) | undefined;
}

export type CallOutcome =
  | { readonly ok: true; readonly value: string }
  | { readonly ok: false; readonly error: string; readonly stack?: string };

/** `milliseconds` is the time of the call itself or, where it never ended, of the whole attempt. */
export type RunResult = CallOutcome & { readonly output: string; readonly milliseconds: number };

export const runLimits = {
  defaultTimeoutSeconds: 30,
  /** The most characters that are kept of a result, of an error and of the console output. */
  keptCharacters: 100_000,
  /** Output beyond this ends the run, since only reading it would keep the server busy. */
  floodCharacters: 20_000_000,
} as const;

export const cancelledMessage: string = "The run was cancelled.";
