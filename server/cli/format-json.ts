import { relative, sep } from "node:path";
import type { Findings } from "./findings.js";

/** Lines and UTF-16 columns count from 1, and paths are relative to the checked folder. */
export function formatJson(findings: Findings): string {
  const { folder, files, registrations, calls, unchecked, locator } = findings;
  const diagnostics = findings.diagnostics.map(({ place, severity, code, message }) => {
    const { start, end } = locator.rangeOf(place);
    return {
      file: relative(folder, place.file).replaceAll(sep, "/"),
      line: start.line + 1,
      column: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
      severity,
      code,
      message,
    };
  });
  return `${JSON.stringify({ files, registrations, calls, unchecked, diagnostics }, undefined, 2)}\n`;
}
