import { relative } from "node:path";
import type { Place } from "../analysis/syntax/place.js";
import type { Locator } from "../features/locator.js";

/**
 * Keeps a user's text on one line, and from being taken for commands: by a terminal, or by a CI runner, which finds
 * `##[error]` and `##vso[…]` anywhere in a line.
 */
export function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[\p{Cc}\u2028\u2029]|#(?=#(?:vso)?\[)/gu, "\uFFFD");
}

/** For text that starts a line, where GitHub takes `::` for a command, also after spaces. */
export function printableLines(text: string): string {
  return text
    .split(/\r?\n/)
    .map((line) => printable(line).replace(/^(\s*):(?=:)/, "$1\uFFFD"))
    .join("\n");
}

/** `file:line:column` from the current folder, which a terminal turns into a link. */
export function placeLabel(locator: Locator, place: Place): string {
  const { line, character } = locator.rangeOf(place).start;
  return `${printableLines(printable(relative(process.cwd(), place.file)))}:${line + 1}:${character + 1}`;
}

const graphemes: Intl.Segmenter = new Intl.Segmenter();
const wide: RegExp = /^[\p{Emoji_Presentation}\p{Script=Han}\u3000-\u30ff\uac00-\ud7a3\uff01-\uff60]|\ufe0f/u;

/** The columns that printable text takes up. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...graphemes.segment(text)].reduce((width, { segment }) => width + (wide.test(segment) ? 2 : 1), 0);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** JSON with what `printable` would replace escaped, so that it is as safe in a log and loses nothing. */
export function jsonText(value: unknown): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f\u2028\u2029]|#(?=#(?:vso)?\[)/g, escaped)}\n`;
}
