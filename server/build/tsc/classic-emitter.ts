import type { Emitter, Job, Options, Output } from "./emitter.js";

interface SourceFile {
  readonly fileName: string;
}

interface Host {
  readFile(path: string): string | undefined;
}

interface Program {
  getSourceFiles(): readonly SourceFile[];
  emit(file: SourceFile, write: (path: string, text: string, hasByteOrderMark: boolean) => void): unknown;
}

/** What is used of the package `typescript` up to version 6. */
export interface ClassicTypeScript {
  readonly sys: object;
  parseCommandLine(args: readonly string[]): Job;
  getParsedCommandLineOfConfigFile(path: string, overrides: Options, host: object): Job | undefined;
  createCompilerHost(options: Options): Host;
  createProgram(input: object): Program;
}

/** Emits with the project's own TypeScript, since version 7 has dropped some of the older targets and formats. */
export function classicEmitter(ts: ClassicTypeScript): Emitter {
  return {
    parseCommandLine: (args) => ts.parseCommandLine(args),

    parseConfig(path, overrides) {
      const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: (): void => {} };
      const job = ts.getParsedCommandLineOfConfigFile(path, overrides, host);
      if (!job) throw new Error(`Cannot read ${path}.`);
      return job;
    },

    emit({ options: configured, fileNames, projectReferences }, rewrite) {
      // tsc has judged the sources as they were written.
      const options = { ...configured, noEmitOnError: false };
      const host = ts.createCompilerHost(options);
      const { readFile } = host;
      const rewritten = new Set<string>();
      host.readFile = (path) => {
        const text = rewrite(path);
        if (text !== undefined) rewritten.add(path);
        return text ?? readFile(path);
      };
      const program = ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
      const outputs: Output[] = [];
      for (const file of program.getSourceFiles().filter(({ fileName }) => rewritten.has(fileName))) {
        program.emit(file, (path, text, hasByteOrderMark) => {
          if (/\.[cm]?jsx?(?:\.map)?$/.test(path))
            outputs.push({ path, text: (hasByteOrderMark ? "\uFEFF" : "") + text });
        });
      }
      return outputs;
    },

    dispose() {},
  };
}
