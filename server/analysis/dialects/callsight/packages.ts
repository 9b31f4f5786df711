import { dependsOn } from "../../../workspace/packages.js";
import { isExport, type Value } from "../../flow/values/value.js";
import type { Files } from "../../store/files.js";

const fullPackage = "callsight";
const runtimePackage = "callsight-runtime";

/** The packages that hold the engine. Each has the same exports and the same subpaths for it. */
export const enginePackages: readonly string[] = [fullPackage, runtimePackage];

export function isEnginePackage(name: string | undefined): boolean {
  return name !== undefined && enginePackages.includes(name);
}

/** Whether a value is an export of the engine, such as `reflect`, or `getPath` of the subpath `/inspect`. */
export function isEngineExport(value: Value | undefined, path: string, subpath = ""): boolean {
  return enginePackages.some((name) => isExport(value, name + subpath, path));
}

/** The engine's package that a value comes from. */
export function enginePackageOf(value: Value): string {
  const root = value.kind === "opaque" ? value.root : undefined;
  return root?.kind === "package" && isEnginePackage(root.specifier) ? root.specifier : fullPackage;
}

/** The package that new code in a file is to import: the one that the file uses, or else the one that is shipped. */
export function enginePackageFor(files: Files, file: string): string {
  const imported = files.importsOf(file).find(({ specifier }) => isEnginePackage(specifier));
  if (imported) return imported.specifier;
  const manifest = files.manifestOf(file);
  return manifest && dependsOn(manifest, [runtimePackage]) ? runtimePackage : fullPackage;
}
