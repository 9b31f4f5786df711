import type { Store } from "./store.js";
import { Facts } from "./store.js";

const wordPattern = /[\w$]+/g;
const searchesWithoutIndex = 40;

/** Which files hold a word, for the words that have been asked about. An edit looks again at the edited file alone. */
export class WordSearch {
  readonly #holders = new Map<string, Set<string>>();
  readonly #facts: Facts<string>;
  #files: ReadonlySet<string> | undefined;
  /** The files that hold each word, or once did. */
  #index: Map<string, string[]> | undefined;

  constructor(
    store: Store,
    private readonly listFiles: () => readonly string[],
    private readonly textOf: (file: string) => string,
  ) {
    this.#facts = new Facts(store, true);
  }

  /** In order. A reader depends on which files these are, and not on their text. */
  filesHolding(word: string): string[] {
    this.#facts.read(word);
    this.#files ??= new Set(this.listFiles());
    let holders = this.#holders.get(word);
    if (!holders) {
      holders = new Set(this.#candidatesFor(word, this.#files).filter((file) => holdsWord(this.textOf(file), word)));
      this.#holders.set(word, holders);
    }
    return [...holders].sort();
  }

  /** To search all text is quicker for a few words, and an index of every word for more. */
  #candidatesFor(word: string, files: ReadonlySet<string>): string[] {
    const [longest] = (word.match(wordPattern) ?? []).sort((a, b) => b.length - a.length);
    if (longest === undefined || this.#holders.size < searchesWithoutIndex) return [...files];
    if (!this.#index) {
      this.#index = new Map();
      for (const file of files) this.#addToIndex(file, this.textOf(file));
    }
    return (this.#index.get(longest) ?? []).filter((file) => files.has(file));
  }

  /** A word that an edit has removed stays listed, since each candidate's text is looked at anyway. */
  #addToIndex(file: string, text: string, isNew = true): void {
    for (const word of this.#index ? new Set(text.match(wordPattern)) : []) {
      const listed = this.#index?.get(word);
      if (!listed) this.#index?.set(word, [file]);
      else if (isNew || !listed.includes(file)) listed.push(file);
    }
  }

  takeIn(edited: Iterable<string>, haveFilesChanged: boolean): void {
    const before = this.#files;
    if (!before) return;
    const after = haveFilesChanged ? new Set(this.listFiles()) : before;
    const cameOrWent =
      after === before ? [] : [...before, ...after].filter((file) => before.has(file) !== after.has(file));
    this.#files = after;
    for (const file of [...edited, ...cameOrWent]) {
      const text = after.has(file) ? this.textOf(file) : "";
      this.#addToIndex(file, text, false);
      for (const [word, holders] of this.#holders) {
        if (holders.has(file) === holdsWord(text, word)) continue;
        if (!holders.delete(file)) holders.add(file);
        this.#facts.change(word);
      }
    }
  }
}

function holdsWord(text: string, word: string): boolean {
  return !wordOffsets(text, word).next().done;
}

/** Where some text stands with no letter or digit on either side of it. */
export function* wordOffsets(text: string, word: string): Generator<number> {
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + word.length)) {
    if (!/[\w$]/.test(text[at - 1] ?? "") && !/[\w$]/.test(text[at + word.length] ?? "")) yield at;
  }
}

const commentOrString = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g;

/** Whether a word stands outside comments and quoted strings. It needs no parser, and is only used for counting. */
export function holdsIdentifier(code: string, word: string): boolean {
  const skipped = code.matchAll(commentOrString);
  let stretch = skipped.next().value;
  for (const offset of wordOffsets(code, word)) {
    while (stretch && stretch.index + stretch[0].length <= offset) stretch = skipped.next().value;
    if (!stretch || offset < stretch.index) return true;
  }
  return false;
}

/** Code with blanks in place of its comments, as far as they can be told without a parser. */
export function withoutComments(code: string): string {
  return code.replace(commentOrString, (stretch) => (stretch.startsWith("/") ? " ".repeat(stretch.length) : stretch));
}
