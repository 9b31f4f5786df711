import { discoverFiles, kindOf } from "./discover.js";
import { folderOf, isInside, normalizePath, relativePath } from "./paths.js";

/** A workspace's folders, and the files that were last found under them. */
export class Roots {
  readonly paths: readonly string[];
  #files: ReadonlySet<string> | undefined;

  constructor(paths: readonly string[]) {
    this.paths = paths.map(normalizePath);
  }

  files(): ReadonlySet<string> {
    this.#files ??= discoverFiles(this.paths);
    return this.#files;
  }

  forgetFiles(): void {
    this.#files = undefined;
  }

  contains(path: string): boolean {
    return this.paths.some((root) => isInside(path, root));
  }

  hasOnDisk(path: string): boolean {
    return this.contains(path) && kindOf(path) === "file";
  }

  /** The path from the root that holds a file, or else its name. */
  relative(path: string): string {
    return relativePath(this.paths.find((root) => isInside(path, root)) ?? folderOf(path), path);
  }
}
