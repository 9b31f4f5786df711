import { type Dirent, existsSync, readdirSync, statSync } from "node:fs";
import ignore, { type Ignore } from "ignore";
import { hasOutputFolderName, mayBeOutput } from "./build-output.js";
import { isEmbedding } from "./embedded.js";
import { trackedFiles } from "./git-index.js";
import {
  foldersAbove,
  foldersAtOrAbove,
  governsItsFolder,
  isInside,
  isOfRust,
  isScript,
  isSettingsFile,
  normalizePath,
} from "./paths.js";
import { readText } from "./read-text.js";

interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

/**
 * The scripts and settings files under the roots, as `normalizePath` spells them. Installed packages, hidden folders and
 * whatever a `.gitignore` names are left out, but for the files that git tracks all the same.
 */
export function discoverFiles(roots: readonly string[]): Set<string> {
  const files = new Set<string>();
  const visited = new Set<string>();
  const links: { path: string; ignoreFiles: readonly IgnoreFile[] }[] = [];

  /** The files and folders that a `.gitignore` left out. */
  const ignored = new Set<string>();
  const repositories = new Set(roots.flatMap((root) => [...foldersAtOrAbove(root)].find(isRepository) ?? []));

  function visitFolder(folder: string, outer: readonly IgnoreFile[]): void {
    if (visited.has(folder)) return;
    visited.add(folder);
    const entries = listFolder(folder);
    const ignoreFiles = entries.some((entry) => entry.name === ".gitignore") ? withIgnoreFile(outer, folder) : outer;
    for (const entry of entries) {
      if (entry.name === ".git") repositories.add(folder);
      if (entry.name === "node_modules" || (entry.name.startsWith(".") && entry.name !== ".gitignore")) continue;
      const path = folder.endsWith("/") ? folder + entry.name : `${folder}/${entry.name}`;
      const isFile = entry.isFile() || (entry.isSymbolicLink() && governsItsFolder(path));
      if (isFile && !isWanted(path)) continue;
      if (isIgnored(entry.isDirectory() ? `${path}/` : path, ignoreFiles)) ignored.add(path);
      else if (isFile) files.add(path);
      else if (entry.isSymbolicLink()) links.push({ path, ignoreFiles });
      else if (entry.isDirectory()) visitFolder(path, ignoreFiles);
    }
  }

  for (const root of roots) visitFolder(root, ignoreFilesAbove(root, roots));
  for (const link of links) {
    const target = normalizePath(link.path);
    // What lies inside a root has been seen or ignored already, and a link to a folder above one is a loop.
    if (roots.some((root) => isInside(target, root) || isInside(root, target))) continue;
    const kind = kindOf(target);
    if (kind === "folder" && !isIgnored(`${link.path}/`, link.ignoreFiles)) visitFolder(target, []);
    else if (kind === "file" && isWanted(target)) files.add(target);
  }
  for (const repository of ignored.size > 0 ? repositories : []) {
    for (const path of trackedAmong(ignored, repository)) files.add(path);
  }
  return files;
}

const isRepository = (folder: string): boolean => existsSync(`${folder}/.git`);

function trackedAmong(ignored: ReadonlySet<string>, repository: string): string[] {
  return trackedFiles(repository)
    .map((path) => `${repository}/${path}`)
    .filter((path) => {
      const top = isWanted(path) && [path, ...foldersAbove(path)].find((each) => ignored.has(each));
      if (!top || /\/(?:\.|node_modules\/)/.test(path.slice(top.length))) return false;
      // What a build once wrote stays tracked after its folder is ignored.
      if (mayBeOutput(path) && hasOutputFolderName(top)) return false;
      return kindOf(path) === "file" && normalizePath(path) === path;
    });
}

export const holdsCode = (path: string): boolean => isScript(path) || isEmbedding(path);

function isWanted(path: string): boolean {
  return holdsCode(path) || isSettingsFile(path) || isOfRust(path);
}

/** Whether Callsight or the compiler may read a file of this name, even where a search of the folders leaves it out. */
export function mayBeRead(path: string): boolean {
  return isWanted(path) || path.endsWith(".json");
}

export function kindOf(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isDirectory() ? "folder" : stats?.isFile() ? "file" : undefined;
  } catch {
    return undefined;
  }
}

export function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/**
 * The ignore files above a root, up to its repository or else to the outermost root. If they ignore the root itself, none
 * of them applies, since the user has asked for that folder.
 */
function ignoreFilesAbove(root: string, roots: readonly string[]): IgnoreFile[] {
  const folders = [...foldersAtOrAbove(root)];
  const repository = folders.findIndex(isRepository);
  const top = repository >= 0 ? repository : folders.findLastIndex((folder) => roots.includes(folder));
  const ignoreFiles = folders.slice(1, top + 1).reduceRight<IgnoreFile[]>(withIgnoreFile, []);
  return isIgnored(`${root}/`, ignoreFiles) ? [] : ignoreFiles;
}

function withIgnoreFile(outer: readonly IgnoreFile[], folder: string): IgnoreFile[] {
  // Git ignores case only where the file system usually does.
  const ignorecase = process.platform === "win32" || process.platform === "darwin";
  const patterns = ignore({ allowRelativePaths: true, ignorecase }).add(readText(`${folder}/.gitignore`) ?? "");
  return [{ folder, patterns }, ...outer];
}

/** The nearest ignore file that has an opinion decides, as in git. */
function isIgnored(path: string, ignoreFiles: readonly IgnoreFile[]): boolean {
  for (const { folder, patterns } of ignoreFiles) {
    const { ignored, unignored } = patterns.test(path.slice(folder.length + 1));
    if (ignored || unignored) return ignored;
  }
  return false;
}
