import { existsSync } from "node:fs";
import { posix } from "node:path";
import { foldersAbove } from "./paths.js";

const markers: readonly string[] = ["callsight.json", "package.json", "tsconfig.json", "jsconfig.json"];

/** The nearest folder above a file that holds a project's settings, or else the file's own. */
export function projectFolderOf(file: string): string {
  const isProject = (folder: string): boolean => markers.some((marker) => existsSync(`${folder}/${marker}`));
  return [...foldersAbove(file)].find(isProject) ?? posix.dirname(file);
}
