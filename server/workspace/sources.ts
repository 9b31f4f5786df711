import { folderOfChunk, hasOutputName, looksBuilt, mayBeOutput, typeScriptTwins } from "./build-output.js";
import type { ConfigOutline } from "./config-outline.js";
import { isEmbedding } from "./embedded.js";
import { isInside, isScript } from "./paths.js";
import type { Texts } from "./texts.js";

/** Tells the scripts that people wrote from those that a build wrote, for one layout. It never needs the compiler. */
export class Sources {
  /** The scripts that people wrote, in order. */
  readonly own: ReadonlySet<string>;
  /** The files of other languages that hold code, in order. */
  readonly embedding: ReadonlySet<string>;
  readonly #texts: Texts;
  readonly #outputFolders: { readonly path: string; readonly sources: readonly string[] }[];
  readonly #bundleFolders: readonly string[];
  readonly #found: ReadonlySet<string>;

  constructor(found: ReadonlySet<string>, outlines: readonly ConfigOutline[], texts: Texts) {
    this.#texts = texts;
    this.#found = found;
    this.#outputFolders = outlines.flatMap(({ folder, outDir, declarationDir, rootDir }) =>
      [outDir, declarationDir].flatMap((path) =>
        path === undefined || isInside(rootDir ?? folder, path) || isInside(folder, path)
          ? []
          : { path, sources: rootDir ? [rootDir] : [`${folder}/src`, folder] },
      ),
    );
    this.#bundleFolders = [...new Set([...found].flatMap((path) => folderOfChunk(path) ?? []))];
    this.own = new Set([...found].filter((path) => isScript(path) && !this.isOutput(path)).sort());
    this.embedding = new Set([...found].filter((path) => isEmbedding(path) && !this.#isInOutputFolder(path)).sort());
  }

  /** The source that a file was compiled from, where its place tells. */
  sourceOf(path: string): string | undefined {
    const moved = this.#outputFolders.flatMap((output) =>
      isInside(path, output.path) ? output.sources.map((folder) => folder + path.slice(output.path.length)) : [],
    );
    return [...typeScriptTwins(path), ...moved.flatMap((each) => [...typeScriptTwins(each), each])].find((each) =>
      this.#found.has(each),
    );
  }

  /** Whether an edited file is still what it was taken for: a source, or output. */
  isStillSortedRight(file: string): boolean {
    return !this.#found.has(file) || !isScript(file) || this.own.has(file) !== this.isOutput(file);
  }

  isOutput(path: string): boolean {
    if (!mayBeOutput(path)) return false;
    if (hasOutputName(path) || this.#isInOutputFolder(path)) return true;
    if (this.#bundleFolders.some((folder) => isInside(path, folder))) return true;
    if (typeScriptTwins(path).some((twin) => this.#found.has(twin))) return true;
    const text = this.#texts.text(path);
    return text === undefined ? this.#texts.onDisk(path).unreadKind === "output" : looksBuilt(text);
  }

  #isInOutputFolder(path: string): boolean {
    return this.#outputFolders.some((output) => isInside(path, output.path));
  }
}
