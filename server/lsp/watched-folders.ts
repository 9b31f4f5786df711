import type { Dirent } from "node:fs";
import { listFolder } from "../workspace/discover.js";
import { folderOf, foldersAbove, isInside, isInstalled, isScript, joinPath } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";

/** Whether a name is one that the workspace never looks under. */
export function isPassedOver(name: string): boolean {
  return name === "node_modules" || (name.startsWith(".") && name !== ".gitignore");
}

/** The roots, and the folders that lead to the workspace's files. */
export function foldersInUse(workspace: Workspace): Set<string> {
  const folders: Set<string> = new Set(workspace.roots);
  const isUnderRoot = (path: string): boolean => workspace.roots.some((root) => isInside(path, root));
  const read: string[] = [...workspace.filesInUse()].filter(
    (file) => isUnderRoot(file) && !isInstalled(file) && workspace.text(file),
  );
  const configs: string[] = workspace.configs().map(({ path }) => path);
  for (const file of [...workspace.writtenFiles(), ...configs, ...read]) {
    folders.add(folderOf(file));
    for (const folder of foldersAbove(folderOf(file))) {
      if (folders.has(folder) || !isUnderRoot(folder)) break;
      folders.add(folder);
    }
  }
  return folders;
}

/** The folders to watch, most important first: those in use, then those where a first script may yet appear. */
export function* foldersToWatch(workspace: Workspace, inUse: ReadonlySet<string>): Generator<string> {
  yield* inUse;
  const folders: Set<string> = new Set([...inUse].filter((folder) => workspace.contains(folder)));
  for (const folder of folders) {
    if (!inUse.has(folder)) yield folder;
    const entries: Dirent[] = listFolder(folder);
    // Scripts that the workspace left out mark build output, whose depths are not worth any watches.
    if (!inUse.has(folder) && entries.some((entry) => entry.isFile() && isScript(entry.name))) continue;
    for (const entry of entries) {
      if (entry.isDirectory() && !isPassedOver(entry.name)) folders.add(joinPath(folder, entry.name));
    }
  }
}
