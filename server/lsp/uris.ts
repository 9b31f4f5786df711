import { URI } from "vscode-uri";
import { isInside, normalizePath } from "../workspace/paths.js";

const extensions: ReadonlyMap<string, string> = new Map([
  ["typescript", ".ts"],
  ["typescriptreact", ".tsx"],
  ["javascript", ".js"],
  ["javascriptreact", ".jsx"],
]);

/**
 * Translates between URIs and paths. One file has many URIs (drive letters, percent signs, symlinks), and a client
 * may know it only by its own, so answers use the spelling that the client gave for the file or for its folder.
 */
export class Uris {
  readonly #files: Map<string, string> = new Map();
  #folders: { readonly path: string; readonly uri: string }[] = [];
  readonly #untitled: Map<string, string> = new Map();

  constructor(private readonly normalize: (path: string) => string = normalizePath) {}

  /** `undefined` for a document that is neither a file nor an adopted untitled one. */
  pathOf(uri: string): string | undefined {
    return /^file:/i.test(uri) ? this.normalize(URI.parse(uri).fsPath) : this.#untitled.get(uri);
  }

  /**
   * Like `pathOf`, and answers about the file use this spelling from now on. An untitled script gets a path in the
   * first folder, which its imports start from, with the extension of its language.
   */
  adopt(uri: string, languageId?: string): string | undefined {
    if (/^untitled:/i.test(uri) && languageId !== undefined) this.#placeUntitled(uri, extensions.get(languageId));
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
    if (folder === undefined) return this.#withClientsDrive(URI.file(path).toString());
    const segments: string[] = path.slice(folder.path.length).split("/").filter(Boolean);
    return [folder.uri.replace(/\/$/, ""), ...segments.map(encodeURIComponent)].join("/");
  }

  #placeUntitled(uri: string, extension: string | undefined): void {
    if (extension === undefined) this.#untitled.delete(uri);
    // It keeps its place when the folders change, or its old text would stay behind.
    else if (!this.#untitled.get(uri)?.endsWith(extension)) {
      const name: string = uri.slice("untitled:".length).replace(/[^\w-]/g, (sign) => `_${sign.charCodeAt(0)}`);
      this.#untitled.set(uri, this.normalize(`${this.roots[0] ?? "."}/${name}.untitled${extension}`));
    }
  }

  /** Spells a drive as the client spelled another: in which case, and whether the colon is escaped. */
  #withClientsDrive(uri: string): string {
    const drive = /^file:\/\/\/([a-z])(:|%3a)/i;
    const known: string[] = [...this.#folders.map((folder) => folder.uri), ...this.#files.values()];
    const [, letter, colon] = drive.exec(known.find((each) => drive.test(each)) ?? "") ?? [];
    if (letter === undefined) return uri;
    return uri.replace(drive, (_, own: string) => `file:///${/[A-Z]/.test(letter) ? own.toUpperCase() : own}${colon}`);
  }
}
