import { posix } from "node:path";
import { type ConfigOutline, pathIn } from "./config-outline.js";
import { isRecord, type Manifest, stringsIn } from "./packages.js";

/** Where a specifier that is not relative may lead, by `paths`, `baseUrl` and a package's `imports`. */
export function aliasTargets(
  specifier: string,
  outlines: readonly ConfigOutline[],
  manifest: Manifest | undefined,
): string[] {
  const imports = specifier.startsWith("#") ? manifest?.json.imports : undefined;
  return [
    ...outlines.flatMap(({ folder, baseUrl, paths }) => [
      ...(paths ? substitute(specifier, paths.patterns).map((to) => pathIn(baseUrl ?? paths.folder, to, folder)) : []),
      ...(baseUrl ? [posix.join(baseUrl, specifier)] : []),
    ]),
    ...(manifest && isRecord(imports)
      ? substitute(specifier, imports).map((to) => posix.join(manifest.folder, to))
      : []),
  ];
}

function substitute(specifier: string, patterns: Readonly<Record<string, unknown>>): string[] {
  return Object.entries(patterns).flatMap(([pattern, targets]) => {
    const [prefix = "", suffix] = pattern.split("*");
    if (suffix === undefined) return pattern === specifier ? stringsIn(targets) : [];
    if (!specifier.startsWith(prefix) || !specifier.endsWith(suffix)) return [];
    const middle = specifier.slice(prefix.length, specifier.length - suffix.length);
    return stringsIn(targets).map((target) => target.replace("*", () => middle));
  });
}
