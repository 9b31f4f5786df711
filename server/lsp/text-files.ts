import type { TextFile } from "../features/rename/left-behind.js";
import { listFolder } from "../workspace/discover.js";
import { joinPath } from "../workspace/paths.js";
import { readText } from "../workspace/read-text.js";
import type { Workspace } from "../workspace/workspace.js";
import { foldersInUse, foldersToWatch } from "./watched-folders.js";

const textFileName = /\.(?:mdx?|json[c5]?|ya?ml|toml)$/i;
/** Lock files name only packages, and a change log is meant to keep old names. */
const passedOverName = /[.-]lock\.|^change(?:log|s)\./i;
/** The search is ended here, so that a large tree of data cannot hold up a rename. */
const mostFolders = 2000;

/** The workspace's documents, translations and settings. Each is read when it is reached, and is not kept. */
export function* textFiles(workspace: Workspace): Generator<TextFile> {
  let folders = 0;
  for (const folder of foldersToWatch(workspace, foldersInUse(workspace))) {
    if (++folders > mostFolders) return;
    for (const { name } of listFolder(folder)) {
      if (!textFileName.test(name) || passedOverName.test(name)) continue;
      const file: string = joinPath(folder, name);
      yield { file, text: workspace.buffers.get(file) ?? readText(file) ?? "" };
    }
  }
}
