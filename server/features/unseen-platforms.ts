// A project that sends all its calls through a library which Callsight does not know has no unchecked calls: it has
// none at all. This notices that from the outside, so that "No errors" is not taken for a clean bill.

import { standsForItself } from "../analysis/diagnostics/file-under-check.js";
import { reliesOnEntry, type Site } from "../analysis/index/records.js";
import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { dependsOn } from "../workspace/packages.js";
import { isInside } from "../workspace/paths.js";

export interface UnseenPlatform {
  /** The name of its dialect. */
  readonly platform: string;
  /** In the whole workspace. A name in a manifest or a menu counts as a call. */
  readonly calls: number;
}

/** So many calls show that Callsight understands how the project makes them, however large it is. */
const enoughCalls = 10;
const mostFilesPerCall = 25;
const mostNamesPerCall = 4;

/** The platforms that some of `files` depend on, and of which hardly a call was seen. */
export function unseenPlatforms(snapshot: Snapshot, files: readonly string[]): UnseenPlatform[] {
  const { names } = snapshot;
  const allSites: Site[] = [...names.indexedFiles()].flatMap((file) => names.sitesIn(file));
  const checked: Set<string> = new Set(files);
  return snapshot.dialects.flatMap(({ name: platform, packages, registry }) => {
    if (!packages || registry) return [];
    const sites: Site[] = allSites.filter(({ dialect }) => dialect.name === platform);
    const dependents = snapshot.files.manifests().filter((manifest) => dependsOn(manifest, packages));
    const usesIt = (file: string): boolean => dependents.some(({ folder }) => isInside(file, folder));
    if (!files.some(usesIt) && !sites.some(({ place }) => checked.has(place.file))) return [];
    const calls: number = new Set(
      sites.filter((site) => reliesOnEntry(site) && standsForItself(snapshot, site)).map(({ call }) => call),
    ).size;
    const registered: number = new Set(
      sites.flatMap((site) => (site.role === "registration" ? site.names.map(({ text }) => text) : [])),
    ).size;
    const size: number = snapshot.files.sources().filter(usesIt).length;
    const isFew: boolean = size > calls * mostFilesPerCall || registered > calls * mostNamesPerCall;
    return calls < enoughCalls && isFew ? [{ platform, calls }] : [];
  });
}
