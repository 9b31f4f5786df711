import { type Manifest, parseManifest } from "./packages.js";
import { foldersAbove, isInstalled, isManifest } from "./paths.js";
import type { Texts } from "./texts.js";

/** Each `package.json`, parsed once until the layout changes. */
export class Manifests {
  readonly #parsed = new Map<string, Manifest | undefined>();

  constructor(private readonly texts: Texts) {}

  nearestAbove(file: string): Manifest | undefined {
    for (const folder of foldersAbove(file)) {
      const manifest = this.#at(`${folder}/package.json`);
      if (manifest?.name !== undefined || (manifest && !isInstalled(folder))) return manifest;
    }
    return undefined;
  }

  among(files: ReadonlySet<string>): Manifest[] {
    return [...files].filter(isManifest).flatMap((path) => this.#at(path) ?? []);
  }

  clear(): void {
    this.#parsed.clear();
  }

  #at(path: string): Manifest | undefined {
    if (!this.#parsed.has(path)) {
      const text = this.texts.text(path);
      this.#parsed.set(path, text === undefined ? undefined : parseManifest(path, text));
    }
    return this.#parsed.get(path);
  }
}
