/** A piece of a reference, with its offsets in the reference's text. */
export interface Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** One option of a reference. Its own span covers the name and the values. */
export interface WrittenOption extends Span {
  readonly name: Span;
  /** None without `=`; one empty value where nothing follows it. */
  readonly values: readonly Span[];
}

export interface Reference {
  readonly name: Span;
  readonly options: readonly WrittenOption[];
}

function span(text: string, start: number): Span {
  return { text, start, end: start + text.length };
}

/** What stands before the first `mark`, and the pieces between the separators after it. */
function cut({ text, start }: Span, mark: string, separator: string): [Span, Span[]] {
  const at = text.indexOf(mark);
  if (at < 0) return [span(text, start), []];
  let end = start + at;
  const pieces = text
    .slice(at + 1)
    .split(separator)
    .map((written) => {
      const piece = span(written, end + 1);
      end = piece.end;
      return piece;
    });
  return [span(text.slice(0, at), start), pieces];
}

/** Splits `name:option=a,b;option`. Any text has a reading, so that half-typed references can be completed. */
export function parseReference(text: string): Reference {
  const [name, options] = cut(span(text, 0), ":", ";");
  return {
    name,
    options: options.map((option) => {
      const [name, values] = cut(option, "=", ",");
      return { ...option, name, values };
    }),
  };
}
