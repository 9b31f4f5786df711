import type { Snapshot } from "../analysis/snapshot/snapshot.js";
import { isDeclarationFile, isInstalled } from "../workspace/paths.js";
import type { RunTarget } from "./model.js";

/** The workspace's files whose top-level code a run may execute: the target's own modules, then what they import. */
export function filesLoadedBy({ files }: Snapshot, target: RunTarget): string[] {
  const imported: string[] = target.modules.flatMap((file) => [...files.dependenciesOf(file)]);
  return [...new Set([...target.modules, ...imported])].filter(
    (file) => !isDeclarationFile(file) && !isInstalled(file),
  );
}
