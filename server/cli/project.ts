import { isInside } from "../workspace/paths.js";
import { monorepoOf, projectFolderAt } from "../workspace/project-folder.js";
import { Workspace } from "../workspace/workspace.js";

/**
 * Opens the whole project that a folder is part of, since a call in one part may be registered in another. A folder
 * that the project around it leaves out is a project of its own. A package is opened with its monorepo.
 */
export function openProject(folder: string): Workspace {
  const root: string = projectFolderAt(folder);
  const [widest = root, ...narrower] = new Set([monorepoOf(root) ?? root, root, folder]);
  const workspace: Workspace = new Workspace({ roots: [widest], isShortLived: true });
  for (const next of narrower) {
    if (workspace.sourceFiles().some((file) => isInside(file, folder))) break;
    workspace.setRoots([next]);
  }
  return workspace;
}
