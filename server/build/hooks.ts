// The hooks for `import` on a Node whose hooks run in a thread of their own. They do not see `require`.
import type { LoadHook, ResolveHook } from "node:module";
import { pathToFileURL } from "node:url";
import { transform } from "esbuild";
import { compilationOf, findSource, pathOf } from "./node-sources.js";

export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    const found = findSource(specifier, pathOf(context.parentURL));
    if (!found) throw error;
    return { url: pathToFileURL(found).href, shortCircuit: true };
  }
};

export const load: LoadHook = async (url, context, next) => {
  const compilation = compilationOf(pathOf(url));
  if (!compilation) return next(url, context);
  const { format, input, options } = compilation;
  const { code } = await transform(input, options);
  return { format, source: format === "commonjs" ? withRealRequire(code) : code, shortCircuit: true };
};

/**
 * CommonJS that comes from a hook gets an imitation of `require`, which has no cache and cannot load an ES module.
 * So the module is compiled once more, by its own method. The copy that never runs is where Node finds the exports.
 */
function withRealRequire(code: string): string {
  const inert = code.replace(/^#!.*/, "").replace(/^\/\/# sourceMappingURL=.*\s*$(?![\s\S])/m, "");
  return `module._compile(${JSON.stringify(code)}, __filename); module.loaded = true; () => {\n${inert}\n};`;
}
