import { within } from "../../../shared/analysis.js";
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
  return origins.some(({ folder }) => {
    const json = folder ? files.manifestOf(`${folder}/_`)?.json : undefined;
    const prefix = valueAt(json, rule.path);
    const lapses = rule.unless?.some((path) => stringsIn(valueAt(json, path)).length > 0);
    return !lapses && typeof prefix === "string" && name.startsWith(prefix + rule.separator);
  });
}

/** Whether the application registers or declares a name of an unproven site, or registers one that is an edit away. */
export function isProvenByName(names: Names, site: Site): boolean {
  const view: View = { dialect: site.dialect, table: site.table, reach: { ...site.receiver, varies: false } };
  return site.names.some(({ text }) => {
    const isNear = (known: string): boolean => within(text, 0, known, 0, 1);
    return names.isDeclared(view, text) || names.chooseName(view, (known) => known.find(isNear)) !== undefined;
  });
}
