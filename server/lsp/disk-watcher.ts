import { type FSWatcher, watch } from "node:fs";
import { kindOf, mayBeRead } from "../workspace/discover.js";
import { baseNameOf, folderOf, isInside, joinPath, withForwardSlashes } from "../workspace/paths.js";
import type { Workspace } from "../workspace/workspace.js";
import { foldersInUse, foldersToWatch, isPassedOver } from "./watched-folders.js";

/** All of a user's programs share the system's watches, of which Linux may have as few as 8,192. */
const maximumWatches = 2000;
/** These systems watch a whole tree with one handle. Elsewhere Node would take one for each file in `node_modules`. */
const recursive: boolean = process.platform === "darwin" || process.platform === "win32";
/** The events of one save or one branch switch are taken in together. */
const gatherMilliseconds = 50;
const pollMilliseconds = 5000;

/** Watches the workspace for a client that cannot. What cannot be watched is compared now and then. */
export class DiskWatcher {
  readonly #watches: Map<string, FSWatcher> = new Map();
  readonly #paths: Set<string> = new Set();
  #inUse: ReadonlySet<string> = new Set();
  #isComplete = true;
  #needsRescan = false;
  #gathering: NodeJS.Timeout | undefined;
  #polling: NodeJS.Timeout | undefined;
  /** How long the last update took. The pauses grow with it, so that a busy disk cannot keep the server busy. */
  #cost = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly listener: { refresh(): void; failed(error: unknown): void },
    private readonly limit: number = maximumWatches,
  ) {}

  /** Compares the whole disk soon, and brings the watches in line with the folders. */
  rescan(): void {
    this.#needsRescan = true;
    this.#updateSoon();
  }

  dispose(): void {
    clearTimeout(this.#gathering);
    clearTimeout(this.#polling);
    for (const folder of this.#watches.keys()) this.#unwatch(folder);
  }

  #updateSoon(): void {
    this.#gathering ??= setTimeout(() => this.#update(), Math.max(gatherMilliseconds, 3 * this.#cost)).unref();
  }

  #update(): void {
    const began: number = performance.now();
    this.#gathering = undefined;
    try {
      this.#takeIn();
      this.listener.refresh();
    } catch (error) {
      this.listener.failed(error);
    }
    this.#cost = performance.now() - began;
    if (this.#isComplete) return;
    this.#polling ??= setTimeout(
      () => {
        this.#polling = undefined;
        this.rescan();
      },
      Math.max(pollMilliseconds, 50 * this.#cost),
    ).unref();
  }

  #takeIn(): void {
    const paths: string[] = [...this.#paths];
    const needsRescan: boolean = this.#needsRescan;
    this.#paths.clear();
    this.#needsRescan = false;
    // A watch stays with its folder, which may have been moved away or replaced by another of the same name.
    const replaced: string[] = paths.filter((path) => this.#watches.has(path));
    for (const folder of this.#watches.keys())
      if (replaced.some((path) => isInside(folder, path))) this.#unwatch(folder);
    this.workspace.filesChanged(paths);
    if (needsRescan) this.workspace.rescan();
    const mayChangeFolders = (path: string): boolean =>
      kindOf(path) !== "file" || path.endsWith("/.gitignore") || !this.#inUse.has(folderOf(path));
    // What was written before a watch began sent no event.
    if ((needsRescan || paths.some(mayChangeFolders)) && this.#arrange()) this.rescan();
  }

  /** Says whether a watch was added. */
  #arrange(): boolean {
    const { workspace } = this;
    this.#inUse = foldersInUse(workspace);
    const candidates: Iterable<string> = recursive
      ? [...workspace.roots, ...[...this.#inUse].filter((folder) => !workspace.contains(folder))]
      : foldersToWatch(workspace, this.#inUse);
    const wanted: Set<string> = new Set();
    this.#isComplete = true;
    for (const folder of candidates) {
      this.#isComplete = wanted.size < this.limit;
      if (!this.#isComplete) break;
      wanted.add(folder);
    }
    for (const folder of this.#watches.keys()) if (!wanted.has(folder)) this.#unwatch(folder);
    const before: number = this.#watches.size;
    for (const folder of wanted) if (!this.#watches.has(folder)) this.#watch(folder);
    return this.#watches.size > before;
  }

  #watch(folder: string): void {
    try {
      const options = { persistent: false, recursive: recursive && this.workspace.roots.includes(folder) };
      const watcher: FSWatcher = watch(folder, options, (_, name) => this.#note(folder, name));
      watcher.on("error", () => {
        this.#unwatch(folder);
        this.rescan();
      });
      this.#watches.set(folder, watcher);
    } catch {
      // The system has no watch left, or a root is missing and may come back.
      if (kindOf(folder) === "folder" || this.workspace.roots.includes(folder)) this.#isComplete = false;
    }
  }

  #unwatch(folder: string): void {
    this.#watches.get(folder)?.close();
    this.#watches.delete(folder);
  }

  #note(folder: string, name: string | null): void {
    const relative: string = withForwardSlashes(name ?? "");
    if (relative.split("/").some(isPassedOver)) return;
    const path: string = joinPath(folder, relative);
    // A folder's own removal is reported under its own name, as if it were inside itself.
    if (relative === baseNameOf(folder) && kindOf(path) === undefined) this.#paths.add(folder);
    else if (!mayBeRead(path) && kindOf(path) === "file") return;
    this.#paths.add(path);
    this.#updateSoon();
  }
}
