import { existsSync } from "node:fs";
import { join } from "node:path";
import { foldersAbove, isInside } from "../workspace/paths.js";
import { Workspace } from "../workspace/workspace.js";

const projectMarkers: readonly string[] = ["callsight.json", "package.json", "tsconfig.json", "jsconfig.json"];

/**
 * Opens the whole project that a folder is part of, since a call in one part may be registered in another. A folder
 * that the project around it leaves out is a project of its own.
 */
export function openProject(folder: string): Workspace {
  const root: string = [folder, ...foldersAbove(folder)].find(isProjectRoot) ?? folder;
  const workspace: Workspace = new Workspace({ roots: [root] });
  if (root !== folder && !workspace.sourceFiles().some((file) => isInside(file, folder))) workspace.setRoots([folder]);
  return workspace;
}

function isProjectRoot(folder: string): boolean {
  return projectMarkers.some((marker) => existsSync(join(folder, marker)));
}
