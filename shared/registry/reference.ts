/** One option of a reference, such as `index=0,1`. */
export interface WrittenOption {
  readonly name: string;
  /** None without `=`; one empty value where nothing follows it. */
  readonly values: readonly string[];
}

/** What stands before the first `mark`, and the pieces between the separators after it. */
function cut(text: string, mark: string, separator: string): [string, string[]] {
  const at = text.indexOf(mark);
  return at < 0 ? [text, []] : [text.slice(0, at), text.slice(at + 1).split(separator)];
}

/** Splits `name:option=a,b;option`. Any text has a reading, so that half-typed references can be completed. */
export function splitReference(text: string): { name: string; options: WrittenOption[] } {
  const [name, options] = cut(text, ":", ";");
  return {
    name,
    options: options.map((option) => {
      const [name, values] = cut(option, "=", ",");
      return { name, values };
    }),
  };
}
