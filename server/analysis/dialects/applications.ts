import { posix } from "node:path";
import { kindOf } from "../../workspace/discover.js";
import { dependsOn, type Manifest, valueAt } from "../../workspace/packages.js";
import { foldersAbove, isInside, isTest } from "../../workspace/paths.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { RegistryOrigin } from "../sites/records.js";
import type { Dialect } from "./dialect.js";

/**
 * Tells the applications of one dialect apart. A file outside them all, such as a renderer's package or a shared
 * library, belongs to those that are nearest in the tree of folders, and to those that depend on its package.
 */
export class Applications {
  readonly #workspace: Workspace;
  readonly #dialect: Dialect;
  readonly #entryPoints: ReadonlySet<string>;
  readonly #all: readonly (RegistryOrigin & { readonly folder: string })[];
  readonly #byFolder = new Map<string, readonly RegistryOrigin[]>();

  constructor(workspace: Workspace, dialect: Dialect) {
    this.#workspace = workspace;
    this.#dialect = dialect;
    const { manifest: key, file: marker } = dialect.application ?? {};
    const sources = workspace.sourceFiles();
    this.#entryPoints = new Set(sources.filter((file) => this.#isEntryPoint(file)));
    const folders = new Set([
      ...[...this.#entryPoints].flatMap((file) => workspace.manifestOf(file)?.folder ?? []),
      ...(key ? workspace.manifests().flatMap(({ json, folder }) => (valueAt(json, key) ? [folder] : [])) : []),
      ...(marker ? [...new Set(sources.flatMap((file) => [...foldersAbove(file)]))] : []).filter((folder) =>
        kindOf(`${folder}/${marker}`),
      ),
    ]);
    if (folders.size === 0) folders.add(dialect.folder ?? "");
    this.#all = [...folders].sort().map((folder) => ({ id: `${dialect.name}:${folder}`, folder }));
  }

  /** None for a file that the `callsight.json` which declares the dialect does not govern. */
  of(file: string): readonly RegistryOrigin[] {
    const folder = posix.dirname(file);
    const found = this.#byFolder.get(folder) ?? this.#find(file);
    this.#byFolder.set(folder, found);
    return found;
  }

  /** Whether the applications are still the same after an edit. */
  survives(file: string): boolean {
    return this.#entryPoints.has(file) === this.#isEntryPoint(file);
  }

  #isEntryPoint(file: string): boolean {
    const marks = this.#dialect.application?.text ?? [];
    return marks.some((mark) => this.#workspace.text(file)?.includes(mark)) && !isTest(this.#workspace.relative(file));
  }

  #find(file: string): readonly RegistryOrigin[] {
    if (this.#dialect.folder !== undefined && !isInside(file, this.#dialect.folder)) return [];
    const own = this.#workspace.manifestOf(file);
    const dependents = new Set<Manifest>(own ? [own] : []);
    for (const { name } of dependents) {
      for (const other of name ? this.#workspace.manifests() : [])
        if (dependsOn(other, [name ?? ""])) dependents.add(other);
    }
    const paths = [file, ...[...dependents].slice(1).map(({ path }) => path)];
    return [...new Set(paths.flatMap((path) => this.#nearest(path)))];
  }

  #nearest(file: string): readonly RegistryOrigin[] {
    const above = [...foldersAbove(file)];
    const holder = above.flatMap((at) => this.#all.filter(({ folder }) => folder === at))[0];
    if (holder) return [holder];
    const groups = above.map((at) => this.#all.filter(({ folder }) => isInside(folder, at)));
    return groups.find((group) => group.length > 0) ?? this.#all;
  }
}
