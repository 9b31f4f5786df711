import type { Callables } from "./callables.js";
import type { CheckContext } from "./checks/context.js";
import type { Indexer } from "./indexer.js";
import type { RunTarget } from "./model.js";
import type { IndexedEntry } from "./sites/records.js";
import { enclosingFunction, fileOf, placeOf } from "./syntax/nodes.js";

/** Nothing where the entry's registry is not made in the workspace, so that there is nothing to capture. */
export function runTargetOf({ indexer, callables }: CheckContext, entry: IndexedEntry): RunTarget | undefined {
  const { names, workspace } = indexer;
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
  const needed = new Set([...provisions, entry]);
  for (const each of needed) for (const called of calledBy(indexer, callables, each)) needed.add(called);
  const modules = [...creations.map(({ node }) => fileOf(node)), ...[...needed].flatMap(loaders)];
  return {
    registries: creations.map(({ node }) => placeOf(node)),
    modules: [...new Set(modules)],
    tsconfig: workspace.projectOf(entry.site.place.file).tsconfig,
  };
}

/** The entries that a handler may call by name: those that functions in its module, or in what that imports, call. */
function calledBy(indexer: Indexer, callables: Callables, entry: IndexedEntry): IndexedEntry[] {
  const callable = callables.of(entry);
  const implementation = callable.kind === "unknown" ? undefined : callable.implementation;
  const files = implementation ? [...indexer.imports.dependenciesOf(fileOf(implementation.node))] : [];
  return files
    .flatMap((file) => indexer.indexOf(file)?.sites ?? [])
    .flatMap((site) => {
      const view = site.role === "call" && enclosingFunction(site.call) ? indexer.names.viewOf(site) : undefined;
      return view ? site.names.flatMap(({ text }) => indexer.names.entriesNamed(view, text)) : [];
    });
}
