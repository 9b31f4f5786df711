import { requireText } from "./require-text.js";

/** Puts `prefix` before each line that is not empty. */
export function indent(text: string, prefix: string): string {
  return requireText(text).replace(/[^\r\n]+/g, (line) => prefix + line);
}

/**
 * Shortens each run of spaces, or of tabs, to one, drops both before a line break, and leaves at most one empty line in
 * a row. Line breaks become `\n`.
 */
export function normalizeWhitespace(text: string): string {
  return requireText(text).replace(/[ \t\r\n]+/g, (run) => {
    const lines = run.split(/\r\n?|\n/);
    return "\n".repeat(Math.min(lines.length - 1, 2)) + (lines.at(-1) ?? "").replace(/( ) +|(\t)\t+/g, "$1$2");
  });
}
