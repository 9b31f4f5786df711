/** The options that the build step reads. The others are only handed back to the compiler. */
export interface Options {
  readonly project?: string | undefined;
  readonly sourceRoot?: string | undefined;
  readonly noEmit?: boolean | undefined;
  readonly noEmitOnError?: boolean | undefined;
  readonly emitDeclarationOnly?: boolean | undefined;
}

/** What a command line or a tsconfig asks tsc to compile. */
export interface Job {
  readonly options: Options;
  readonly fileNames: readonly string[];
  readonly projectReferences?: readonly { readonly path: string }[] | undefined;
}

export interface Output {
  readonly path: string;
  readonly text: string;
}

/** The part of a compiler that the build step needs, for each generation of TypeScript. */
export interface Emitter {
  parseCommandLine(args: readonly string[]): Job;
  parseConfig(path: string, overrides: Options): Job;
  /**
   * Gives the JavaScript and its source maps, and writes nothing. `rewrite` is asked about each source of the program,
   * and only those for which it has another text are emitted.
   */
  emit(job: Job, rewrite: (path: string) => string | undefined): Output[];
  dispose(): void;
}
