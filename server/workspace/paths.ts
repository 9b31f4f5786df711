/**
 * The rules of paths. Inside the server a path has one spelling, which `normalizePath` gives, and the functions here keep
 * it. Node's own do not: `posix` takes the host off a network share, and the native ones bring back the backslashes.
 */
import { realpathSync } from "node:fs";
import native, { type PlatformPath, posix } from "node:path";

/** How a system spells paths and resolves links. It is a parameter so that any system can test the rules of Windows. */
export interface PathSystem {
  readonly path: PlatformPath;
  realPath(path: string): string;
}

const thisSystem: PathSystem = { path: native, realPath: realpathSync.native };

/**
 * The one spelling of a path: absolute, forward slashes, a lower-case drive letter, and links resolved. A file that
 * governs its folder keeps its place, even if it is a link.
 */
export function normalizePath(path: string): string {
  return normalizePathOn(thisSystem, path);
}

export function normalizePathOn(system: PathSystem, path: string): string {
  // To Windows a bare drive means the current folder on it. Here it means the top, as `folderOf` gives it.
  const meant = system.path.sep === "\\" ? path.replace(/^[a-z]:$/i, "$&/") : path;
  const spelled = slashesOn(system, resolveLinks(system, system.path.resolve(meant)));
  // Windows ends the top folder of a share with a slash, unlike the folders below it.
  return spelled.replace(/^(\/\/[^/]+\/[^/]+)\/$/, "$1");
}

export function withForwardSlashes(path: string): string {
  return slashesOn(thisSystem, path);
}

function slashesOn(system: PathSystem, path: string): string {
  if (system.path.sep === "/") return path;
  return path.replaceAll("\\", "/").replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

function resolveLinks(system: PathSystem, path: string): string {
  const parent = system.path.dirname(path);
  const name = system.path.basename(path);
  const inRealFolder = (): string => (parent === path ? path : system.path.join(resolveLinks(system, parent), name));
  if (governsItsFolder(`/${name}`)) return inRealFolder();
  try {
    return system.realPath(path);
  } catch {
    return inRealFolder();
  }
}

/** Splits off the drive, `c:`, or the network share, `//host/share`. Other paths have the empty volume. */
function splitVolume(path: string): [volume: string, rest: string] {
  const volume = /^(?:[a-z]:|\/\/[^/]+\/[^/]+)(?=\/|$)/i.exec(path)?.[0] ?? "";
  return [volume.replace(/^[A-Z]:/, (drive) => drive.toLowerCase()), path.slice(volume.length)];
}

/** Appends segments to a path, and works out `.` and `..`, which never lead off a drive or a share. */
export function joinPath(path: string, ...segments: string[]): string {
  const [volume, rest] = splitVolume(path);
  if (volume === "") return posix.join(path, ...segments);
  const joined = posix.join("/", rest, ...segments);
  return joined === "/" ? volume : volume + joined;
}

/** Where a path leads that is written in a file of `folder`. It may be absolute, and may have backslashes. */
export function resolvePath(folder: string, written: string): string {
  const path = written.replaceAll("\\", "/");
  if (!isAbsolute(path)) return joinPath(folder, path);
  // On Windows, a single leading slash means the top of the folder's own drive or share.
  return splitVolume(path)[0] === "" ? joinPath(splitVolume(folder)[0], path) : joinPath(path);
}

/** The folder that holds a path. The top of a drive, a share or the file system is its own folder. */
export function folderOf(path: string): string {
  const [volume, rest] = splitVolume(path);
  if (volume === "") return posix.dirname(path);
  const folder = posix.dirname(rest || "/");
  return folder === "/" ? volume : volume + folder;
}

export function baseNameOf(path: string): string {
  return posix.basename(path);
}

/** The way from a folder to a path, both absolute. There is none to another drive or share, so that path stays whole. */
export function relativePath(folder: string, path: string): string {
  const [fromVolume, from] = splitVolume(folder);
  const [toVolume, to] = splitVolume(path);
  return fromVolume.toLowerCase() === toVolume.toLowerCase() ? posix.relative(from || "/", to || "/") : path;
}

export function isInside(path: string, folder: string): boolean {
  if (folder.endsWith(":/") && `${path}/` === folder) return true;
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** The folders that hold a path, nearest first. */
export function* foldersAbove(path: string): Generator<string> {
  for (let folder = folderOf(path); folder !== "."; folder = folderOf(folder)) {
    yield folder;
    if (folder === folderOf(folder)) return;
  }
}

/** A folder itself, and then the folders that hold it. */
export function foldersAtOrAbove(folder: string): Generator<string> {
  return foldersAbove(joinPath(folder, "any-file"));
}

const extensions = [".ts", ".tsx", ".js", ".jsx"];

/** The scripts that an import of a path may mean, likeliest first. */
export function scriptsNamedBy(path: string): string[] {
  return isScript(path)
    ? [path.replace(/js(x?)$/, "ts$1"), path.replace(/js$/, "tsx"), path]
    : [path, joinPath(path, "index")].flatMap((stem) => extensions.map((extension) => stem + extension));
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

/** Whether a file says how other files are to be read. */
export function isSettingsFile(path: string): boolean {
  return isConfig(path) || isProjectConfig(path) || isManifest(path) || path.endsWith("/.gitignore");
}

/** With `app/tsconfig.json` as a link to `../shared/base.json`, the project is `app`, as it is for `tsc`. */
export const governsItsFolder = (path: string): boolean => isSettingsFile(path) || path.endsWith("/Cargo.toml");

/** Rust's sources, manifests, and Tauri's settings, capabilities and permissions, apart from what Cargo has built. */
export function isOfRust(path: string): boolean {
  const isBuilt = (): boolean => /\/target\/(?:[^/]+\/)?(?:debug|release|package)\//.test(path);
  const isOfTauri =
    !isSettingsFile(path) &&
    /\/src-tauri\/(?:(?:capabilities|permissions)\/.*|[^/]*[Tt]auri[^/]*)\.(?:json5?|toml)$/.test(path);
  return (isOfTauri || /\.rs$|\/Cargo\.toml$|\/permissions\/.*\.toml$/.test(path)) && !isBuilt();
}
