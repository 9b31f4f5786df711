import native, { type PlatformPath } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TransformOptions } from "esbuild";
import { isJavaScript } from "../workspace/paths.js";
import { readText } from "../workspace/read-text.js";
import { BuildStep } from "./build-step.js";

/** What esbuild is to be given so that Node can run a file. */
export interface Compilation {
  readonly format: "commonjs" | "module";
  readonly input: string;
  readonly options: TransformOptions;
}

const step = new BuildStep();

/** A linked Callsight lies outside `node_modules`, and still needs no build step. */
const ownFolder: string = fileURLToPath(new URL("../../", import.meta.url));

export function pathOf(url: string | undefined): string | undefined {
  return url?.startsWith("file:") ? fileURLToPath(url) : undefined;
}

function isSource(path: string): boolean {
  return BuildStep.appliesTo(path) && !path.startsWith(ownFolder);
}

/** Looks for a module as TypeScript would: `./a.js` for `a.ts`, no extension, and `paths`. */
export function findSource(specifier: string, importer: string | undefined): string | undefined {
  if (importer === undefined || !isSource(importer)) return undefined;
  const found = step.resolve(specifier, importer);
  return found && spelledLike(importer, found);
}

/**
 * Spells a path as Node spelled that of its importer. Node tells modules apart by their spelling, so the lower-case
 * drive letter that the workspace uses would load a module a second time.
 */
export function spelledLike(importer: string, path: string, system: PlatformPath = native): string {
  const folder = system.dirname(importer);
  const way = system.relative(folder, path);
  return system.isAbsolute(way) ? way.replace(/^[a-z]:/, (drive) => drive.toUpperCase()) : system.join(folder, way);
}

/**
 * Applies the build step, and says how to strip the types. Nothing where Node can run the file as it is.
 * `demanded` is for a loader that can run only one format.
 */
export function compilationOf(path: string | undefined, demanded?: "commonjs"): Compilation | undefined {
  const text = path !== undefined && isSource(path) ? readText(path) : undefined;
  if (path === undefined || text === undefined) return undefined;
  const built = step.transform(path, text);
  if (!built && isJavaScript(path) && !path.endsWith("x")) return undefined;
  const format = demanded ?? (isCommonJs(path, text) ? "commonjs" : "module");
  return {
    format,
    input: built ? `${built.code}\n//# sourceMappingURL=${built.map.toUrl()}` : text,
    options: {
      loader: isJavaScript(path) ? "jsx" : path.endsWith("x") ? "tsx" : "ts",
      format: format === "commonjs" ? "cjs" : "esm",
      // For this platform, esbuild lists the exports of CommonJS where Node looks for them.
      platform: "node",
      target: `node${process.versions.node}`,
      define: format === "commonjs" ? importMetaOf(path) : {},
      tsconfigRaw: { compilerOptions: step.emitOptions(path) },
      sourcefile: path,
      sourcemap: "inline",
    },
  };
}

function isCommonJs(path: string, text: string): boolean {
  if (/\.[cm][jt]s$/.test(path)) return /\.c[jt]s$/.test(path);
  if (/^\s*(?:export\s*=|import\s+[\w$]+\s*=\s*require\b)/m.test(text)) return true;
  const hasModuleSyntax = /^\s*(?:import|export)\b(?!\s*\(|\s+(?:type|interface)\s)/m.test(text);
  return !hasModuleSyntax && /\b(?:require\s*\(|module\.exports\b)/.test(text);
}

function importMetaOf(path: string): Record<string, string> {
  return {
    "import.meta.url": JSON.stringify(pathToFileURL(path).href),
    "import.meta.filename": JSON.stringify(path),
    "import.meta.dirname": JSON.stringify(native.dirname(path)),
  };
}
