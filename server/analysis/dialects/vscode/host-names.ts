import { within } from "../../../../shared/analysis.js";
import type { HostNames } from "../../index/openness.js";
import { namespaceOf } from "../../index/openness.js";

/** Short names lie close together. The length of a dotted one includes its namespace. */
const shortestChecked = { dotted: 16, plain: 10 };

/**
 * The names that one version of a host registers itself. Other versions have more and fewer, so a name that is not
 * among them is no fault, and only an evident misspelling is.
 */
export class EditorCommands implements HostNames {
  readonly all: ReadonlySet<string>;
  readonly #words: ReadonlySet<string>;
  readonly #namespaces: ReadonlySet<string>;

  constructor(names: readonly string[]) {
    this.all = new Set(names);
    this.#words = new Set(names.flatMap(wordsOf));
    this.#namespaces = new Set(names.map(namespaceOf));
  }

  /** Whether the host has names that start with the same segment. */
  sharesNamespaceWith(name: string): boolean {
    return name.includes(".") && this.#namespaces.has(namespaceOf(name));
  }

  /** The long name that this one misspells. */
  misspelledAs(name: string): string | undefined {
    const isChecked = name.includes(".")
      ? name.length >= shortestChecked.dotted && this.sharesNamespaceWith(name)
      : name.length >= shortestChecked.plain;
    if (!isChecked) return undefined;
    const folded = name.toLowerCase();
    return [...this.all].find((known) => within(folded, 0, known.toLowerCase(), 0, 1) && this.#isSlip(name, known));
  }

  /** A sibling differs by a number, a word's ending, a short word, or a word that the host uses elsewhere. */
  #isSlip(name: string, known: string): boolean {
    if (name.toLowerCase() === known.toLowerCase()) return true;
    const [written, meant] = [wordsOf(name), wordsOf(known)];
    const at = written.findIndex((word, index) => word !== meant[index]);
    const [word, right] = [written[at], meant[at]];
    if (!word || !right || written.length !== meant.length || /\d/.test(word + right)) return false;
    if (this.#words.has(word) || stemOf(word) === stemOf(right)) return false;
    const isSwap = [...word].sort().join() === [...right].sort().join();
    return right.length >= (isSwap ? 4 : 6);
  }
}

function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).map((word) => word.toLowerCase());
}

function stemOf(word: string): string {
  return word.replace(/(?:s|(?<=e)[dr])$/, "");
}
