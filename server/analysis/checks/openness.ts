import { isTest } from "../../workspace/paths.js";
import { defaultTable } from "../dialects/dialect.js";
import { fits, type View } from "../name-index.js";
import type { IndexedSite } from "../sites/records.js";
import type { CheckContext } from "./context.js";

/** Why a name that no entry has may be registered all the same. */
export interface Openness {
  readonly reason: string;
  /** Whether even a near miss must pass. */
  readonly quiet: boolean;
}

export function opennessOf(
  { indexer }: CheckContext,
  view: View,
  name: string,
  site?: IndexedSite,
): Openness | undefined {
  const { names, workspace } = indexer;
  const { definition, reach } = view;
  const open = (reason: string): Openness => ({ reason, quiet: false });
  const listed = [definition, ...workspace.configs()].flatMap(({ externalNames = [] }) => externalNames);
  if (listed.some((pattern) => pattern === name || (pattern.includes("*") && fits(name, pattern.split("*"))))) {
    return { reason: "the name is listed as external", quiet: true };
  }
  if (workspace.unreadFiles().length > 0) return { reason: "a file is too large to read", quiet: true };
  const openings = names.openings(view, name);
  const meant = openings.find(({ parts, quiet }) => quiet || parts.length === 1);
  if (openings[0])
    return { reason: `the registry is open: ${(meant ?? openings[0]).reason}`, quiet: meant !== undefined };
  if (site?.rule.open) return open("it may reach another application");
  if (reach.origins.some(({ foreign }) => foreign)) return open("the registry comes from an installed package");
  if (definition.registry) {
    const isOutside = reach.origins.some(
      ({ creation }) => creation && !workspace.contains(creation.node.getSourceFile().fileName),
    );
    const isUnmade = reach.untraced && names.registries(definition).length === 0;
    return isOutside || isUnmade ? open("the registry is made outside the workspace") : undefined;
  }
  if (definition.open && !isOwn(indexer, view, name)) return open("others register names in this registry too");
  if (
    !Object.keys(definition.tables ?? { [defaultTable]: {} }).some(
      (table) => names.entries({ ...view, table }).length > 0,
    )
  ) {
    return open("the workspace registers no name of this kind");
  }
  return site && isTest(workspace.relative(site.place.file)) ? open("a test may mock the registry") : undefined;
}

/** In a registry that others share: whether the application's `package.json` lays claim to a name. */
function isOwn({ names, workspace }: CheckContext["indexer"], view: View, name: string): boolean {
  if (!view.definition.manifest) return false;
  if (names.isDeclared(view, name)) return true;
  return view.reach.origins.some(({ folder }) => {
    const manifest = folder ? workspace.manifestOf(`${folder}/_`) : undefined;
    const { extensionDependencies = [], extensionPack = [] } = manifest?.json ?? {};
    // Extensions that work together often share a prefix.
    const standsAlone = [extensionDependencies, extensionPack].flat().length === 0;
    return standsAlone && manifest?.name !== undefined && name.startsWith(`${manifest.name}.`);
  });
}
