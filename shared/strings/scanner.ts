import { describeValue } from "../errors/describe-value.js";
import { CallsightError } from "../errors/error.js";
import { type Entry, MAX_NESTING, type Piece, type Separators, TOO_DEEP, type Word } from "./syntax.js";

const LABEL = /\(([a-z][a-z\d#]*)\)/y;

/** Reads pieces from text, from left to right and without going back. */
export class Scanner {
  private readonly text: string;
  private readonly separators: Separators;
  private position: number = 0;
  private depth: number = 0;

  constructor(text: string, separators: Separators) {
    this.text = text;
    this.separators = separators;
  }

  /** All of the text as one piece. */
  whole(): Piece {
    const piece = this.piece([]);
    this.expect("");
    return piece;
  }

  /** The items before `closer`, which is empty for the end of the text. */
  list(closer: string): Piece {
    return { form: "list", items: this.sequence(closer, (stops) => this.piece(stops)) };
  }

  dictionary(closer: string): Piece {
    const { keySeparator } = this.separators;
    const entries = this.sequence(closer, (stops): Entry => {
      const key = this.piece([...stops, keySeparator]);
      this.expect(keySeparator);
      return [key, this.piece(stops)];
    });
    return { form: "dictionary", entries };
  }

  /** Calls `read` for each part between separators. A separator may follow the last part too. */
  sequence<Part>(closer: string, read: (stops: readonly string[]) => Part): Part[] {
    const { separator } = this.separators;
    const stops = [separator, closer];
    const parts: Part[] = [];
    while (!this.take(closer)) {
      if (this.sees("")) this.fail(JSON.stringify(closer));
      parts.push(this.nested(() => read(stops)));
      if (!this.sees(closer) && !this.sees("")) this.expect(separator);
    }
    return parts;
  }

  piece(stops: readonly string[]): Piece {
    this.skipBlanks();
    LABEL.lastIndex = this.position;
    const label = LABEL.exec(this.text)?.[1];
    if (label) {
      this.position = LABEL.lastIndex;
      return { form: "labelled", label, inner: this.nested(() => this.piece(stops)) };
    }
    const piece = this.take("[") ? this.list("]") : this.take("{") ? this.dictionary("}") : this.word(stops);
    this.skipBlanks();
    return piece;
  }

  /** Steps over `token` if it comes next. */
  take(token: string): boolean {
    this.skipBlanks();
    const found = this.sees(token);
    if (found) this.position += token.length;
    return found;
  }

  word(stops: readonly string[]): Word {
    this.skipBlanks();
    const { text, position: start } = this;
    if (!this.sees('"')) {
      while (this.position < text.length && !stops.some((stop) => this.sees(stop))) this.position++;
      return { form: "word", text: text.slice(start, this.position).trimEnd(), quoted: false };
    }
    let end = start + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
    try {
      const content: string = JSON.parse(text.slice(start, end + 1));
      this.position = end + 1;
      this.skipBlanks();
      return { form: "word", text: content, quoted: true };
    } catch {
      return this.fail("a JSON string");
    }
  }

  private nested<Part>(read: () => Part): Part {
    if (++this.depth > MAX_NESTING) this.fail(`text that is not ${TOO_DEEP}`);
    const part = read();
    this.depth--;
    return part;
  }

  /** The empty token stands for the end of the text. */
  private sees(token: string): boolean {
    return token ? this.text.startsWith(token, this.position) : this.position >= this.text.length;
  }

  private skipBlanks(): void {
    const { separator, keySeparator } = this.separators;
    while (/\s/.test(this.text[this.position] ?? "") && !this.sees(separator) && !this.sees(keySeparator)) {
      this.position++;
    }
  }

  private expect(token: string): void {
    if (!this.take(token)) this.fail(token ? JSON.stringify(token) : "the end");
  }

  private fail(expected: string): never {
    const got = this.sees("") ? "the end" : describeValue(this.text.slice(this.position));
    const message = `at character ${this.position + 1}: expected ${expected}, got ${got}`;
    throw new CallsightError("argument-type", message, { expected, received: this.text });
  }
}
