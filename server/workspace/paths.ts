import { realpathSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";

/** The one spelling of a path: absolute, forward slashes, a lower-case drive letter, and links resolved. */
export function normalizePath(path: string): string {
  return withForwardSlashes(resolveLinks(resolve(path)));
}

export function withForwardSlashes(path: string): string {
  if (process.platform !== "win32") return path;
  return path.replaceAll("\\", "/").replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

function resolveLinks(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(resolveLinks(parent), basename(path));
  }
}

export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folders that hold a path, nearest first. */
export function* foldersAbove(path: string): Generator<string> {
  for (let folder = posix.dirname(path); folder !== "."; folder = posix.dirname(folder)) {
    yield folder;
    if (folder === posix.dirname(folder)) return;
  }
}

export const isScript = (path: string): boolean => /\.(?:[cm]?[jt]s|[jt]sx)$/.test(path);
export const isJavaScript = (path: string): boolean => /\.(?:[cm]?js|jsx)$/.test(path);
export const isDeclarationFile = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);
/** By the usual names of tests and their folders, in a path from the workspace's root. */
export const isTest = (relative: string): boolean =>
  /(?:^|\/)(?:tests?|specs?|e2e|__tests__|__mocks__)\/|[.-](?:test|spec)s?\.[^/]+$/.test(relative);
export const isInstalled = (path: string): boolean => path.includes("/node_modules/");
export const isProjectConfig = (path: string): boolean => /\/[tj]sconfig[^/]*\.json$/.test(path);
export const isConfig = (path: string): boolean => path.endsWith("/callsight.json");
export const isManifest = (path: string): boolean => path.endsWith("/package.json");
