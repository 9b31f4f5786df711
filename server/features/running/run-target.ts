import type { Entry } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { enclosingFunction, fileOf, placeOf } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import type { RunTarget } from "../../run/model.js";
import { environmentOf } from "./run-environment.js";

/** All that a run of an entry loads. `leading` is what a call passes before the name, such as the type of `callAs`. */
export function runTargetOf(snapshot: Snapshot, entry: Entry, leading?: Place): RunTarget | undefined {
  const needed: RunTarget | undefined = modulesToRun(snapshot, entry, leading);
  return needed && { ...needed, leading, ...environmentOf(snapshot, entry, needed.modules) };
}

/** Nothing where the entry's registry is not made in the workspace, so that there is nothing to capture. */
export function modulesToRun(snapshot: Snapshot, entry: Entry, leading: Place | undefined): RunTarget | undefined {
  const { names, files } = snapshot;
  const view = names.viewOf(entry.site);
  if (!view || !snapshot.codeOf(view.dialect).canRun) return undefined;
  const origins = view.reach.origins.length > 0 ? view.reach.origins : names.registries(view.dialect);
  const creations = origins.flatMap(({ creation }) => creation ?? []);
  if (creations.length === 0) return undefined;
  const provisions = Object.keys(view.dialect.tables ?? {}).flatMap((table) =>
    table === view.table ? [] : names.entries({ ...view, table }),
  );
  // A function that is handed its registry does nothing until the module that hands it over has run.
  const loaders = ({ site }: Entry): string[] => [
    site.place.file,
    ...names
      .flowsTo(site.key)
      .filter(({ receiver }) => receiver.origins.length > 0)
      .map(({ file }) => file),
  ];
  const needed = new Set([...provisions, entry]);
  for (const each of needed) for (const called of calledBy(snapshot, each)) needed.add(called);
  const modules = [...creations.map(({ node }) => fileOf(node)), ...[...needed].flatMap(loaders)];
  if (leading) modules.push(leading.file);
  // Only its framework can load a component.
  if (modules.some((file) => files.embedded(file))) return undefined;
  return {
    registries: creations.map(({ node }) => placeOf(node)),
    modules: [...new Set(modules)],
    tsconfig: files.tsconfigOf(entry.site.place.file),
  };
}

/** The entries that a handler may call by name: those that functions in its module, or in what that imports, call. */
function calledBy(snapshot: Snapshot, entry: Entry): Entry[] {
  const callable = snapshot.callables.of(entry);
  const implementation = callable.kind === "unknown" ? undefined : callable.implementation;
  const functions = [
    ...(callable.kind === "plain" ? callable.wrappers : []),
    ...(implementation ? [implementation] : []),
  ];
  const modules = new Set(functions.flatMap(({ node }) => [...snapshot.files.dependenciesOf(fileOf(node))]));
  return [...modules]
    .flatMap((file) => snapshot.names.indexOf(file)?.sites ?? [])
    .flatMap((site) => {
      const view = site.role === "call" && enclosingFunction(site.call) ? snapshot.names.viewOf(site) : undefined;
      return view ? site.names.flatMap(({ text }) => snapshot.names.entriesNamed(view, text)) : [];
    });
}
