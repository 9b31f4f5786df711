import type { Entry, Site } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import { enclosingFunction, fileOf, placeOf } from "../../analysis/syntax/nodes.js";
import type { Place } from "../../analysis/syntax/place.js";
import { filesLoadedBy } from "../../run/loaded-files.js";
import type { RunTarget } from "../../run/model.js";
import { resolvePath } from "../../workspace/paths.js";
import type { RunRoute } from "./run-routes.js";
import { callingStatements, sideEffectImports } from "./top-level.js";

/** The site from which a run was chosen. A `RunnableCall` is one. */
export interface RunOrigin {
  readonly site: Site;
  readonly route: RunRoute;
  readonly slots: readonly object[];
}

/** All that a run of an entry loads and leaves out. Without an origin, the run starts from the registration. */
export function runTargetOf(snapshot: Snapshot, entry: Entry, origin?: RunOrigin): RunTarget | undefined {
  const { files } = snapshot;
  const leading: Place | undefined = origin?.route.leading;
  const needed: RunTarget | undefined = modulesToRun(snapshot, entry, leading);
  if (!needed) return undefined;
  const caller: string = (origin ?? entry).site.place.file;
  const config = [caller, entry.site.place.file].map((file) => files.configOf(file)).find((each) => each?.run);
  const pathOf = (written: string | undefined): string | undefined =>
    config && written !== undefined ? resolvePath(config.folder, written) : undefined;
  const target: RunTarget = {
    ...needed,
    leading,
    chosen: origin && isMadeAsWritten(origin) ? origin.site.place : undefined,
    envFile: pathOf(config?.run?.envFile),
    setup: pathOf(config?.run?.setup),
    preloads: files.embedded(caller) ? [] : sideEffectImports(snapshot, caller),
  };
  // A set-up module is written for runs, so its calls are meant.
  const loaded: string[] = filesLoadedBy(snapshot, target).filter((file) => file !== target.setup);
  return { ...target, leftOut: loaded.flatMap((file) => callingStatements(snapshot, file)) };
}

/** Whether top-level code may make the very call that the run would make, as in `const id = registry.call("f", 1)`. */
function isMadeAsWritten({ site, slots }: RunOrigin): boolean {
  const isDirect: boolean = site.role === "call" && site.steps.length === 1 && site.names.length === 1 && !site.partial;
  // The call is wrapped in a plain function, which cannot hold an `await`.
  const awaits: boolean = /\bawait\b/.test(site.call.getSourceFile().text.slice(site.place.start, site.place.end));
  return isDirect && !awaits && !enclosingFunction(site.call) && slots.every((slot) => "value" in slot);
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
