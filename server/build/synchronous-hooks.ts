import Module, { type LoadFnOutput, type ResolveFnOutput } from "node:module";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import { compilationOf, findSource, pathOf } from "./node-sources.js";

type Hook<Output> = (
  subject: string,
  context: { readonly parentURL?: string },
  next: (subject: string, context: object) => Output,
) => Output;

/** The types of Node 20 lack it. */
interface WithHooks {
  registerHooks(hooks: { resolve: Hook<ResolveFnOutput>; load: Hook<LoadFnOutput> }): void;
}

/** Earlier versions either lack `registerHooks`, or mishandle CommonJS under it. */
export function hasSynchronousHooks(): boolean {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  return major > 25 || (major === 25 && minor >= 2) || (major === 24 && minor >= 12);
}

/** Makes both `import` and `require` apply the build step. */
export function hookSynchronously(): void {
  (Module as unknown as WithHooks).registerHooks({
    resolve(specifier, context, next) {
      try {
        return next(specifier, context);
      } catch (error) {
        const found = findSource(specifier, pathOf(context.parentURL));
        if (!found) throw error;
        return { url: pathToFileURL(found).href, shortCircuit: true };
      }
    },
    load(url, context, next) {
      const compilation = compilationOf(pathOf(url));
      if (!compilation) return next(url, context);
      const { format, input, options } = compilation;
      return { format, source: transformSync(input, options).code, shortCircuit: true };
    },
  });
}
