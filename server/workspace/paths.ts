import { realpathSync } from "node:fs";
import native, { type PlatformPath, posix } from "node:path";

/** How a system spells paths and resolves links. It is a parameter so that any system can test the rules of Windows. */
export interface PathSystem {
  readonly path: PlatformPath;
  realPath(path: string): string;
}

const thisSystem: PathSystem = { path: native, realPath: realpathSync.native };

/** The one spelling of a path: absolute, forward slashes, a lower-case drive letter, and links resolved. */
export function normalizePath(path: string): string {
  return normalizePathOn(thisSystem, path);
}

export function normalizePathOn(system: PathSystem, path: string): string {
  return slashesOn(system, resolveLinks(system, system.path.resolve(path)));
}

export function withForwardSlashes(path: string): string {
  return slashesOn(thisSystem, path);
}

function slashesOn(system: PathSystem, path: string): string {
  if (system.path.sep === "/") return path;
  return path.replaceAll("\\", "/").replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

function resolveLinks(system: PathSystem, path: string): string {
  try {
    return system.realPath(path);
  } catch {
    const parent = system.path.dirname(path);
    return parent === path ? path : system.path.join(resolveLinks(system, parent), system.path.basename(path));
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

const extensions = [".ts", ".tsx", ".js", ".jsx"];

/** The scripts that an import of a path may mean, likeliest first. */
export function scriptsNamedBy(path: string): string[] {
  return isScript(path)
    ? [path.replace(/js(x?)$/, "ts$1"), path.replace(/js$/, "tsx"), path]
    : [path, posix.join(path, "index")].flatMap((stem) => extensions.map((extension) => stem + extension));
}

export const isAbsolute = (path: string): boolean => /^(?:[a-z]:)?\//i.test(path);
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
