import { isInside } from "../workspace/paths.js";
import { projectFolderOf } from "../workspace/project-folder.js";
import { Workspace } from "../workspace/workspace.js";

/**
 * Opens the whole project that a folder is part of, since a call in one part may be registered in another. A folder
 * that the project around it leaves out is a project of its own.
 */
export function openProject(folder: string): Workspace {
  const root: string = projectFolderOf(`${folder}/_`);
  const workspace: Workspace = new Workspace({ roots: [root] });
  if (root !== folder && !workspace.sourceFiles().some((file) => isInside(file, folder))) workspace.setRoots([folder]);
  return workspace;
}
