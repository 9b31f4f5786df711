import { withInlineScripts } from "./components/inline-scripts.js";
import { type DiskFile, readDiskFile, stampOf } from "./disk-files.js";
import { type Embedded, embeddedCode, isEmbedding } from "./embedded.js";
import { textForAnalysis } from "./generated-types.js";
import { type Import, importsIn, mayDeclareGlobals } from "./imports.js";
import { isScript } from "./paths.js";
import { wellFormed } from "./read-text.js";

/** What has been worked out from one text so far. */
interface TextOutline {
  readonly text: string | undefined;
  embedded?: Embedded;
  code?: string;
  imports?: readonly Import[];
  mayDeclareGlobals?: boolean;
}

/** The text of any file: what is unsaved, or else what was on disk when it was first asked for. */
export class Texts {
  readonly #buffers = new Map<string, string>();
  readonly #outlines = new Map<string, TextOutline>();
  readonly #disk = new Map<string, DiskFile>();

  get buffers(): ReadonlyMap<string, string> {
    return this.#buffers;
  }

  setBuffer(path: string, text: string): void {
    this.#buffers.set(path, wellFormed(text.charCodeAt(0) === 0xfeff ? ` ${text.slice(1)}` : text));
  }

  /** Gives the text that was open, if any. The disk is read anew after it. */
  closeBuffer(path: string): string | undefined {
    const text = this.#buffers.get(path);
    if (this.#buffers.delete(path)) this.#disk.delete(path);
    return text;
  }

  text(path: string): string | undefined {
    const text = this.#buffers.get(path) ?? this.onDisk(path).text;
    return text && textForAnalysis(path, text);
  }

  /** A file's text, or only the code in it. */
  code(path: string): string {
    if (!isScript(path)) return this.embedded(path)?.code ?? this.text(path) ?? "";
    const outline = this.#outlineOf(path);
    outline.code ??= withInlineScripts(outline.text ?? "");
    return outline.code;
  }

  /** Nothing for a file that is not a component or a page. */
  embedded(path: string): Embedded | undefined {
    if (!isEmbedding(path)) return undefined;
    const outline = this.#outlineOf(path);
    outline.embedded ??= embeddedCode(path, outline.text ?? "");
    return outline.embedded;
  }

  importsOf(path: string): readonly Import[] {
    const outline = this.#outlineOf(path);
    outline.imports ??= isScript(path) || isEmbedding(path) ? importsIn(this.code(path)) : [];
    return outline.imports;
  }

  mayDeclareGlobals(path: string): boolean {
    const outline = this.#outlineOf(path);
    outline.mayDeclareGlobals ??= outline.text !== undefined && mayDeclareGlobals(this.code(path));
    return outline.mayDeclareGlobals;
  }

  onDisk(path: string): DiskFile {
    let file = this.#disk.get(path);
    if (!file) {
      file = readDiskFile(path);
      this.#disk.set(path, file);
    }
    return file;
  }

  filesRead(): Iterable<string> {
    return this.#disk.keys();
  }

  wasRead(path: string): boolean {
    return this.#disk.has(path);
  }

  /** Drops what was read from the disk, and gives it. */
  forget(path: string): DiskFile | undefined {
    const file = this.#disk.get(path);
    this.#disk.delete(path);
    return file;
  }

  /** The files that may have changed on disk since they were read, of all or of some. */
  outdated(isCompared: (path: string, file: DiskFile) => boolean = () => true): string[] {
    return [...this.#disk]
      .filter(([path, file]) => isCompared(path, file) && file.stamp !== stampOf(path))
      .map(([path]) => path);
  }

  #outlineOf(path: string): TextOutline {
    const text = this.text(path);
    let outline = this.#outlines.get(path);
    if (!outline || outline.text !== text) {
      outline = { text };
      this.#outlines.set(path, outline);
    }
    return outline;
  }
}
