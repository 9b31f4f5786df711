import type { Indexer } from "./indexer.js";
import type { RunTarget } from "./model.js";
import type { IndexedEntry } from "./sites/records.js";
import { fileOf, placeOf } from "./syntax/nodes.js";

/** Nothing where the entry's registry is not made in the workspace, so that there is nothing to capture. */
export function runTargetOf({ names, workspace }: Indexer, entry: IndexedEntry): RunTarget | undefined {
  const view = names.viewOf(entry.site);
  if (!view?.definition.registry) return undefined;
  const origins = view.reach.origins.length > 0 ? view.reach.origins : names.registries(view.definition);
  const creations = origins.flatMap(({ creation }) => creation ?? []);
  if (creations.length === 0) return undefined;
  const provisions = Object.keys(view.definition.tables ?? {}).flatMap((table) =>
    table === view.table ? [] : names.entries({ ...view, table }),
  );
  // A function that is handed its registry does nothing until the module that hands it over has run.
  const loaders = ({ site }: IndexedEntry): string[] => [
    site.place.file,
    ...names
      .flowsTo(site.key)
      .filter(({ receiver }) => receiver.origins.length > 0)
      .map(({ file }) => file),
  ];
  const modules = [...creations.map(({ node }) => fileOf(node)), ...loaders(entry), ...provisions.flatMap(loaders)];
  return {
    registries: creations.map(({ node }) => placeOf(node)),
    modules: [...new Set(modules)],
    tsconfig: workspace.projectOf(entry.site.place.file).tsconfig,
  };
}
