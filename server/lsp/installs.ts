import { statSync } from "node:fs";
import { foldersAbove, joinPath } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";

/** What npm, pnpm and Yarn write into `node_modules` at the end of an install. */
const receipts = [".package-lock.json", ".modules.yaml", ".yarn-state.yml", ".yarn-integrity"];
const pauseMilliseconds = 2000;

/**
 * Notices that packages were installed or removed. Nobody watches inside `node_modules`, and `npm ci` changes nothing
 * outside it, so a few time stamps are compared, and only while a compiler runs that may have read the packages.
 */
export function followInstalls(workspace: Workspace, ended: AbortSignal, installed: () => void): void {
  let known: string = stampOfPackages(workspace);
  let latest: string = known;
  const timer = setInterval(() => {
    if (!workspace.compilerStarted) return;
    const previous: string = latest;
    latest = stampOfPackages(workspace);
    // An install that is still writing is waited for.
    if (latest === known || latest !== previous) return;
    known = latest;
    installed();
  }, pauseMilliseconds).unref();
  ended.addEventListener("abort", () => clearInterval(timer));
}

function stampOfPackages(workspace: Workspace): string {
  const folders: Set<string> = new Set([
    ...workspace.roots.flatMap((root) => [root, ...foldersAbove(root)]),
    ...workspace.manifests().map(({ folder }) => folder),
  ]);
  return [...folders]
    .map((folder) => joinPath(folder, "node_modules"))
    .filter((packages) => modifiedAt(packages) !== undefined)
    .flatMap((packages) => [
      packages,
      modifiedAt(packages),
      ...receipts.map((name) => modifiedAt(`${packages}/${name}`)),
    ])
    .join("\0");
}

function modifiedAt(path: string): number | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  } catch {
    return undefined;
  }
}
