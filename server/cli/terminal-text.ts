import { relative } from "node:path";
import type { Place } from "../analysis/model.js";
import type { Locator } from "../features/locator.js";

/** Keeps a user's text on one line, and from being taken for terminal commands. */
export function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/\p{Cc}/gu, "\uFFFD");
}

/** `file:line:column` from the current folder, which a terminal turns into a link. */
export function placeLabel(locator: Locator, place: Place): string {
  const { line, character } = locator.rangeOf(place).start;
  return `${printable(relative(process.cwd(), place.file))}:${line + 1}:${character + 1}`;
}

const graphemes: Intl.Segmenter = new Intl.Segmenter();
const wide: RegExp = /^[\p{Emoji_Presentation}\p{Script=Han}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]|\ufe0f/u;

/** The columns that printable text takes up. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...graphemes.segment(text)].reduce((width, { segment }) => width + (wide.test(segment) ? 2 : 1), 0);
}
