import { splitReference } from "../registry/reference.js";

/** A piece of a reference, with its offsets in the reference's text. */
export interface Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** One option of a reference. Its own span covers the name and the values. */
export interface OptionSpan extends Span {
  readonly name: Span;
  readonly values: readonly Span[];
}

/** The pieces of a reference with their offsets, which only the editor needs. */
export function parseReference(text: string): { readonly name: Span; readonly options: readonly OptionSpan[] } {
  const reference = splitReference(text);
  // One character stands between each piece and the next.
  let end = -1;
  const next = (piece: string): Span => {
    const start = end + 1;
    end = start + piece.length;
    return { text: piece, start, end };
  };
  return {
    name: next(reference.name),
    options: reference.options.map((option) => {
      const name = next(option.name);
      const values = option.values.map(next);
      return { text: text.slice(name.start, end), start: name.start, end, name, values };
    }),
  };
}
