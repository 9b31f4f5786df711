import { parse } from "jsonc-parser";
import { withinDepthLimit } from "./json-document.js";
import { folderOf, isInside, joinPath } from "./paths.js";

/** A `package.json`, as far as it is understood. */
export interface Manifest {
  readonly path: string;
  readonly folder: string;
  readonly name: string | undefined;
  readonly json: Readonly<Record<string, unknown>>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function parseManifest(path: string, text: string): Manifest {
  const parsed: unknown = parse(withinDepthLimit(text).text);
  const json = isRecord(parsed) ? parsed : {};
  return { path, folder: folderOf(path), name: typeof json.name === "string" ? json.name : undefined, json };
}

/** The value under a dotted path such as `engines.vscode`. */
export function valueAt(json: unknown, path: string): unknown {
  return path.split(".").reduce((at, key) => (isRecord(at) && Object.hasOwn(at, key) ? at[key] : undefined), json);
}

export function dependsOn({ json }: Manifest, names: readonly string[]): boolean {
  const lists = [json.dependencies, json.devDependencies, json.peerDependencies, json.optionalDependencies];
  return lists.some((list) => isRecord(list) && names.some((name) => Object.hasOwn(list, name)));
}

/** The lowest major version of TypeScript that the nearest package to depend on it allows. */
export function typeScriptVersion(manifests: readonly Manifest[], folder: string): number | undefined {
  const range = manifests
    .filter((manifest) => isInside(folder, manifest.folder))
    .sort((a, b) => b.folder.length - a.folder.length)
    .map(({ json }) => valueAt(json, "devDependencies.typescript") ?? valueAt(json, "dependencies.typescript"))
    .find((each) => typeof each === "string");
  const majors = range?.split("||").map((each) => Number(/^(?:npm:.+@)?[\s^~>=v]*(\d+)/.exec(each)?.[1] ?? 0));
  return majors && Math.min(...majors);
}

/**
 * Path mappings that lead from a workspace package's name to its sources. They hold whether or not the package
 * is built or linked, so that a registry reached through its package and through a relative path is one.
 */
export function packagePaths(
  manifest: Manifest,
  conditions: readonly string[],
  sourcesOf: (output: string) => string[],
): Record<string, string[]> {
  const { name, folder, json } = manifest;
  if (!name) return {};
  const locate = (targets: unknown): string[] =>
    // The targets of other conditions come last, for a package whose chosen one is not built and has no known source.
    [...new Set([targets].flat().flatMap((each) => [...targetsUnder(conditions, each), ...stringsIn(each)]))].flatMap(
      (target) => sourcesOf(joinPath(folder, target)),
    );
  const subpaths = isRecord(json.exports) ? Object.entries(json.exports).filter(([key]) => key.startsWith(".")) : [];
  const main = subpaths.length > 0 ? subpaths.find(([key]) => key === ".")?.[1] : json.exports;
  return {
    [`${name}/*`]: [...sourcesOf(`${folder}/*`), `${folder}/src/*`],
    ...Object.fromEntries(subpaths.map(([key, targets]) => [name + key.slice(1), locate(targets)])),
    [name]: locate([main, json.source, json.module, json.main, json.types, "index", "src/index"]),
  };
}

/** The targets whose conditions hold, in the package's order. */
function targetsUnder(conditions: readonly string[], value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => targetsUnder(conditions, each));
  if (!isRecord(value)) return stringsIn(value);
  const holds = (key: string): boolean => ["types", "import", "default", ...conditions].includes(key);
  return Object.entries(value).flatMap(([key, each]) => (holds(key) ? targetsUnder(conditions, each) : []));
}

export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}
