import { stringsIn, valueAt } from "../../workspace/packages.js";
import type { Files } from "../store/files.js";
import { fileOf } from "../syntax/nodes.js";
import { defaultTable } from "./dialect.js";
import type { Names, View } from "./name-index.js";
import { NamePattern } from "./name-pattern.js";
import type { Site } from "./records.js";

/** Why a name that no entry has may be registered all the same. */
export interface Openness {
  readonly reason: string;
  /** Whether even a near miss must pass. */
  readonly quiet: boolean;
}

interface Asker {
  readonly names: Names;
  readonly files: Files;
}

export function opennessOf(asker: Asker, view: View, name: string, site?: Site): Openness | undefined {
  const { names, files } = asker;
  const { dialect, reach } = view;
  const open = (reason: string): Openness => ({ reason, quiet: false });
  const listed = [dialect, ...files.configs()].flatMap(({ externalNames = [] }) => externalNames);
  if (listed.some((pattern) => NamePattern.parse(pattern).matches(name))) {
    return { reason: "the name is listed as external", quiet: true };
  }
  if (files.unread().length > 0) return { reason: "a file is too large to read", quiet: true };
  const openings = names.openings(view, name).filter(({ hears }) => !hears || !site || hears.includes(site.method));
  const meant = openings.find(({ pattern, quiet }) => quiet || pattern.wholeName !== undefined);
  if (openings[0]) {
    return { reason: `the registry is open: ${(meant ?? openings[0]).reason}`, quiet: meant !== undefined };
  }
  if (site?.rule.open) return open("it may reach another application");
  if (reach.origins.some(({ foreign }) => foreign)) return open("the registry comes from an installed package");
  if (dialect.open && !isOwn(asker, view, name)) return open("others register names in this registry too");
  if (dialect.registry) {
    const isOutside = reach.origins.some(({ creation }) => creation && !files.contains(fileOf(creation.node)));
    const isUnmade = reach.untraced && names.registries(dialect).length === 0;
    return isOutside || isUnmade ? open("the registry is made outside the workspace") : undefined;
  }
  const tables = Object.keys(dialect.tables ?? { [defaultTable]: {} });
  if (!tables.some((table) => names.hasEntries({ ...view, table }))) {
    return open("the workspace registers no name of this kind");
  }
  return site && files.isTest(site.place.file) ? open("a test may mock the registry") : undefined;
}

/** In a registry that others share: whether the application's `package.json` lays claim to a name. */
function isOwn({ names, files }: Asker, view: View, name: string): boolean {
  if (names.isDeclared(view, name)) return true;
  const rule = view.dialect.manifest?.ownPrefix;
  if (!rule) return false;
  return view.reach.origins.some(({ folder }) => {
    const json = folder ? files.manifestOf(`${folder}/_`)?.json : undefined;
    const prefix = valueAt(json, rule.path);
    const lapses = rule.unless?.some((path) => stringsIn(valueAt(json, path)).length > 0);
    return !lapses && typeof prefix === "string" && name.startsWith(prefix + rule.separator);
  });
}
