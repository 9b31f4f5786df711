import type { Site } from "../../index/records.js";
import type { Snapshot } from "../../snapshot/snapshot.js";
import { electron } from "./dialect.js";

/** Electron's sites in a file, without the callers of a wrapper that has a name of its own. */
export function electronSitesIn({ names }: Snapshot, file: string): Site[] {
  return names.sitesIn(file).filter(({ dialect, isRelayed }) => dialect.name === electron.name && !isRelayed);
}

/** Whether what a site registers takes itself off again with the first message. */
export function isOnce({ method }: Site): boolean {
  return /once/i.test(method);
}
