import type { BuildEdits } from "../analysis/dialects/callsight/build-edits.js";
import type { Place } from "../analysis/syntax/place.js";

/** What has to be loaded to call an entry for real. */
export interface RunTarget extends RunEnvironment {
  /** The expressions that may have made the entry's registry. */
  readonly registries: readonly Place[];
  /** The modules to import, in order, for the entry and what it relies on to be registered. */
  readonly modules: readonly string[];
  /** The tsconfig or jsconfig that governs the registration. */
  readonly tsconfig: string | undefined;
  /** The expression that goes before the name, such as the type of `callAs`. It needs only its module's scope. */
  readonly leading?: Place | undefined;
}

export interface RunEnvironment {
  /** The module that is loaded first. The run fails if it does. The calls that are written in it are made. */
  readonly setup?: string | undefined;
  readonly preloads?: readonly Preload[];
  /** The working directory. It is the workspace's root by default. */
  readonly cwd?: string | undefined;
  /** The file of environment variables that the user has named. It must exist. */
  readonly envFile?: string | undefined;
  /** The files that the package loads when it starts, by paths from `cwd`. They count where there is no `envFile`. */
  readonly usualEnvFiles?: readonly string[];
  /** What the call gets as from `withContext`. */
  readonly context?: Readonly<Record<string, unknown>> | undefined;
  /** The names that the program may call by itself. */
  readonly allow?: readonly string[] | undefined;
}

/** An import that is made for its effects alone. */
export interface Preload {
  readonly specifier: string;
  /** The file from which the specifier is resolved. */
  readonly importer: string;
  /** The file of the workspace that it leads to. Nothing for a package. */
  readonly source: string | undefined;
  /** Whether it is loaded after the target's modules, because it may rely on them. */
  readonly isLate: boolean;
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
  /** The names that the user allows for this run, beside those of the target. */
  readonly allow?: readonly string[] | undefined;
}

export type OutputStream = "stdout" | "stderr";

export interface RunOptions {
  /** Whether `value` is to be JSON. A result that has no such form is then an error. */
  readonly json?: boolean | undefined;
  /** Is told the console output as it is written. The result's `output` holds the same text. */
  readonly onOutput?: ((text: string, stream: OutputStream) => void) | undefined;
  /** How long the project's code may take to load and answer. */
  readonly timeoutSeconds?: number | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Is given the path of the child's program, and answers the path of the program to start in its place. */
  readonly wrapProgram?: ((program: string) => string) | undefined;
  /** What the build step does to a file as it is now. */
  readonly buildEdits?: ((file: string) => BuildEdits) | undefined;
}

export interface RunError {
  readonly error: string;
  readonly stack?: string;
}

export interface RunValue {
  /** The result, formatted for reading. A string is its own text. */
  readonly value: string;
  /** The whole result with a line for each item, so that an editor can fold it. It is JSON where JSON loses nothing. */
  readonly document?: { readonly text: string; readonly language: "json" | "javascript" | "text" };
}

export type CallOutcome = (({ readonly ok: true } & RunValue) | ({ readonly ok: false } & RunError)) & {
  /** What the program raised outside the call, such as a port in use. Absent where it raised nothing. */
  readonly backgroundErrors?: readonly RunError[];
  /** The program's own calls that were not made, each with its place. Absent where there were none. */
  readonly heldCalls?: readonly string[];
  /** After a failure: the name of a held call that the program needed, which the user may allow. */
  readonly waitsFor?: string;
};

/** `milliseconds` is the time of the call itself or, where it never ended, of the whole attempt. */
export type RunResult = CallOutcome & { readonly output: string; readonly milliseconds: number };

export const runLimits = {
  defaultTimeoutSeconds: 30,
  /** The most characters that are kept of a result, of an error and of the console output. */
  keptCharacters: 100_000,
  /** The most characters of a result's document. */
  documentCharacters: 5_000_000,
  /** Output beyond this ends the run, since only reading it would keep the server busy. */
  floodCharacters: 20_000_000,
  /** The most held calls that a result lists. */
  heldCalls: 20,
} as const;

export const setupAdvice: string =
  "If a function such as createApp() registers it, call that function in a module of your own, and name the module " +
  'as "run.setup" in callsight.json: { "run": { "setup": "run-setup.ts" } }';

export const cancelledMessage: string = "The run was cancelled.";
