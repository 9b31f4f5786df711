import type { Location, Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import type { Place } from "../analysis/syntax/place.js";

/** Turns offsets into lines and columns. It keeps the texts that it reads, so it must not outlast an edit. */
export class Locator {
  readonly #documents: Map<string, TextDocument> = new Map();

  constructor(
    private readonly texts: { text(file: string): string | undefined },
    readonly uriOf: (file: string) => string = (file) => URI.file(file).toString(),
  ) {}

  text(file: string): string {
    return this.#document(file).getText();
  }

  offsetOf(file: string, position: Position): number {
    return this.#document(file).offsetAt(position);
  }

  rangeOf({ file, start, end }: Place): Range {
    const document: TextDocument = this.#document(file);
    return { start: document.positionAt(start), end: document.positionAt(end) };
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.file), range: this.rangeOf(place) };
  }

  /** The text of a zero-based line, without its line break. */
  line(file: string, line: number): string {
    const range: Range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
    return this.#document(file)
      .getText(range)
      .replace(/\r?\n$|\r$/, "");
  }

  #document(file: string): TextDocument {
    let document: TextDocument | undefined = this.#documents.get(file);
    if (document === undefined) {
      document = TextDocument.create(file, "", 0, this.texts.text(file) ?? "");
      this.#documents.set(file, document);
    }
    return document;
  }
}
