/** How deep brackets may nest, in text that is read and in text that is written. */
export const MAX_NESTING = 250;
export const TOO_DEEP = `nested more than ${MAX_NESTING} levels deep`;

export interface Separators {
  readonly separator: string;
  readonly keySeparator: string;
}

export interface Word {
  readonly form: "word";
  readonly text: string;
  readonly quoted: boolean;
}

export type Entry = readonly [key: Piece, value: Piece];

/** Text taken apart, before a type gives it a meaning. A label names the member of a union, as in `(bigint)5`. */
export type Piece =
  | Word
  | { readonly form: "list"; readonly items: readonly Piece[] }
  | { readonly form: "dictionary"; readonly entries: readonly Entry[] }
  | { readonly form: "labelled"; readonly label: string; readonly inner: Piece };

/** Where a piece stands, which decides the characters that end a word. */
export type Place = "whole" | "item" | "key";

export function wordAt(text: string, place: Place, separators: Separators): Word {
  return { form: "word", text, quoted: needsQuotes(text, place, separators) };
}

export function isKeyword(piece: Piece, keyword: string): piece is Word {
  return piece.form === "word" && !piece.quoted && piece.text === keyword;
}

function needsQuotes(text: string, place: Place, { separator, keySeparator }: Separators): boolean {
  if (/^["[{(]/.test(text) || text !== text.trim()) return true;
  if (place === "whole") return false;
  return !text || /[\]}]/.test(text) || text.includes(separator) || (place === "key" && text.includes(keySeparator));
}

/** The text of a piece. With `bare`, a list or dictionary has no brackets. */
export function render(piece: Piece, separators: Separators, bare: boolean = false): string {
  if (piece.form === "labelled") return `(${piece.label})${render(piece.inner, separators)}`;
  if (piece.form === "word") return piece.quoted ? JSON.stringify(piece.text) : piece.text;
  const parts =
    piece.form === "list"
      ? piece.items.map((item) => render(item, separators))
      : piece.entries.map(
          ([key, value]) => render(key, separators) + separators.keySeparator + render(value, separators),
        );
  const content = parts.join(separators.separator);
  if (bare) return content;
  return piece.form === "list" ? `[${content}]` : `{${content}}`;
}

/** How many brackets and labels enclose the innermost word. */
export function depthOf(piece: Piece): number {
  if (piece.form === "word") return 0;
  const parts = piece.form === "labelled" ? [piece.inner] : piece.form === "list" ? piece.items : piece.entries.flat();
  return parts.reduce((deepest, part) => Math.max(deepest, 1 + depthOf(part)), 0);
}
