import { isDeepStrictEqual } from "node:util";
import { dependsOn, type Manifest, parseManifest, valueAt } from "../../workspace/packages.js";
import { folderOf, foldersAbove, isInside } from "../../workspace/paths.js";
import type { RegistryOrigin } from "../index/records.js";
import type { Files } from "../store/files.js";
import { Queries, Query } from "../store/query.js";
import type { Dialect } from "./dialect.js";

type Application = RegistryOrigin & { readonly folder: string };

/**
 * Tells the applications of one dialect apart. A file outside them all, such as a renderer's package or a shared
 * library, belongs to those that are nearest in the tree of folders, and to those that depend on its package.
 */
export class Applications {
  readonly #files: Files;
  readonly #dialect: Dialect;
  readonly #isEntryPoint: Queries<string, boolean>;
  readonly #all: Query<readonly Application[]>;
  readonly #byFolder: Queries<string, readonly RegistryOrigin[]>;

  constructor(files: Files, dialect: Dialect) {
    const { store } = files;
    const marks = dialect.application?.text ?? [];
    this.#files = files;
    this.#dialect = dialect;
    this.#isEntryPoint = new Queries(
      store,
      (file) => marks.some((mark) => files.text(file)?.includes(mark)) && !files.isTest(file),
    );
    this.#all = new Query<readonly Application[]>(store, () => this.#list(), isDeepStrictEqual);
    this.#byFolder = new Queries(store, (folder) => this.#find(`${folder}/_`), isDeepStrictEqual);
  }

  /** None for a file that the `callsight.json` which declares the dialect does not govern. */
  of(file: string): readonly RegistryOrigin[] {
    return this.#byFolder.get(folderOf(file));
  }

  #list(): Application[] {
    const files = this.#files;
    const { manifest: key, file: marker, text } = this.#dialect.application ?? {};
    const entryPoints = text ? files.sources().filter((file) => this.#isEntryPoint.get(file)) : [];
    const sourceFolders = new Set(marker ? files.sources().flatMap((file) => [...foldersAbove(file)]) : []);
    const folders = new Set([
      ...entryPoints.flatMap((file) => files.manifestOf(file)?.folder ?? []),
      ...(key ? files.manifests().flatMap(({ json, folder }) => (valueAt(json, key) ? [folder] : [])) : []),
      ...[...sourceFolders].filter((folder) => this.#isMarker(`${folder}/${marker}`)),
    ]);
    if (folders.size === 0) folders.add(this.#dialect.folder ?? "");
    return [...folders].sort().map((folder) => ({ id: `${this.#dialect.name}:${folder}`, folder }));
  }

  #isMarker(path: string): boolean {
    const text = this.#files.text(path);
    const wanted = this.#dialect.application?.fileKeys;
    if (text === undefined || !wanted) return text !== undefined;
    const keys = Object.keys(parseManifest(path, text).json);
    return keys.length === 0 || keys.some((key) => wanted.includes(key));
  }

  #find(file: string): readonly RegistryOrigin[] {
    if (this.#dialect.folder !== undefined && !isInside(file, this.#dialect.folder)) return [];
    const own = this.#files.manifestOf(file);
    const dependents = new Set<Manifest>(own ? [own] : []);
    for (const { name } of dependents) {
      for (const other of name ? this.#files.manifests() : [])
        if (dependsOn(other, [name ?? ""])) dependents.add(other);
    }
    const paths = [file, ...[...dependents].slice(1).map(({ path }) => path)];
    return [...new Set(paths.flatMap((path) => this.#nearest(path)))];
  }

  #nearest(file: string): readonly RegistryOrigin[] {
    const all = this.#all.get();
    const above = [...foldersAbove(file)];
    const holder = above.flatMap((at) => all.filter(({ folder }) => folder === at))[0];
    if (holder) return [holder];
    const groups = above.map((at) => all.filter(({ folder }) => isInside(folder, at)));
    return groups.find((group) => group.length > 0) ?? all;
  }
}
