import { extname } from "node:path";
import { changedLines } from "../../server/analysis/diagnostics/example.js";
import type { Diagnostic, DiagnosticKind } from "../../server/analysis/diagnostics/kind.js";

/** A diagnostic in one of an example's files. */
export interface Shown extends Pick<Diagnostic, "severity" | "code" | "message"> {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

const introduction = `<!-- Made from server/analysis/diagnostics/ by: npm test -- test/docs/diagnostics -u -->

# Diagnostics

An error means that the call fails at run time. For a function that gets its arguments unconverted, it means that the
direct call would be a TypeScript error. What cannot be known without running the code is not reported.
[Configuration](configuration.md) says how to ignore a line or change a severity.`;

const keepAsWritten = "<!-- biome-ignore format: the carets have to stay under their line -->";

export function diagnosticsPage(kinds: readonly DiagnosticKind[], resultOf: (kind: DiagnosticKind) => Shown[]): string {
  const rows = kinds.map(({ code, severity, isOffByDefault, summary }) => [
    `[\`${code}\`](#${code})`,
    isOffByDefault ? "off" : severity,
    summary,
  ]);
  const sections = kinds.flatMap((kind) => section(kind, resultOf(kind)));
  return `${[introduction, table(["Code", "Default", "Means"], rows), ...sections].join("\n\n")}\n`;
}

function section({ code, summary, explanation, example }: DiagnosticKind, found: readonly Shown[]): string[] {
  const listings = Object.entries(example.files).flatMap(([name, text]) => {
    const shown = found.find(({ file }) => file === name);
    const language = extname(name).slice(1).replace("json", "jsonc");
    // A block that is fenced as `ts` alone would be run by the test of examples.
    const listing = fenced(language === "ts" ? "ts ignore" : language, shown ? underlined(text, shown) : text);
    return [`\`${name}\`:`, `${keepAsWritten}\n${listing}`];
  });
  return [`## ${code}`, summary, explanation, ...listings, "The fix:", fenced("diff", changedLines(example))];
}

/** Puts a comment with carets and the message under the line of a diagnostic. */
function underlined(text: string, { start, end, severity, message }: Shown): string {
  const lines = text.split("\n");
  const linesBefore = text.slice(0, start).split("\n");
  const column = linesBefore.at(-1)?.length ?? 0;
  lines.splice(linesBefore.length, 0, `${"//".padEnd(column)}${"^".repeat(end - start)} ${severity}: ${message}`);
  return lines.join("\n");
}

function fenced(language: string, code: string): string {
  return `\`\`\`${language}\n${code.trimEnd()}\n\`\`\``;
}

function table(head: readonly string[], rows: readonly string[][]): string {
  const widths = head.map((_, column) => Math.max(...[head, ...rows].map((row) => row[column].length)));
  return [head, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`)
    .join("\n");
}
