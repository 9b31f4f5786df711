import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { transform } from "esbuild";
import { isJavaScript } from "../workspace/paths.js";
import { readText } from "../workspace/read-text.js";
import { BuildStep } from "./build-step.js";

const step = new BuildStep();

function sourcePathOf(url: string | undefined): string | undefined {
  const path = url?.startsWith("file:") ? fileURLToPath(url) : undefined;
  return path !== undefined && BuildStep.appliesTo(path) ? path : undefined;
}

/** What Node cannot find is looked for as TypeScript would: `./a.js` for `a.ts`, no extension, and `paths`. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    const importer = sourcePathOf(context.parentURL);
    const found = importer && step.resolve(specifier, importer);
    if (!found) throw error;
    return { url: pathToFileURL(found).href, shortCircuit: true };
  }
};

/** Applies the build step, and strips the types, which Node 20 cannot. */
export const load: LoadHook = async (url, context, next) => {
  const path = sourcePathOf(url);
  const text = path && readText(path);
  if (!path || text === undefined) return next(url, context);
  const built = step.transform(path, text);
  const isPlain = isJavaScript(path) && !path.endsWith("x");
  if (!built && isPlain) return next(url, context);
  const isCommonJs =
    /\.c[jt]s$/.test(path) ||
    (!/\.m[jt]s$/.test(path) &&
      /\b(?:require\s*\(|module\.exports\b)/.test(text) &&
      !/^\s*(?:import|export)\b/m.test(text));
  const map = built && `\n//# sourceMappingURL=${built.map.toUrl()}`;
  const { code } = await transform(built ? built.code + map : text, {
    loader: isJavaScript(path) ? "jsx" : path.endsWith("x") ? "tsx" : "ts",
    format: isCommonJs ? "cjs" : "esm",
    target: `node${process.versions.node}`,
    tsconfigRaw: { compilerOptions: step.emitOptions(path) },
    sourcefile: path,
    sourcemap: "inline",
  });
  return { format: isCommonJs ? "commonjs" : "module", source: code, shortCircuit: true };
};
