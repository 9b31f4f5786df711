import { within } from "../../../shared/analysis.js";
import type { Manifest } from "../../workspace/packages.js";
import { stringsIn, valueAt } from "../../workspace/packages.js";
import type { Dialect } from "../sites/dialect.js";
import type { Files } from "../store/files.js";
import type { Names, View } from "./name-index.js";
import type { RegistryOrigin, Site } from "./records.js";

/** Whether a name starts as only the application's own do, in a registry that others share. */
export function hasOwnPrefix(
  files: Files,
  dialect: Dialect,
  origins: readonly RegistryOrigin[],
  name: string,
): boolean {
  const rule = dialect.manifest?.ownPrefix;
  if (!rule) return false;
  return manifestsWithPrefix(files, dialect, origins).some(({ json }) => {
    const prefix = valueAt(json, rule.path);
    return typeof prefix === "string" && name.startsWith(prefix + rule.separator);
  });
}

/** For each application that has one, the first segment that most of its declared names share, with its separator. */
export function usualPrefixes(names: Names, files: Files, { dialect, reach }: View): string[] {
  const separator = dialect.manifest?.ownPrefix?.separator ?? "";
  return manifestsWithPrefix(files, dialect, reach.origins).flatMap(({ path }) => {
    const prefixes = (names.indexOf(path)?.sites ?? [])
      .flatMap((site) => (site.dialect === dialect && site.listing?.declares ? site.names : []))
      .map(({ text }) => (text.includes(separator) ? text.slice(0, text.indexOf(separator) + separator.length) : ""));
    const isUsual = (prefix: string): boolean =>
      prefixes.filter((each) => each === prefix).length > Math.max(1, prefixes.length / 2);
    return [...new Set(prefixes)].filter((prefix) => prefix !== "" && isUsual(prefix));
  });
}

/** The `package.json` of each application for which the dialect's rule of an own prefix holds. */
function manifestsWithPrefix(files: Files, dialect: Dialect, origins: readonly RegistryOrigin[]): Manifest[] {
  const rule = dialect.manifest?.ownPrefix;
  return origins
    .flatMap(({ folder }) => (rule && folder && files.manifestOf(`${folder}/_`)) || [])
    .filter(({ json }) => !rule?.unless?.some((path) => stringsIn(valueAt(json, path)).length > 0));
}

/** Whether the application registers or declares a name of an unproven site, or registers one that is an edit away. */
export function isProvenByName(names: Names, site: Site): boolean {
  const view: View = { dialect: site.dialect, table: site.table, reach: { ...site.receiver, varies: false } };
  return site.names.some(({ text }) => {
    const isNear = (known: string): boolean => within(text, 0, known, 0, 1);
    return names.isDeclared(view, text) || names.chooseName(view, (known) => known.find(isNear)) !== undefined;
  });
}
