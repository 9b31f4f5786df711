import type { CompletionItem, Range } from "vscode-languageserver";
import { escapeForQuote } from "../../analysis/syntax/source-text.js";
import type { FeatureContext, FilePosition } from "../context.js";
import { stringAt } from "./string-at.js";

/** The string that is being typed in. Offsets count in its value, in which an escape is the character it stands for. */
export interface TypedString {
  readonly text: string;
  readonly cursor: number;
  /** Puts text in place of a stretch, and closes an open string unless more has to follow. */
  replace(
    stretch: { readonly start: number; readonly end: number; readonly unfinished?: boolean },
    label: string,
    text?: string,
  ): Pick<CompletionItem, "label" | "textEdit" | "filterText">;
}

const characterPattern = /\\u\{[\da-f]{1,5}\}|\\u[\da-f]{4}|\\x[\da-f]{2}|\\?[\s\S]/gi;
const namedEscapes: Readonly<Record<string, string>> = {
  n: "\n",
  r: "\r",
  t: "\t",
  b: "\b",
  f: "\f",
  v: "\v",
  0: "\0",
};

export function typedString({ snapshot, locator }: FeatureContext, at: FilePosition): TypedString | undefined {
  const token = stringAt(snapshot, at.file, at.offset);
  if (!token) return undefined;
  const { content, quote } = token;
  const source: string = locator.text(at.file);
  const rest: string = source.slice(at.offset, content.end);
  const closed: boolean = token.terminated && !onlySeemsClosed(source, rest, content.end);
  const end: number = closed ? content.end : at.offset + rest.search(/[\s,;()[\]{}"'`]|$/);
  const written: string = source.slice(content.start, end);
  if (/[\r\n]/.test(written)) return undefined;

  let text = "";
  const offsets: number[] = [];
  for (const match of written.matchAll(characterPattern)) {
    text += characterOf(match[0]);
    while (offsets.length < text.length) offsets.push(content.start + match.index);
  }
  offsets.push(end);
  const cursor: number = offsets.findIndex((offset) => offset >= at.offset);
  return {
    text,
    cursor,
    replace(stretch, label, replacement = label) {
      const [from = end, to = end] = [offsets[stretch.start], offsets[stretch.end]];
      const range: Range = locator.rangeOf({ file: at.file, start: Math.min(from, at.offset), end: to });
      const spelled: string = escapeForQuote(replacement, quote);
      const closes: boolean = !closed && !stretch.unfinished && to === end;
      // An editor matches what the range holds so far, and that may start with a dot that the edit takes away.
      const dot: string = source[from] === "." && replacement !== label ? "." : "";
      const filterText: string = dot + escapeForQuote(label, quote);
      return {
        label,
        filterText: filterText === label ? undefined : filterText,
        textEdit: { range, newText: closes ? spelled + quote : spelled },
      };
    },
  };
}

/** In `call("ma, "x")` the quote that ends the first string is the one that opens the next argument. */
function onlySeemsClosed(source: string, rest: string, end: number): boolean {
  if (/[\r\n]/.test(rest)) return true;
  const restOfLine: string = /.*/.exec(source.slice(end + 1))?.[0] ?? "";
  const quotes: number = restOfLine.replace(/\\./g, "").split(source.charAt(end)).length - 1;
  return quotes % 2 === 1 && /[,([{:?=+]\s*$/.test(rest);
}

function characterOf(written: string): string {
  if (written.length === 1) return written;
  if (written.length === 2) return namedEscapes[written.charAt(1)] ?? written.charAt(1);
  return String.fromCodePoint(Number.parseInt(written.slice(2).replace("{", ""), 16));
}
