import { createFileSystemLayer } from "typescript/fs";
import type { RawCompilerOptions } from "typescript/proto";
import type { ProjectReference } from "typescript/sync";
import { Compiler } from "../../workspace/compiler.js";
import type { Emitter } from "./emitter.js";

/** Emits for a project on TypeScript 7, with Callsight's own copy, since each minor version has another API. */
export function nativeEmitter(): Emitter {
  const compiler = new Compiler(process.cwd(), { isShortLived: true });
  return {
    parseCommandLine: (args) => compiler.api.parseCommandLine(args),

    parseConfig(path, overrides) {
      const job = compiler.api.parseConfigFile(path);
      return { ...job, options: { ...job.options, ...overrides } };
    },

    emit({ options, fileNames, projectReferences = [] }, rewrite) {
      const plan = {
        rootFiles: fileNames,
        compilerOptions: options as RawCompilerOptions,
        options: { projectReferences: projectReferences as ProjectReference[] },
      };
      const written = compiler.api.createSnapshot({ createPrograms: [plan] });
      const program = written.operation.createdPrograms?.[0];
      if (!program) throw new Error("The compiler did not load the project.");
      const texts = program.getSourceFileNames().flatMap((path) => {
        const text = rewrite(path);
        return text === undefined ? [] : [[path, text] as const];
      });
      if (texts.length === 0) return [];
      const changed = texts.map(([path]) => path);
      const fileSystem = createFileSystemLayer(texts);
      const rewritten = written.update({ fileSystem, fileNotifications: { changed }, ensurePrograms: true });
      const project = rewritten.getProject(program.id);
      if (!project) throw new Error("The compiler did not load the project.");
      return [...project.program.getJavaScriptEmit(changed).outputFiles].map(([path, { text }]) => ({ path, text }));
    },

    dispose: () => compiler.stop(),
  };
}
