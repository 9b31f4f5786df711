import { requireText } from "./require-text.js";

export interface CaseOptions {
  /** Words to write in capitals, such as {@link commonInitialisms}. None by default. */
  readonly initialisms?: Iterable<string> | undefined;
}

export const commonInitialisms: readonly string[] = /* @__PURE__ */ Object.freeze(
  /* @__PURE__ */ "API ASCII CPU CSS CSV DNS EOF GUID HTML HTTP HTTPS ID IP JSON RAM RPC SMTP SQL SSH TCP TLS TTL UDP UI URI URL UTF8 UUID XML".split(
    " ",
  ),
);

/**
 * A word starts at a capital after anything but a capital, and at the last of a run of capitals before a small letter,
 * unless that letter is a plural's `s`, as in `userIDs`.
 */
const WORD_START = /(?<=[^\p{Lu}\p{M}]\p{M}{0,4})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})(?!\p{Lu}s(?!\p{Ll}))/u;

function wordsOf(text: string): string[] {
  const runs = requireText(text).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return runs.flatMap((run) => run.split(WORD_START)).map((word) => word.toLowerCase());
}

function capitalized(words: readonly string[], { initialisms = [] }: CaseOptions): string {
  const known = new Set(Array.from(initialisms, (word) => word.toLowerCase()));
  const write = (word: string): string => {
    if (known.has(word)) return word.toUpperCase();
    if (word.endsWith("s") && known.has(word.slice(0, -1))) return `${word.slice(0, -1).toUpperCase()}s`;
    return word.replace(/^./u, (first) => first.toUpperCase());
  };
  return words.map(write).join("");
}

/** `"UserID"` as `"user_id"`. */
export function snakeCase(text: string): string {
  return wordsOf(text).join("_");
}

/** `"user_id"` as `"userId"`, or with the initialism as `"userID"`. */
export function camelCase(text: string, options: CaseOptions = {}): string {
  const words = wordsOf(text);
  return (words[0] ?? "") + capitalized(words.slice(1), options);
}

/** `"user_id"` as `"UserId"`, or with the initialism as `"UserID"`. */
export function pascalCase(text: string, options: CaseOptions = {}): string {
  return capitalized(wordsOf(text), options);
}
