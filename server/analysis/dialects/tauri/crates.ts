import { baseNameOf, folderOf, foldersAbove } from "../../../workspace/paths.js";
import { type CargoManifest, type Dependency, readCargoManifest } from "../../../workspace/rust/cargo.js";
import type { Files } from "../../store/files.js";
import { haveSameItems, Queries, Query } from "../../store/query.js";
import { type Outline, outlineOf } from "./outline.js";
import { ancestorsOf, type Item, nameOf } from "./rust-syntax.js";

/** The workspace's Rust files, by the crates that they belong to. A crate goes by its folder. */
export class Crates {
  readonly #outlines: Queries<string, Outline>;
  readonly #manifests: Queries<string, CargoManifest | undefined>;
  readonly #folders: Query<ReadonlySet<string>>;
  readonly #sources: Queries<string, readonly string[]>;
  readonly #isIncluded: Queries<string, boolean>;

  constructor(readonly files: Files) {
    const { store } = files;
    this.#outlines = new Queries(store, (file) => outlineOf(files, file));
    this.#manifests = new Queries(store, (crate) => readCargoManifest(this.text(`${crate}/Cargo.toml`)));
    this.#folders = new Query<ReadonlySet<string>>(
      store,
      () => new Set(files.rust().flatMap((file) => (baseNameOf(file) === "Cargo.toml" ? folderOf(file) : []))),
    );
    this.#sources = new Queries<string, readonly string[]>(
      store,
      (crate) => this.all().filter((file) => this.crateOf(file) === crate),
      haveSameItems,
    );
    this.#isIncluded = new Queries(store, (file) => this.#findInclusion(file));
  }

  all(): string[] {
    return this.files.rust().filter((file) => file.endsWith(".rs"));
  }

  text(file: string): string {
    return this.files.text(file) ?? "";
  }

  outline(file: string): Outline {
    return this.#outlines.get(file);
  }

  crateOf(file: string): string {
    const folders = this.#folders.get();
    return [...foldersAbove(file)].find((folder) => folders.has(folder)) ?? "";
  }

  sourcesOf(crate: string): readonly string[] {
    return this.#sources.get(crate);
  }

  /** Nothing where its `Cargo.toml` has a syntax error. */
  manifest(crate: string): CargoManifest | undefined {
    return this.#manifests.get(crate);
  }

  /** The crate that a file imports under a name: that of a package or a library, or one that its manifest gives. */
  named(name: string, file: string): string | undefined {
    const meant = this.#dependenciesOf(file).find((each) => each.name === name && each.package !== name)?.package;
    return [...this.#folders.get()].find((folder) => this.manifest(folder)?.names.includes(meant ?? name));
  }

  /** The major version of Tauri that a file is built with, where a manifest tells. */
  tauriVersionOf(file: string): number | undefined {
    const { version } = this.#dependenciesOf(file).find((each) => each.package === "tauri" && each.version) ?? {};
    const major = /^[\^~=\s]*([1-9]\d*)/.exec(version ?? "")?.[1];
    return major === undefined ? undefined : Number(major);
  }

  /** Those of a file's crate come first, and then those of the workspace around it, which it may inherit. */
  #dependenciesOf(file: string): Dependency[] {
    const folders = [...foldersAbove(file)].filter((folder) => this.#folders.get().has(folder));
    return folders.flatMap((folder) => this.manifest(folder)?.dependencies ?? []);
  }

  /** False only where nothing can make the file a part of its crate. */
  isIncluded(file: string): boolean {
    return this.#isIncluded.get(file);
  }

  declaresModule(crate: string, name: string): boolean {
    return this.sourcesOf(crate).some(
      (file) => this.text(file).includes(`mod ${name}`) && this.outline(file).modules.has(name),
    );
  }

  #findInclusion(file: string): boolean {
    const crate = this.crateOf(file);
    const inside = file.slice(crate.length);
    if (!inside.startsWith("/src/") || /^\/src\/(?:lib\.rs$|main\.rs$|bin\/)/.test(inside)) return true;
    const roots = this.manifest(crate)?.roots;
    if (!roots || roots.some((root) => baseNameOf(`/${root}`) === baseNameOf(file))) return true;
    // `#[path]` and `include!` name a file in a string, and `automod` takes in a whole folder.
    const texts = this.sourcesOf(crate).map((each) => this.text(each));
    if (texts.some((text) => text.includes(`${baseNameOf(file)}"`) || text.includes("automod"))) return true;
    const modules = inside.replace(/^\/src\/|(?:\/mod)?\.rs$/g, "").split("/");
    const isMoved = texts.some((text) => /#\[path\b/.test(text)) || roots.some((root) => /src\/.+\//.test(root));
    return modules.slice(isMoved ? -1 : 0).every((name) => this.declaresModule(crate, name));
  }
}

/** The name of the module that a file is. The root of a crate is `crate`. */
export function moduleOfFile(file: string): string {
  const stem = baseNameOf(file).replace(/\.rs$/, "");
  return stem === "mod" ? baseNameOf(folderOf(file)) : stem === "lib" || stem === "main" ? "crate" : stem;
}

/** The name of the innermost module around an item. */
export function moduleOf({ file, node }: Item): string {
  const inline = ancestorsOf(node).find(({ type }) => type === "mod_item");
  return inline ? nameOf(inline) : moduleOfFile(file);
}

/** The items that pass a test, or all of them if none does. */
export function preferring<Each>(items: readonly Each[], test: (item: Each) => boolean): readonly Each[] {
  return items.some(test) ? items.filter(test) : items;
}
