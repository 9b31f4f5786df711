// What the text alone says about strings in calls. Discovery parses a file only where this gives it a reason, so that a
// project without a registry pays for a few searches of its text and no more. A comment may fool it; the syntax decides.

import { isDeepStrictEqual } from "node:util";
import { standardWords } from "../dialects/libraries/list.js";
import type { Files } from "../store/files.js";
import { MultiMap } from "../store/multimap.js";
import { haveSameItems, Queries, Query } from "../store/query.js";

/** `word("name", …)`, with what follows the name. */
export interface Sighting {
  readonly file: string;
  readonly word: string;
  readonly name: string;
  readonly next: "function" | "argument" | "nothing";
}

const firstString = /\(\s*["'`]([\w$@:./#-]{0,80}(?: [\w-]+){0,3})(?:["'`]\s*(?:(,)|\))|\)?;?$)/gm;
const functionAhead = /\s*(?:async\b|function\b|(?:\([^()]*\)(?::[^=\n]+)?|[\w$]+)\s*=>|[\w$.]+\.bind\()/y;
/** `save() {`, `save: () =>`, `Save: SaveCommand,` and `name: "save"`, each at the start of a line. */
const handlerKey =
  /\n[ \t]+(?:async )?["']?([\w$][\w$:./-]*)["']?(?:\([^\n]*(?:\{|\},)(?=\r?\n)|: (?:async\b|function\b|\(|\w+ =>|[A-Z][a-z]\w*,?(?=\r?\n)|(?<=\b(?:name|id): )["']([\w$:./-]+)["']))/g;
const comparedString = /(?:case|==) ?["']([\w$@:./-]+)["']/g;

export class Census {
  /** The files that are searched: those that get diagnostics, without tests, which call bad names on purpose. */
  readonly #sources: Query<readonly string[]>;
  readonly #searched: Query<ReadonlySet<string>>;
  readonly #byWord: Query<MultiMap<string, Sighting>>;
  readonly #keys: Query<MultiMap<string, Pick<Sighting, "file" | "name">>>;
  readonly #labels: Query<MultiMap<string, string>>;
  readonly #matching = new Map<string, Query<readonly string[]>>();

  constructor(private readonly files: Files) {
    const { store } = files;
    const isSearched = (file: string): boolean => {
      const config = files.configOf(file);
      return (
        config?.discovery !== false &&
        !config?.excludes(file) &&
        !files.isTest(file) &&
        !/(?:\.d|_test)\.[jt]s$/.test(file)
      );
    };
    this.#sources = new Query<readonly string[]>(store, () => files.sources().filter(isSearched), haveSameItems);
    this.#searched = new Query<ReadonlySet<string>>(store, () => new Set(this.sources()));
    this.#byWord = this.#gathered((text, file) => sightingsIn(text, file).map((each) => [each.word, each]));
    this.#keys = this.#gathered((text, file) =>
      Array.from(text.matchAll(handlerKey), ([, key = "", name = key]) => [name.toLowerCase(), { file, name }]),
    );
    this.#labels = this.#gathered((text, file) =>
      Array.from(text.matchAll(comparedString), ([, name = ""]) => [name, file]),
    );
  }

  sources(): readonly string[] {
    return this.#sources.get();
  }

  searches(file: string): boolean {
    return this.#searched.get().has(file);
  }

  /** The last words of the callees that get a string first. */
  words(): string[] {
    return [...this.#byWord.get().keys()].sort();
  }

  sightings(word: string): Sighting[] {
    return this.#byWord.get().get(word);
  }

  /** The different names that a word is called with. */
  namesAt(word: string): Set<string> {
    return new Set(this.sightings(word).flatMap(({ name }) => name || []));
  }

  /** Where a name, in any case, may be the key of a handler. */
  keysLike(name: string): Pick<Sighting, "file" | "name">[] {
    return this.#keys.get().get(name.toLowerCase());
  }

  filesComparing(name: string): string[] {
    return this.#labels.get().get(name);
  }

  /** The files whose text has a match. */
  filesMatching(pattern: RegExp): readonly string[] {
    let query = this.#matching.get(pattern.source);
    if (!query) {
      const { files } = this;
      const matches = new Queries(files.store, (file: string) => pattern.test(files.text(file) ?? ""));
      query = new Query<readonly string[]>(files.store, () => this.sources().filter((file) => matches.get(file)));
      this.#matching.set(pattern.source, query);
    }
    return query.get();
  }

  /** Joins what each file's text gives. An edit that leaves a file's part as it is leaves the whole alone. */
  #gathered<Item>(read: (text: string, file: string) => [string, Item][]): Query<MultiMap<string, Item>> {
    const { files } = this;
    const parts = new Queries(files.store, (file: string) => read(files.text(file) ?? "", file), isDeepStrictEqual);
    return new Query(files.store, () => {
      const whole = new MultiMap<string, Item>();
      for (const file of this.sources()) for (const [key, item] of parts.get(file)) whole.add(key, item);
      return whole;
    });
  }
}

function sightingsIn(text: string, file: string): Sighting[] {
  const sightings: Sighting[] = [];
  for (const { 0: whole, 1: name = "", 2: comma, index } of text.matchAll(firstString)) {
    const word = wordBefore(text, index);
    if (word === "" || standardWords.has(word)) continue;
    functionAhead.lastIndex = index + whole.length;
    sightings.push({ file, word, name, next: !comma ? "nothing" : functionAhead.test(text) ? "function" : "argument" });
  }
  return sightings;
}

function wordBefore(text: string, end: number): string {
  let start = end;
  while (start > 0 && /[\w$]/.test(text.charAt(start - 1))) start--;
  return text.slice(start, end);
}
