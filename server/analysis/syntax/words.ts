const wordPattern = /[\w$\u0080-\uffff]+/g;

const patterns = new WeakMap<ReadonlySet<string>, { readonly size: number; readonly pattern: RegExp }>();

/** A set of words may only grow, so its size tells whether its pattern is current. */
function patternOf(words: ReadonlySet<string>): RegExp {
  let known = patterns.get(words);
  if (known?.size !== words.size) {
    const choices = [...words].map((word) =>
      word.replace(/\W/g, (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`),
    );
    const letter = wordPattern.source.slice(0, -1);
    known = {
      size: words.size,
      pattern: new RegExp(`(?<!${letter})(?:${choices.join("|") || "(?!)"})(?!${letter})`, "g"),
    };
    patterns.set(words, known);
  }
  return known.pattern;
}

/** Where in a text any of the words stands. */
export function offsetsOf(words: ReadonlySet<string>, text: string): number[] {
  return Array.from(text.matchAll(patternOf(words)), ({ index }) => index);
}

export function holdsAny(words: ReadonlySet<string>, text: string): boolean {
  return text.search(patternOf(words)) >= 0;
}

export function wordAt(text: string, offset: number): string {
  wordPattern.lastIndex = offset;
  return wordPattern.exec(text)?.[0] ?? "";
}

/** The words of a name in lower case, whichever way it joins them. */
export function wordsIn(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[^\p{Lu}\P{L}]+|\d+/gu) ?? []).map((word) => word.toLowerCase());
}

/** Whether a name is unlikely to stand anywhere by chance. */
export function isDistinctive(name: string): boolean {
  return wordsIn(name).length > 1 && !/\s/.test(name);
}
