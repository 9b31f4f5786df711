import { existsSync } from "node:fs";
import { parseManifest } from "./packages.js";
import { folderOf, foldersAbove } from "./paths.js";
import { readText } from "./read-text.js";

const markers: readonly string[] = ["callsight.json", "package.json", "tsconfig.json", "jsconfig.json"];

/** The nearest folder above a file that holds a project's settings, or else the file's own. */
export function projectFolderOf(file: string): string {
  const isProject = (folder: string): boolean => markers.some((marker) => existsSync(`${folder}/${marker}`));
  return [...foldersAbove(file)].find(isProject) ?? folderOf(file);
}

const monorepoMarkers: readonly string[] = ["pnpm-workspace.yaml", "lerna.json", "rush.json"];

/** The nearest folder at or above this one, in the same repository, that joins packages into a workspace. */
export function monorepoOf(folder: string): string | undefined {
  for (const at of foldersAbove(`${folder}/_`)) {
    const manifest = `${at}/package.json`;
    if (parseManifest(manifest, readText(manifest) ?? "").json.workspaces) return at;
    if (monorepoMarkers.some((marker) => existsSync(`${at}/${marker}`))) return at;
    if (existsSync(`${at}/.git`)) break;
  }
  return undefined;
}
