import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { folderOf, isDeclarationFile, isInstalled, isJavaScript } from "../workspace/paths.js";
import type { RunTarget } from "./model.js";

/** The workspace's files whose top-level code a run may execute: the target's own modules, then what they import. */
export function filesLoadedBy({ files }: Snapshot, target: RunTarget): string[] {
  const preloaded: string[] = (target.preloads ?? []).flatMap(({ source }) => source ?? []);
  const starts: string[] = [...target.modules, ...(target.setup ? [target.setup] : []), ...preloaded];
  const imported: string[] = starts.flatMap((file) => [...files.dependenciesOf(file)]);
  // A linked package outside the workspace is left to Node, as an installed one is.
  const isPackage = (file: string): boolean =>
    isInstalled(file) || (isJavaScript(file) && !files.contains(folderOf(file)));
  return [...new Set([...starts, ...imported])].filter((file) => !isDeclarationFile(file) && !isPackage(file));
}
