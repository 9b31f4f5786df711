import { existsSync } from "node:fs";
import { parseManifest } from "./packages.js";
import { folderOf, foldersAtOrAbove } from "./paths.js";
import { readText } from "./read-text.js";

const markers: readonly string[] = ["callsight.json", "package.json", "tsconfig.json", "jsconfig.json"];

/** The nearest folder at or above this one that holds a project's settings, or else the folder itself. */
export function projectFolderAt(folder: string): string {
  const isProject = (at: string): boolean => markers.some((marker) => existsSync(`${at}/${marker}`));
  return [...foldersAtOrAbove(folder)].find(isProject) ?? folder;
}

export function projectFolderOf(file: string): string {
  return projectFolderAt(folderOf(file));
}

const monorepoMarkers: readonly string[] = ["pnpm-workspace.yaml", "lerna.json", "rush.json"];

/** The nearest folder at or above this one, in the same repository, that joins packages into a workspace. */
export function monorepoOf(folder: string): string | undefined {
  for (const at of foldersAtOrAbove(folder)) {
    const manifest = `${at}/package.json`;
    if (parseManifest(manifest, readText(manifest) ?? "").json.workspaces) return at;
    if (monorepoMarkers.some((marker) => existsSync(`${at}/${marker}`))) return at;
    if (existsSync(`${at}/.git`)) break;
  }
  return undefined;
}
