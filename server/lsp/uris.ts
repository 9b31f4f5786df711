import { URI } from "vscode-uri";
import { isInside, normalizePath } from "../workspace/paths.js";

/**
 * Translates between URIs and paths. One file has many URIs (drive letters, percent signs, symlinks), and a client
 * may know it only by its own, so answers use the spelling that the client gave for the file or for its folder.
 */
export class Uris {
  readonly #files: Map<string, string> = new Map();
  #folders: { readonly path: string; readonly uri: string }[] = [];

  /** `undefined` for a document that is not a file. */
  pathOf(uri: string): string | undefined {
    return /^file:/i.test(uri) ? normalizePath(URI.parse(uri).fsPath) : undefined;
  }

  /** Like `pathOf`, and answers about the file use this spelling from now on. */
  adopt(uri: string): string | undefined {
    const path: string | undefined = this.pathOf(uri);
    if (path !== undefined) this.#files.set(path, uri);
    return path;
  }

  get roots(): string[] {
    return this.#folders.map((folder) => folder.path);
  }

  changeFolders(added: readonly string[], removed: readonly string[] = []): void {
    const replaced: Set<string | undefined> = new Set([...added, ...removed].map((uri) => this.pathOf(uri)));
    this.#folders = this.#folders.filter((folder) => !replaced.has(folder.path));
    for (const uri of added) {
      const path: string | undefined = this.pathOf(uri);
      if (path !== undefined) this.#folders.push({ path, uri });
    }
  }

  uriOf(path: string): string {
    const adopted: string | undefined = this.#files.get(path);
    if (adopted !== undefined) return adopted;
    const folder = this.#folders.find((candidate) => isInside(path, candidate.path));
    if (folder === undefined) return URI.file(path).toString();
    const segments: string[] = path.slice(folder.path.length).split("/").filter(Boolean);
    return [folder.uri.replace(/\/$/, ""), ...segments.map(encodeURIComponent)].join("/");
  }
}
