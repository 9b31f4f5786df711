import type * as ts from "typescript/ast";
import { fileOf } from "./nodes.js";
import type { Place } from "./place.js";

export interface Edit {
  readonly place: Place;
  readonly text: string;
}

/** An edit that writes a name, which has yet to be escaped, between two stretches of finished source. */
export interface NamingEdit {
  readonly place: Place;
  readonly before: string;
  readonly name: string;
  /** The quote of the string that the name stands in. Without one, it is an object's key. */
  readonly quote: string | undefined;
  readonly after: string;
}

export function pointIn(node: ts.Node, offset: number): Place {
  return { file: fileOf(node), start: offset, end: offset };
}

export function lineBreakOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? "\n";
}

export function startOfLine(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** The start of the nearest line, at or above an offset, that begins with a tag of markup. */
export function lineOfTag(text: string, offset: number): number | undefined {
  return [...text.slice(0, offset).matchAll(/^[ \t]*<\/?[A-Za-z]/gm)].at(-1)?.index;
}

export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(startOfLine(text, offset)))?.[0] ?? "";
}

/** The line break and indentation that put something under what starts at the offset, if that starts its line. */
export function lineUnder(text: string, offset: number): string | undefined {
  const indentation = text.slice(startOfLine(text, offset), offset);
  return /^[ \t]*$/.test(indentation) ? lineBreakOf(text) + indentation : undefined;
}

/** Moves past a comment that ends the line, so that it stays with the code that it is about. */
export function pastLineComment(text: string, offset: number): number {
  return offset + (/^[ \t]*\/\/.*/.exec(text.slice(offset))?.[0].length ?? 0);
}

/** The quote that a file's first import or call uses. */
export function usualQuote(text: string): string {
  return /(?:\bfrom\s+|\()(["'])/.exec(text)?.[1] ?? '"';
}
