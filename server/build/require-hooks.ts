import Module from "node:module";
import { transformSync } from "esbuild";
import { compilationOf, findSource } from "./node-sources.js";

interface LoadingModule {
  readonly filename?: string | null;
  _compile(code: string, path: string): void;
}

/** The parts of the CommonJS loader that Node keeps for tools to replace, though its types leave them out. */
interface CommonJsLoader {
  _extensions: { ".js": (module: LoadingModule, path: string) => void };
  _resolveFilename(specifier: string, parent: LoadingModule | null | undefined, ...rest: unknown[]): string;
}

/** Makes `require` apply the build step, on a Node whose hooks do not see it. */
export function hookRequire(): void {
  const loader = Module as unknown as CommonJsLoader;
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (specifier, parent, ...rest) => {
    try {
      return resolve.call(loader, specifier, parent, ...rest);
    } catch (error) {
      const found = findSource(specifier, parent?.filename ?? undefined);
      if (!found) throw error;
      return found;
    }
  };
  // Node gives this loader every file whose extension has none of its own.
  const load = loader._extensions[".js"];
  loader._extensions[".js"] = (module, path) => {
    // An ES module has to become CommonJS, since its own imports would pass by every hook.
    const compilation = compilationOf(path, "commonjs");
    if (compilation) module._compile(transformSync(compilation.input, compilation.options).code, path);
    else load(module, path);
  };
}
