import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { OnResolveArgs, OnResolveResult, Plugin, PluginBuild, ResolveResult } from "esbuild";
import { foldersAbove, isDeclarationFile, isInside, isInstalled, normalizePath } from "../workspace/paths.js";
import type { Preload, RunSources } from "./model.js";

export const requiredNamespace = "callsight-required";
const ownQuestion: symbol = Symbol("asked by this plugin");
const preloadPrefix = "callsight-preload:";

/** The specifier under which the bundle's entry imports what another file imports. */
export function preloadSpecifier({ specifier, importer, source }: Preload): string {
  return source ?? preloadPrefix + JSON.stringify([specifier, importer]);
}

/**
 * Bundles the workspace's files as analysis resolves them, and leaves installed packages to Node, where their
 * native addons, data files and computed imports work.
 */
export function resolvePlugin(sources: RunSources): Plugin {
  return {
    name: "callsight-resolve",
    setup(build: PluginBuild): void {
      build.onResolve({ filter: new RegExp(`^${preloadPrefix}`) }, (request) => {
        const [path, importer]: [string, string] = JSON.parse(request.path.slice(preloadPrefix.length));
        return build.resolve(path, { importer, namespace: "file", kind: request.kind, resolveDir: dirname(importer) });
      });
      build.onResolve({ filter: /./ }, async (request) => {
        if (request.pluginData === ownQuestion || isBuiltin(request.path)) return undefined;
        const { path, importer, kind, resolveDir } = request;
        const found: ResolveResult = await build.resolve(path, { importer, kind, resolveDir, pluginData: ownQuestion });
        return decide(sources, request, found.errors.length === 0 && !found.external ? found.path : undefined);
      });
      // Going through `require` lets esbuild offer every property as a named import, which Node would not.
      build.onLoad({ filter: /./, namespace: requiredNamespace }, ({ path }) => ({
        contents: `module.exports = __callsightRequire(${JSON.stringify(path)});`,
      }));
    },
  };
}

/** `undefined` leaves the import to esbuild, which applies a tsconfig only to the files that it resolves itself. */
function decide(sources: RunSources, request: OnResolveArgs, found: string | undefined): OnResolveResult | undefined {
  const source: string | undefined = workspaceFile(sources, request);
  const onDisk: string | undefined = found && normalizePath(found);
  if (source !== undefined) return source === onDisk ? undefined : { path: resolve(source) };
  if (onDisk === undefined) return unresolved(request);
  if (!isLeftToNode(sources, request, onDisk)) return undefined;
  return request.kind !== "require-call" && isEsModule(onDisk)
    ? { path: pathToFileURL(onDisk).href, external: true }
    : { path: onDisk, namespace: requiredNamespace };
}

function workspaceFile(sources: RunSources, { path, importer, namespace }: OnResolveArgs): string | undefined {
  // The entry names its modules by their absolute paths, and they may not be saved yet.
  const file: string | undefined = namespace === "file" ? sources.resolveModule(path, normalizePath(importer)) : path;
  return file === undefined || isDeclarationFile(file) ? undefined : file;
}

function unresolved({ path, kind }: OnResolveArgs): OnResolveResult {
  const ours: string | undefined = /^callsight(?:-runtime)?(?=\/|$)/.exec(path)?.[0];
  if (ours) {
    return { errors: [{ text: `The project cannot resolve "${path}". Install the package "${ours}" there.` }] };
  }
  // An optional dependency is a fault only if the code gets as far as loading it.
  if (kind !== "import-statement") return { path, external: true };
  return { errors: [{ text: `Cannot resolve "${path}".` }] };
}

function isLeftToNode(sources: RunSources, request: OnResolveArgs, file: string): boolean {
  if (file.endsWith(".node")) return true;
  if (!/\.[cm]?js$/.test(file) || request.path.startsWith(".")) return false;
  return isInstalled(file) || !sources.roots.some((root) => isInside(file, root));
}

function isEsModule(file: string): boolean {
  if (!file.endsWith(".js")) return file.endsWith(".mjs");
  for (const folder of foldersAbove(file)) {
    const manifest: string = join(folder, "package.json");
    if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, "utf8").trim()).type === "module";
  }
  return false;
}
