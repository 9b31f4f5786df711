import type { Entry } from "../../analysis/index/records.js";
import type { Snapshot } from "../../analysis/snapshot/snapshot.js";
import type { Files } from "../../analysis/store/files.js";
import type { Preload, RunEnvironment } from "../../run/model.js";
import type { Config } from "../../workspace/config.js";
import { dependsOn, type Manifest, valueAt } from "../../workspace/packages.js";
import { folderOf, resolvePath } from "../../workspace/paths.js";
import { callersOf } from "../callers.js";
import { sideEffectImports } from "./top-level.js";

const envFileFlag: RegExp = /--env-file(?:-if-exists)?[= ]+(?:"([^"]+)"|'([^']+)'|([^\s;&|]+))/g;
/** As in `process.env.TZ = "UTC"` and `globalThis.fetch ??= fetch`. */
const setsGlobal: RegExp = /\b(?:process\.env|globalThis|global)\.\w+\s*(?:\?\?|\|\|)?=(?!=)/;
/** As in `dotenv.config({ path: ".env.test" })`. */
const ownEnvFile: RegExp = /\bconfig\(\s*\{[^}]*\bpath\b/;

/**
 * The surroundings of a run. They follow from the entry alone, and never from where the run was chosen, so a call, the
 * lens, the view and the command line all give the same.
 */
export function environmentOf(snapshot: Snapshot, entry: Entry, modules: readonly string[]): RunEnvironment {
  const { files } = snapshot;
  const home: string = entry.site.place.file;
  const callers: string[] = [...new Set(callersOf(snapshot, entry).map(({ file }) => file))].filter(
    (file) => file !== home && !files.isTest(file) && !files.embedded(file),
  );
  const config: Config | undefined = [home, ...callers].map((file) => files.configOf(file)).find((each) => each?.run);
  const { envFile, setup, context, allow } = config?.run ?? {};
  const pathOf = (written: string | undefined): string | undefined =>
    config && written !== undefined ? resolvePath(config.folder, written) : undefined;
  const manifest: Manifest | undefined = files.manifestOf(home);
  const tsconfig: string | undefined = files.tsconfigOf(home);
  const cwd: string | undefined = manifest?.folder ?? files.configOf(home)?.folder ?? (tsconfig && folderOf(tsconfig));
  const started: string[] = manifest ? envFilesOfScripts(manifest) : [];
  return {
    cwd,
    envFile: pathOf(envFile),
    usualEnvFiles: started.length === 0 && needsDotenv(snapshot, home, callers, modules) ? [".env"] : started,
    setup: pathOf(setup),
    preloads: [...preloadsOfCallers(snapshot, callers), ...sideEffectImports(snapshot, home)],
    context,
    allow,
  };
}

/** `dev` goes before `start`, which may name the settings of production. */
function envFilesOfScripts({ json }: Manifest): string[] {
  const named: string[][] = ["dev", "start"].map((script) =>
    [...String(valueAt(json, `scripts.${script}`)).matchAll(envFileFlag)].map((match) => match.slice(1).join("")),
  );
  return named.find((list) => list.length > 0) ?? [];
}

/** Not where a module of the run names a file of its own, since dotenv would not replace what `.env` had set. */
function needsDotenv({ files }: Snapshot, home: string, callers: string[], modules: readonly string[]): boolean {
  const loaded: string[] = modules.flatMap((file) => [...files.dependenciesOf(file)]);
  if (loaded.some((file) => importsDotenv(files, file) && ownEnvFile.test(files.code(file)))) return false;
  const manifest: Manifest | undefined = files.manifestOf(home);
  // In a monorepo, only the root may list the dependency.
  return (
    (manifest && dependsOn(manifest, ["dotenv"])) ||
    [...files.loadersOf(home), ...callers].some((file) => importsDotenv(files, file))
  );
}

/**
 * A package such as `reflect-metadata` is loaded where any caller imports it. A module of the project may do anything,
 * as a script's `import "./drop-tables.js"` does. So it is loaded only where the name is never called without it, and
 * it is there to register names or to set up the environment.
 */
function preloadsOfCallers(snapshot: Snapshot, callers: readonly string[]): Preload[] {
  const lists: Preload[][] = callers.map((file) => sideEffectImports(snapshot, file));
  const isInAll = ({ source }: Preload): boolean => lists.every((list) => list.some((each) => each.source === source));
  const setsUp = (file: string): boolean =>
    snapshot.names.sitesIn(file).some(({ role }) => role === "registration") ||
    importsDotenv(snapshot.files, file) ||
    setsGlobal.test(snapshot.files.code(file));
  const wanted: Preload[] = lists
    .flat()
    .filter((preload) => preload.source === undefined || (isInAll(preload) && setsUp(preload.source)));
  return [...new Map(wanted.map((preload) => [preload.source ?? preload.specifier, preload])).values()];
}

function importsDotenv(files: Files, file: string): boolean {
  return files.importsOf(file).some(({ specifier }) => /^dotenv(\/|$)/.test(specifier));
}
